"""The keys of a scenario's `terrain`."""

from pathlib import Path
from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field, ValidationInfo, field_validator

from pickett.files.problems import shown, suggest
from pickett.files.quantities import LENGTH, SHARE, read_unit
from pickett.files.scalars import Name, Number, Switch
from pickett.files.validate import Section, or_empty
from pickett.scenario.kinds import BUILT_IN_KINDS, kind_named
from pickett.scenario.setting import Length, Share

MAX_FILES = 1000
SHELTER = ("height", "cover")
METRES_IN = {"metres": 1.0, "feet": 0.3048, "us_survey_feet": 1200 / 3937}


def as_files(value: Any) -> Any:
    """Judged here, since a union would report one mistake twice."""
    names = value if isinstance(value, list) else [value]
    if not names or not all(isinstance(name, str | Path) for name in names):
        raise ValueError(f"must be a file's name or a list of them, not {shown(value)}.")
    if len(names) > MAX_FILES:
        raise ValueError(f"has more files than the limit of {MAX_FILES:,}. Name those on the map.")
    return value


def as_height_unit(value: Any) -> Any:
    unit = read_unit(value) if isinstance(value, str) else None
    return next((name for name, size in METRES_IN.items() if unit == (size, LENGTH)), value)


Going = Annotated[Number, Field(ge=0, le=10), SHARE]
Files = Annotated[Path | list[Path], BeforeValidator(as_files)]
HeightUnit = Annotated[
    Literal["metres", "feet", "us_survey_feet"],
    BeforeValidator(as_height_unit, json_schema_input_type=str),
]


class Kind(Section):
    going: Going = Field(description="Men walk on it at this share of their full speed.")
    scale: Length | None = Field(
        default=None,
        description="A line or a point reaches this far to each side. An area has no scale.",
    )
    height: Annotated[Number, Field(ge=0, le=1000), LENGTH] = Field(
        default=0.0, description="It stands this high above the ground, and so can block the view."
    )
    cover: Share = Field(default=0.0, description="It stops this share of ranged fire.")
    outline: Switch | None = Field(
        default=None,
        description="If this is true, only a polygon's outline counts. It needs a scale.",
    )
    crosses: list[Name] | None = Field(
        default=None, description="It carries men over these slower kinds, as a bridge does."
    )


class Terrain(Section):
    elevation: Files | None = Field(
        default=None,
        description="The heights come from this raster, list of tiles or file of spot heights.",
    )
    elevation_unit: HeightUnit | None = Field(
        default=None,
        description="The heights are in this unit. By default it is the file's own, or else "
        "metres.",
    )
    features: Files | None = Field(
        default=None,
        description="The features come from these vector files, in which each has a kind.",
    )
    open_ground: Going = Field(
        default=0.8,
        description="Where there is no feature, men walk at this share of their full speed.",
    )
    kinds: dict[Name, Kind] = Field(
        default={},
        validate_default=True,
        description="Each entry adds a kind of ground, or changes a built-in one.",
    )
    omit: Annotated[list[Name], or_empty(list)] = Field(
        default=[], description="These kinds are left off the map."
    )
    tags: dict[Name, Name] | None = Field(
        default=None,
        description="Each entry gives a kind, or none, to a tag such as natural=wetland.",
    )

    def files(self, key: str) -> list[Path]:
        """Those that `elevation` or `features` names."""
        named = getattr(self, key) or []
        return named if isinstance(named, list) else [named]

    @field_validator("kinds", mode="before")
    @classmethod
    def add_built_in_kinds(cls, given: Any) -> Any:
        if not isinstance(given, dict | None):
            return given
        kinds: dict[str, Any] = dict(BUILT_IN_KINDS)
        for name, kind in (given or {}).items():
            if isinstance(kind, dict):
                changed = {
                    key: value for key, value in kind.items() if (key, value) != ("scale", None)
                }
                kind = BUILT_IN_KINDS.get(kind_named(str(name), BUILT_IN_KINDS) or "", {}) | changed
            kinds[name] = kind
        return kinds

    @field_validator("kinds")
    @classmethod
    def merge_spellings(cls, kinds: dict[str, Kind]) -> dict[str, Kind]:
        """`Woods` is `woods`, unless the scenario gives the two different values."""
        for name in [name for name in kinds if name not in BUILT_IN_KINDS]:
            built_in = kind_named(name, BUILT_IN_KINDS)
            if built_in and kinds[built_in] == Kind.model_validate(BUILT_IN_KINDS[built_in]):
                kinds[built_in] = kinds.pop(name)
        for kind in kinds.values():
            known_kinds(kind.crosses or [], kinds)
        return kinds

    @field_validator("omit")
    @classmethod
    def omits_known_kinds(cls, omit: list[str], info: ValidationInfo) -> list[str]:
        return known_kinds(omit, info.data.get("kinds", omit))

    @field_validator("tags")
    @classmethod
    def tags_give_known_kinds(cls, tags: dict[str, str] | None, info: ValidationInfo) -> Any:
        if odd := [tag for tag in tags or () if "=" not in tag]:
            raise ValueError(f"has the tag {shown(odd[0])}. Write KEY=VALUE, or KEY=* for any.")
        if tags and "kinds" in info.data:
            known_kinds(list(tags.values()), [*info.data["kinds"], "none"])
        return tags


def known_kinds(names: list[str], kinds: Any) -> list[str]:
    """The names as `kinds` spells them."""
    if unknown := [name for name in names if not kind_named(name, kinds)]:
        raise ValueError(f"has the unknown kind {shown(unknown[0])}. {suggest(unknown[0], kinds)}")
    return [kind_named(name, kinds) or name for name in names]
