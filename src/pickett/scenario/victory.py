"""The keys that say who has won."""

from collections.abc import Mapping
from typing import Any, Literal

from pydantic import Field

from pickett.files.problems import brief, suggest
from pickett.files.scalars import Name
from pickett.files.validate import Section
from pickett.scenario.measures import Measure
from pickett.scenario.setting import Share

THRESHOLDS = {"attacker_at_most", "conclusive_at_least"}


class Victory(Section):
    """Limits on the share of the attacker's men that is in retreat at the end."""

    attacker_at_most: Share = Field(
        default=0.1, description="The attacker wins if at most this share of its men is in retreat."
    )
    conclusive_at_least: Share = Field(
        default=0.5,
        description="The defender wins conclusively if at least this share is in retreat.",
    )
    attacker_share_of: Literal["survivors", "initial"] = Field(
        default="survivors",
        description="This says whether attacker_at_most is a share of the men left, or of those "
        "at the start.",
    )
    attacker_wins: Name | None = Field(
        default=None,
        description="The attacker wins if this measure is true, in place of attacker_at_most.",
    )

    def stated(self) -> dict[str, Any]:
        """As results store it: both thresholds, and whatever else is not at its default."""
        return self.model_dump(include=THRESHOLDS) | self.model_dump(exclude_defaults=True)


def fault_in(victory: Victory, measures: Mapping[str, Measure]) -> str | None:
    """Worded to follow the key `victory`."""
    if victory.attacker_at_most >= victory.conclusive_at_least and not victory.attacker_wins:
        return (
            f"needs attacker_at_most ({victory.attacker_at_most:g}) to be less than "
            f"conclusive_at_least ({victory.conclusive_at_least:g})."
        )
    if (name := victory.attacker_wins) and name not in measures:
        return f'has attacker_wins "{brief(name)}", which is no measure. {suggest(name, measures)}'
    if name and not measures[name].is_switch:
        return (
            f'has attacker_wins "{brief(name)}", which is not true or false. Give that measure '
            "at_least or at_most."
        )
    return None
