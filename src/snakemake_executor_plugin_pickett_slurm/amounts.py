"""Times, sizes and counts as Slurm writes them."""

import math
import re

MEGABYTES = {"": 1, "K": 2**-10, "M": 1, "G": 2**10, "T": 2**20, "P": 2**30}


def amounts(text: str) -> dict[str, float]:
    """Of each resource in cpu=8,mem=4G. A lone number or time is that of the resource ""."""
    if time := re.fullmatch(r"(?:(?:(\d+)-)?(\d+):)?(\d+):\d+", text):
        days, hours, minutes = (int(part or 0) for part in time.groups())
        return {"": (days * 24 + hours) * 60 + minutes}
    found = re.findall(r"(?:^|,)(?:([^,=]+)=)?([\d.]+)([KMGTP]?)", text)
    return {resource: float(number) * MEGABYTES[unit] for resource, number, unit in found}


def amount(text: str, resource: str = "", unset: float = math.inf) -> float:
    """A time in minutes, a size in megabytes, or a count."""
    return amounts(text).get(resource, unset)
