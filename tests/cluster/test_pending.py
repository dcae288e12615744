"""Which limits hold, and which pending jobs can never start, on a real Slurm with accounting."""

import re
import socket
import uuid

import pytest
from clusters import SUBMITTED, wait_until
from study_project import Project, finish

from pickett.errors import InputError
from pickett.workflow import slurm
from snakemake_executor_plugin_pickett_slurm.commands import has_accounting, job_states
from snakemake_executor_plugin_pickett_slurm.pending import Pending

pytestmark = [pytest.mark.slow, pytest.mark.xdist_group("one node")]

NODE = f"NodeName={socket.gethostname().split('.')[0]}"
PARTITIONS = {
    "shorter": "MaxTime=4",
    "picky": "AllowQos=two",
    "private": "DenyAccounts=history",
    "wide": "MinNodes=2",
    "capped": "QOS=brief",
    "roomy": "QOS=four",
}
QUALITIES = {
    "two": "MaxTRESPerUser=cpu=2,mem=3G",
    "four": "MaxTRESPerUser=cpu=4 GrpTRES=cpu=4",
    "shared": "MaxTRESPerAccount=cpu=2 GrpTRESRunMins=cpu=100",
    "budget": "GrpTRESMins=cpu=50",
    "brief": "MaxWall=4 MaxTRESPerNode=cpu=2",
    "large": "MinTRES=cpu=2",
    "single": "MaxJobsPerUser=1",
    "barred": "MaxJobsPerUser=0",
    "double": "LimitFactor=2",
    "long": "Flags=PartitionTimeLimit",
    "raised": "MaxTRESPerUser=cpu=1",
    "lost": "Priority=0",
}
ACCOUNTS = [
    "add cluster nearby",
    "add account faculty cluster=local GrpTRES=cpu=2",
    "add account group cluster=local parent=faculty",
    "add account split,gone cluster=local",
    "add account split,foreign cluster=nearby",
    "add user root cluster=local account=group,gone",
    "add user root cluster=local account=split MaxWall=30 MaxTRESPerNode=mem=900",
    "add user root cluster=local account=split partition=local MaxWall=600",
    "add user root cluster=local account=split partition=short MaxWall=5",
    "add user root cluster=nearby account=split,foreign MaxWall=1",
    "modify user root where cluster=local set DefaultAccount=history",
    f"modify user root set qos+={','.join(QUALITIES)}",
]


def manage(cluster, change):
    cluster.run("sacctmgr", "--immediate", *change.split())


def set_features(cluster, features):
    cluster.run("scontrol", "update", NODE, "ActiveFeatures=")
    cluster.run("scontrol", "update", NODE, f"AvailableFeatures={features}")
    cluster.run("scontrol", "update", NODE, f"ActiveFeatures={features}")


@pytest.fixture(scope="module")
def arranged(own_node):
    for change in [*(f"add qos {name} {limits}" for name, limits in QUALITIES.items()), *ACCOUNTS]:
        manage(own_node, change)
    for name, limit in PARTITIONS.items():
        own_node.run("scontrol", "create", f"PartitionName={name}", "Nodes=ALL", limit)
    set_features(own_node, "old,new")
    return own_node


@pytest.fixture
def cluster(arranged, monkeypatch):
    """Slurm's commands find it from this process too."""
    monkeypatch.setenv("SLURM_CONF", str(arranged.folder / "slurm.conf"))
    yield arranged
    arranged.clear()
    slurm.this_site.cache_clear()
    has_accounting.cache_clear()


class Queue:
    """Jobs that are known by their options to sbatch, watched as the executor watches its own."""

    def __init__(self, cluster):
        self.cluster, self.name, self.numbers = cluster, uuid.uuid4().hex, {}
        self.selection, self.pending = [f"--name={self.name}"], Pending()

    def submit(self, *jobs):
        usual = ["--parsable", "-o/dev/null", f"-J{self.name}", "-t2", "--wrap=sleep 100"]
        for options in jobs:
            memory = [] if "--mem" in options else ["--mem=100"]
            done = self.cluster.run("sbatch", *usual, *memory, *options.split())
            self.numbers[options] = done.stdout.strip()

    def occupy(self, *jobs):
        self.submit(*jobs)
        wait_until(lambda: len(self.cluster.jobs(states="RUNNING")) == len(jobs))

    def verdicts(self, reasons):
        """Once Slurm gives each job a reason that matches, why it is hopeless, or None."""
        states = {}

        def unmatched():
            states.update(job_states(*self.selection))
            shown = {options: states[self.numbers[options]].reason for options in reasons}
            return {job: said for job, said in shown.items() if not re.search(reasons[job], said)}

        try:
            wait_until(lambda: not unmatched(), seconds=90)
        finally:
            assert not unmatched()
        found = self.pending.hopeless(states, self.selection)
        return {options: found.get(self.numbers[options]) for options in reasons}


def test_the_limits_are_those_of_this_clusters_association_for_the_partition(cluster):
    found = {name: slurm.site_limits(name, "split", None) for name in ("local", "short", "private")}
    assert [limits.minutes.amount for limits in found.values()] == [600, 5, 30]
    assert found["private"].megabytes_a_node == (900, "MaxTRESPerNode of account split")
    assert found["local"].megabytes_a_node.amount == 8000
    with pytest.raises(InputError, match='no account "foreign"'):
        slurm.check_names(None, "foreign", None)


# A job's options, Slurm's reason, and what is added to that.
HOPELESS = [
    ("-p picky", "QOS not permitted", ""),
    ("-p private", "account not permitted", ""),
    ("-q brief -t5", "QOSMaxWallDurationPerJobLimit", ""),
    ("-q large", "QOSMinCpuNotSatisfied", ""),
    ("-n8", "PartitionConfig", ""),
    ("-N2", "PartitionNodeLimit", "node=2, and TotalNodes of partition local is 1"),
    ("-p wide -N1", "PartitionNodeLimit", "MinNodes of partition wide is 2"),
    ("-q two -c3", "QOSMaxCpuPerUserLimit", "cpu=3, and MaxTRESPU of QOS two is 2"),
    ("-q two --mem=4G", "QOSMaxMemoryPerUser", "mem=4096, and MaxTRESPU of QOS two is 3072"),
    ("-q shared -c3", "MaxCpuPerAccount", "MaxTRESPA of QOS shared is 2"),
    ("-q shared -c2 -t51", "QOSGrpCPURunMinutesLimit", "cpu=102, and GrpTRESRunMins"),
    ("-q budget -t51", "QOSGrpCPUMinutesLimit", "GrpTRESMins of QOS budget is 50"),
    ("-q barred", "QOSMaxJobsPerUserLimit", "MaxJobs of QOS barred is 0"),
    ("-A group -c3", "AssocGrpCpuLimit", "GrpTRES of account faculty is 2"),
    ("-p short,shorter -t9", "PartitionTimeLimit", "short is 8; it asks for 9, and MaxTime"),
    ("-p picky,private", "not permitted", "not admit normal; partition private does not admit"),
    ("-p short,picky -c2 --mem-per-cpu=800", "MaxMem|not permitted", "1600, and MaxMemPerNode"),
    ("-p shorter,capped -t5", "TimeLimit|MaxWall", "MaxWall of QOS brief is 4"),
    ("-p picky,capped -c3", "not permitted|PerNode", "MaxTRESPerNode of QOS brief is 2"),
    ("-p local,short -q large", "QOSMinCpuNotSatisfied", "MinTRES of QOS large is 2"),
]


def test_a_job_that_an_empty_cluster_does_not_start_is_hopeless(cluster):
    queue = Queue(cluster)
    queue.submit(*(options for options, _, _ in HOPELESS))
    found = queue.verdicts({options: reason for options, reason, _ in HOPELESS})
    for options, reason, why in HOPELESS:
        assert re.search(f"({reason}).*{why}", found[options] or ""), (options, found[options])
    by_name = ["--clusters=local", *queue.selection]  # as for the resource `clusters`
    assert len(Pending().hopeless(job_states(*by_name), by_name)) == len(HOPELESS)


def test_a_job_that_waits_for_others_is_left_to_wait(cluster):
    queue = Queue(cluster)
    queue.occupy("-q two -A group", "-q single", "-q shared")
    waiting = {
        "-q two -c2 --mem=3G": "QOSMaxCpuPerUserLimit",
        "-q single -t3": "QOSMaxJobsPerUserLimit",
        "-q shared -t100": "QOSGrpCPURunMinutesLimit",
        "-q shared -t200 --time-min=99": "QOSGrpCPURunMinutesLimit",
        "-A group -c2": "AssocGrpCpuLimit",
    }
    queue.submit(*waiting)
    assert queue.verdicts(waiting) == dict.fromkeys(waiting)


@pytest.mark.parametrize(
    "options",
    [
        "-p local,shorter -t5",
        "-p short,picky -q long -t9",
        "-p local,picky -C old&new",
        "-p local,picky -A group -q double -c3",
        "-p local,roomy -A group -q two -c3",
    ],
)
def test_a_job_that_fits_one_of_its_partitions_is_left_to_wait(cluster, options):
    """Whichever of its partitions Slurm's reason is about. That it runs shows that it fits."""
    queue = Queue(cluster)
    queue.submit(options := f"{options} --hold")
    number = queue.numbers[options]
    job = job_states(*queue.selection)[number]._replace(reason="PartitionTimeLimit", priority="1")
    assert not queue.pending.hopeless({number: job}, queue.selection)
    cluster.run("scontrol", "release", number)
    wait_until(lambda: cluster.jobs(states="RUNNING"))


def test_a_limit_that_has_been_raised_is_not_held_against_a_job(cluster):
    queue, options = Queue(cluster), "-q raised -c2"
    queue.occupy("-q raised")
    queue.submit(options)
    assert queue.verdicts({options: "QOSMaxCpuPerUserLimit"})[options]
    manage(cluster, "modify qos raised set MaxTRESPerUser=cpu=2")
    assert not queue.verdicts({options: "QOSMaxCpuPerUserLimit"})[options]


def test_a_job_is_hopeless_once_what_it_needs_is_taken_away(cluster, monkeypatch, tmp_path):
    queue = Queue(cluster)
    queue.submit("--hold")
    reasons = {
        "--hold -A gone": "InvalidAccount",
        "--hold -q lost": "InvalidQOS",
        "--hold -C old": "BadConstraints",
        "--hold -C old -p local,short": "BadConstraints",
        f"--hold -d afterok:{queue.numbers['--hold']}": "DependencyNeverSatisfied",
    }
    queue.submit(*reasons)
    assert not any(queue.verdicts(dict.fromkeys(reasons, "JobHeldUser")).values())
    manage(cluster, "delete user root account=gone")
    manage(cluster, "modify user root set qos-=lost")
    set_features(cluster, "new")
    cluster.run("scancel", queue.numbers["--hold"])
    cluster.run("scontrol", "release", ",".join(queue.numbers[options] for options in reasons))
    found = queue.verdicts(reasons)
    assert [(why or "").split(" ")[0] for why in found.values()] == list(reasons.values())
    assert "no node of partition short" in found["--hold -C old -p local,short"]
    set_features(cluster, "old,new")

    lines = (cluster.folder / "slurm.conf").read_text().splitlines(keepends=True)
    conf = tmp_path / "no-accounting.conf"
    conf.write_text("".join(line for line in lines if not line.startswith("AccountingStorage")))
    monkeypatch.setenv("SLURM_CONF", str(conf))
    has_accounting.cache_clear()
    assert not queue.verdicts({"--hold -A gone": "InvalidAccount"})["--hold -A gone"]


def test_the_run_ends_on_a_job_that_alone_exceeds_a_shared_limit(cluster, tmp_path):
    project = Project.create(tmp_path, "project", qos="two", threads=3)
    output = finish(cluster.submit(project, "reduce"), 1)
    assert "can never start rule solve: QOSMaxCpuPerUserLimit (it asks for cpu=3, and" in output
    assert output.count(SUBMITTED) == 1 and not cluster.jobs()
