"""The keys that say who has won."""

from typing import Any, Literal

from pydantic import Field

from pickett.files.validate import Section
from pickett.scenario.setting import Share

THRESHOLDS = {"attacker_at_most", "conclusive_at_least"}


class Victory(Section):
    """Limits on the share of the attacker's men that is in retreat at the end."""

    attacker_at_most: Share = Field(default=0.1, description="The attacker wins at this or less.")
    conclusive_at_least: Share = Field(
        default=0.5, description="The defender wins conclusively at this or more."
    )
    attacker_share_of: Literal["survivors", "initial"] = Field(
        default="survivors",
        description="What attacker_at_most is a share of: the men left, or those at the start.",
    )

    def stated(self) -> dict[str, Any]:
        """As results store it: both thresholds, and whatever else is not at its default."""
        return self.model_dump(include=THRESHOLDS) | self.model_dump(exclude_defaults=True)
