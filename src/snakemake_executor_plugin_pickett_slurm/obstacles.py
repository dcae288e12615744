"""Whether a pending job would be barred even from an empty cluster.

Slurm gives one reason for all of a job's partitions, and the same for a shared limit that others
have filled as for one that the job alone exceeds. A limit that we cannot read bars nothing.
"""

import math
import re
from collections.abc import Iterator
from itertools import chain

from snakemake_executor_plugin_pickett_slurm.amounts import amount
from snakemake_executor_plugin_pickett_slurm.request import Request
from snakemake_executor_plugin_pickett_slurm.site import (
    Limit,
    Node,
    Site,
    first_limit,
    partition_limit,
)

Asked = dict[str, dict[str, float]]  # by a limit's field, and then by resource


def obstacles(request: Request, site: Site) -> str | None:
    """What bars the job from each of its partitions, or None if one may take it."""
    found = []
    for name in request.partitions:
        if name not in site.partitions:
            return None
        trial = Trial(request, site, name)
        checks = [trial.shared_limits(), trial.node_counts()]
        if len(request.partitions) > 1:  # with one, Slurm's own reason tells of these
            checks += [trial.access(), trial.job_limits(), trial.node_kinds()]
        if not (obstacle := next(chain(*checks), None)):
            return None
        found.append(obstacle)
    return "; ".join(dict.fromkeys(found))


class Trial:
    """One job against one partition. Each check gives what stands in the way."""

    def __init__(self, request: Request, site: Site, name: str) -> None:
        self.request, self.site, self.name = request, site, name
        self.partition = site.partitions[name]
        self.quality = site.qualities.get(request.qos, {})
        self.qualities = site.ranked_qualities(self.partition, self.quality)
        enforced = site.config.get("AccountingStorageEnforce", "")
        # A QOS that we cannot read might lift the account's limits.
        self.has_limits = "limits" in enforced and bool(self.quality)
        self.is_safe = "safe" in enforced  # a job must fit what is left of a budget

        self.resources = dict(request.resources)
        if "MEMORY" not in site.config.get("SelectTypeParameters", "").upper():
            self.resources.pop("mem", None)  # it is not counted
        if len(request.partitions) > 1:
            self.resources.pop("billing", None)  # each partition has its own prices
        factor = amount(self.quality.get("UsageFactor", ""), unset=1)
        self.charged = request.minutes * (factor if self.has("UsageFactorSafe") else min(factor, 1))
        self.usage = {name: count * self.charged for name, count in self.resources.items()}

    def has(self, flag: str) -> bool:
        return flag in self.quality.get("Flags", "")

    def shared_limits(self) -> Iterator[str]:
        asked: Asked = dict.fromkeys(("GrpTRES", "MaxTRESPU", "MaxTRESPA"), self.resources)
        asked |= {field: {"": 1} for field in ("GrpJobs", "MaxJobs", "MaxJobsPA")}
        asked["GrpTRESRunMins"] = self.usage
        if self.is_safe:
            asked |= {"GrpTRESMins": self.usage, "GrpWall": {"": self.charged}}
        yield from self.accounted(asked)

    def job_limits(self) -> Iterator[str]:
        request = self.request
        yield from over(request.minutes, self.own("MaxTime"))
        yield from over(request.megabytes_a_node, self.own("MaxMemPerNode"))
        yield from over(request.cpus_a_node, self.own("MaxCPUsPerNode"))
        a_node = {"cpu": request.cpus_a_node, "mem": request.megabytes_a_node}
        a_node = {name: count for name, count in a_node.items() if name in self.resources}
        asked = {"MaxWall": {"": request.minutes}, "MaxTRESMins": self.usage}
        yield from self.accounted(asked | {"MaxTRES": self.resources, "MaxTRESPerNode": a_node})
        for resource, count in self.resources.items() if self.has_limits else ():
            least = first_limit(self.qualities, "MinTRES", resource)
            if count < least.amount < math.inf:
                yield f"it asks for {resource}={count:g}, and {least.source} is {least.amount:g}"

    def node_counts(self) -> Iterator[str]:
        cpus = self.resources.get("cpu", 0)
        yield from over(cpus, self.own("TotalCPUs"), "cpu")
        largest = max((node.cpus for node in self.site.nodes(self.name)), default=math.inf)
        nodes = max(self.resources.get("node", 1), math.ceil(cpus / largest))
        yield from over(nodes, min(self.own("MaxNodes"), self.own("TotalNodes")), "node")
        least = amount(self.partition.get("MinNodes", ""), unset=0)
        if self.request.most_nodes < least and not self.has("PartitionMinNodes"):
            yield f"MinNodes of partition {self.name} is {least:g}"

    def access(self) -> Iterator[str]:
        account, qos = self.request.account, self.request.qos
        # A later Slurm admits an account if one above it is allowed.
        lineage = {each["Account"] for each in self.site.ancestors(account)}
        for kind, name, names in (
            ("Qos", qos, {qos} if self.quality else set()),
            ("Accounts", account, lineage),
        ):
            allowed = set(self.partition.get(f"Allow{kind}", "ALL").lower().split(","))
            denied = self.partition.get(f"Deny{kind}", "").lower().split(",")
            if names and (name in denied or not allowed & {"all", *names}):
                yield f"partition {self.name} does not admit {name}"

    def node_kinds(self) -> Iterator[str]:
        nodes = self.site.nodes(self.name)
        if nodes and not any(map(self.suits, nodes)):
            yield f"no node of partition {self.name} has its CPUs, memory and features"

    def suits(self, node: Node) -> bool:
        request = self.request
        # Features with brackets or counts are taken to be met.
        is_plain = re.fullmatch(r"[\w.&-]+|[\w.|-]+", request.features)
        choices = [set(choice.split("&")) for choice in request.features.split("|")]
        return (
            request.cpus_a_node <= node.cpus
            and request.megabytes_a_node <= node.megabytes
            and (not is_plain or any(choice <= node.features for choice in choices))
        )

    def own(self, field: str) -> Limit:
        return partition_limit(self.partition, field, self.quality)

    def accounted(self, asked: Asked) -> Iterator[str]:
        for field, counts in asked.items() if self.has_limits else ():
            for resource, count in counts.items():
                yield from over(count, self.limit(field, resource), resource)

    def limit(self, field: str, resource: str) -> Limit:
        """A QOS's limit replaces those of the accounts, of which the least holds."""
        if (limit := first_limit(self.qualities, field, resource)).source:
            return limit
        site, account = self.site, self.request.account
        records = [site.association(account, self.name), *site.ancestors(account)]
        limit = min(first_limit([record], field, resource) for record in records)
        if limit.source and field in ("GrpTRES", "MaxTRES"):
            return limit._replace(amount=limit.amount * site.limit_factors.get(self.request.qos, 1))
        return limit


def over(asked: float, limit: Limit, resource: str = "") -> Iterator[str]:
    if asked > limit.amount:
        named = f"{resource}=" if resource else ""
        yield f"it asks for {named}{asked:.10g}, and {limit.source} is {limit.amount:.10g}"
