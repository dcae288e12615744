import clusters
import pytest


def running(start):
    try:
        with start() as cluster:
            yield cluster
    except clusters.UnavailableError as reason:
        pytest.skip(str(reason))


@pytest.fixture(scope="package")
def one_node():
    yield from running(clusters.one_node)


@pytest.fixture(scope="module")
def own_node():
    """For a module that changes the site. It shares out memory too."""
    yield from running(lambda: clusters.one_node(LOCAL_SLURM_SHARES="CR_CPU_Memory"))


@pytest.fixture(scope="package")
def two_nodes():
    yield from running(clusters.two_nodes)


@pytest.fixture
def site(one_node):
    yield one_node
    one_node.clear()


@pytest.fixture
def pair(two_nodes):
    yield two_nodes
    two_nodes.clear()
