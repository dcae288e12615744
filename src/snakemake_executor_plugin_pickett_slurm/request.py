"""What the pending jobs ask for."""

import math
from typing import NamedTuple

from snakemake_executor_plugin_pickett_slurm.amounts import amount, amounts
from snakemake_executor_plugin_pickett_slurm.commands import ask, rows

# Features come last, since they can hold the separator.
FIELDS = "JobID Cluster Partition Account QOS TimeLimit MinTime MaxNodes MinCpus MinMemory"
FORMAT = ",".join(f"{field}:|" for field in [*FIELDS.split(), "tres-alloc"]) + ",Feature:"


class Request(NamedTuple):
    """Where Slurm has a choice, the least that the job would take."""

    cluster: str
    partitions: list[str]
    account: str
    qos: str
    minutes: float
    most_nodes: float
    cpus_a_node: float
    megabytes_a_node: float
    resources: dict[str, float]
    features: str


def pending_requests(*selection: str) -> dict[str, Request]:
    text = ask("squeue", "-h", "--all", "--states=PENDING", f"--Format={FORMAT}", *selection)
    return {job: request_from(row) for job, *row in rows(text)}


def request_from(row: list[str]) -> Request:
    cluster, partitions, account, qos, time, least_time, *sizes = row[:9]
    most_nodes, cpus, memory = (amount(size, unset=0) for size in sizes)
    resources = amounts(row[9])
    if memory:  # for each node or for each CPU: squeue does not say which
        memory = max(memory, resources.get("mem", 0) * cpus / resources.get("cpu", math.inf))
    else:  # a whole node's, of whatever size
        resources.pop("mem", None)
    return Request(
        cluster=cluster,
        partitions=partitions.split(","),
        account=account,
        qos=qos,
        minutes=amount(least_time, unset=0) or amount(time, unset=0),
        most_nodes=most_nodes or math.inf,
        cpus_a_node=cpus,
        megabytes_a_node=memory,
        resources=resources,
        features="|".join(row[10:]),
    )
