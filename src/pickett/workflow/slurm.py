"""Slurm's names, and its limits on a job that is yet to be made."""

import math
from collections.abc import Iterable
from functools import cache
from typing import NamedTuple

from pickett.errors import InputError
from snakemake_executor_plugin_pickett_slurm.site import (
    Limit,
    Record,
    Site,
    first_limit,
    partition_limit,
)


class Limits(NamedTuple):
    """The most that one job may ask for."""

    minutes: Limit = Limit()
    megabytes_a_job: Limit = Limit()
    megabytes_a_node: Limit = Limit()
    megabytes_a_cpu: Limit = Limit()
    nodes: float = math.inf


@cache
def this_site() -> Site:
    return Site()


def check_names(partition: str | None, account: str | None, qos: str | None) -> None:
    """Refuse a name that the cluster does not know. Without accounting it knows only partitions."""
    site = this_site()
    for name in partition.split(",") if partition else ():
        check_name("partition", name, site.partitions)
    accounts = {each["Account"] for each in site.associations}
    check_name("account", account and account.lower(), accounts)
    check_name("qos", qos and qos.lower(), site.qualities)


def check_name(key: str, name: str | None, known: Iterable[str]) -> None:
    if name and known and name not in known:
        raise InputError(
            f'Slurm has no {key} "{name}" for you. Set the config key `{key}` to one of:'
            f" {', '.join(sorted(known))}."
        )


def site_limits(partition: str | None, account: str | None, qos: str | None) -> Limits:
    """A limit that the cluster does not tell is left open."""
    site = this_site()
    partitions = site.partitions
    chosen = partition.split(",") if partition else []
    chosen = chosen or [name for name, each in partitions.items() if each.get("Default") == "YES"]
    each_limits = [
        partition_limits(site, partitions[name], account or site.default_account, qos)
        for name in chosen
        if name in partitions
    ]
    # A job that names several partitions runs in any one that it fits.
    return max(each_limits, key=lambda limits: limits.minutes.amount, default=Limits())


def partition_limits(site: Site, partition: Record, account: str, qos: str | None) -> Limits:
    name = partition["PartitionName"]
    association = site.association(account, name)
    qos = qos or association.get("DefaultQOS") or association.get("QOS", "")
    quality = site.qualities.get(qos.lower()) or site.qualities.get("normal", {})
    order = [*site.ranked_qualities(partition, quality), association]

    def own(field: str) -> Limit:
        return partition_limit(partition, field, quality)

    largest = max((node.megabytes for node in site.nodes(name)), default=0)
    # Where memory is not configured, every node claims 1 MB.
    node = Limit(largest, f"the largest node of partition {name}") if largest > 1 else Limit()
    return Limits(
        minutes=min(own("MaxTime"), first_limit(order, "MaxWall")),
        megabytes_a_job=first_limit(order, "MaxTRES", "mem"),
        megabytes_a_node=min(
            own("MaxMemPerNode"), node, first_limit(order, "MaxTRESPerNode", "mem")
        ),
        megabytes_a_cpu=own("MaxMemPerCPU"),
        nodes=min(own("TotalNodes"), own("MaxNodes")).amount,
    )
