"""What a cluster tells of its partitions, QOS and accounts. What it hides is left empty."""

import getpass
import math
import re
from collections.abc import Iterable
from functools import cached_property
from typing import NamedTuple

from snakemake_executor_plugin_pickett_slurm.amounts import amount
from snakemake_executor_plugin_pickett_slurm.commands import ask, rows

Record = dict[str, str]

GROUP_LIMITS = "GrpJobs,GrpWall,GrpTRES,GrpTRESMins,GrpTRESRunMins"
LIMITS = f"MaxJobs,MaxWall,MaxTRES,MaxTRESPerNode,MaxTRESMins,{GROUP_LIMITS}"
QOS_LIMITS = f"{LIMITS},MaxJobsPA,MaxTRESPU,MaxTRESPA,MinTRES"


class Limit(NamedTuple):
    amount: float = math.inf
    source: str = ""


class Node(NamedTuple):
    cpus: float
    megabytes: float
    features: set[str]


class Site:
    """Each question is put to Slurm once. `cluster` names one that is not the login node's."""

    def __init__(self, cluster: str | None = None) -> None:
        self._where = [f"--clusters={cluster}"] if cluster else []
        self._nodes: dict[str, list[Node]] = {}
        self._ancestors: dict[str, list[Record]] = {"": []}

    @cached_property
    def config(self) -> Record:
        listing = ask("scontrol", *self._where, "show", "config") or ""
        return dict(re.findall(r"(?m)^(\w+) *= *(.*)$", listing))

    @cached_property
    def partitions(self) -> dict[str, Record]:
        listing = ask("scontrol", *self._where, "--all", "--oneliner", "show", "partition") or ""
        described = [dict(re.findall(r"(\w+)=(\S*)", line)) for line in listing.splitlines()]
        return {each["PartitionName"]: each for each in described if "PartitionName" in each}

    def nodes(self, partition: str) -> list[Node]:
        """One of each kind, whether it is up or not."""
        if partition not in self._nodes:
            text = ask("sinfo", *self._where, "-h", "--exact", "-p", partition, "--format=%c|%m|%f")
            self._nodes[partition] = [
                Node(amount(cpus), amount(size), set(features.split(",")))
                for cpus, size, features in rows(text)
            ]
        return self._nodes[partition]

    @cached_property
    def qualities(self) -> dict[str, Record]:
        found = accounting("qos", fields=f"Name,Flags,UsageFactor,{QOS_LIMITS}")
        return {each["Name"]: each for each in found}

    @cached_property
    def limit_factors(self) -> dict[str, float]:
        """What each QOS multiplies an account's limits by. An older Slurm refuses this field."""
        found = accounting("qos", fields="Name,LimitFactor")
        return {each["Name"]: amount(each["LimitFactor"], unset=1) for each in found}

    @cached_property
    def default_account(self) -> str:
        found = self._here("user", getpass.getuser(), fields="User,DefaultAccount")
        return found[0]["DefaultAccount"] if found else ""

    @cached_property
    def associations(self) -> list[Record]:
        """The user's own: one for each account, or for each account and partition."""
        fields = f"Account,Partition,DefaultQOS,QOS,{LIMITS}"
        return self._here("association", f"user={getpass.getuser()}", fields=fields)

    def association(self, account: str, partition: str) -> Record:
        """That for the partition, or else that for none."""
        found = {
            each["Partition"].lower(): each
            for each in self.associations
            if each["Account"] == account.lower()
        }
        return found.get(partition.lower()) or found.get("", {})

    def ancestors(self, account: str) -> list[Record]:
        """The account and those above it, whose members share their limits."""
        if account not in self._ancestors:
            fields = f"Account,ParentName,{GROUP_LIMITS}"
            found = self._here("association", f"account={account}", "user=", fields=fields)[:1]
            self._ancestors[account] = found and found + self.ancestors(found[0]["ParentName"])
        return self._ancestors[account]

    def ranked_qualities(self, partition: Record, quality: Record) -> list[Record]:
        """The partition's QOS and the job's, in Slurm's order of precedence."""
        order = [self.qualities.get(partition.get("QoS", ""), {}), quality]
        return order[::-1] if "OverPartQOS" in quality.get("Flags", "") else order

    def _here(self, *entity: str, fields: str) -> list[Record]:
        """One database can serve several clusters."""
        name = self.config.get("ClusterName")
        return accounting(*entity, f"cluster={name}", fields=fields) if name else []


def accounting(*entity: str, fields: str) -> list[Record]:
    text = ask("sacctmgr", "--noheader", "--parsable2", "show", *entity, f"format={fields}")
    return [dict(zip(fields.split(","), row, strict=False)) for row in rows(text)]


def first_limit(records: Iterable[Record], field: str, resource: str = "") -> Limit:
    """Of these QOS and associations, the first that sets a limit decides it."""
    for record in records:
        if (most := amount(record.get(field, ""), resource)) < math.inf:
            owner = f"QOS {record['Name']}" if "Name" in record else f"account {record['Account']}"
            return Limit(most, f"{field} of {owner}")
    return Limit()


def partition_limit(partition: Record, field: str, quality: Record) -> Limit:
    """A job's QOS can lift some of them."""
    flag = {"MaxTime": "PartitionTimeLimit", "MaxNodes": "PartitionMaxNodes"}.get(field)
    if flag and flag in quality.get("Flags", ""):
        return Limit()
    most = amount(partition.get(field, "")) or math.inf
    return Limit(most, f"{field} of partition {partition['PartitionName']}")
