"""The keys of a scenario, with their defaults and legal ranges."""

from pathlib import Path
from typing import Annotated, Literal

from pydantic import BaseModel, ConfigDict, Field

Positive = Annotated[float, Field(gt=0)]
NonNegative = Annotated[float, Field(ge=0)]
Point = tuple[float, float]

BORDER_SHARE = 0.02


class Section(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False)


class Origin(Section):
    lat: float
    lon: float


class Grid(Section):
    nx: int
    ny: int
    spacing: Positive
    origin: Origin | None = None

    @property
    def extent(self) -> Point:
        """The coordinates of the last grid point."""
        return (self.nx - 1) * self.spacing, (self.ny - 1) * self.spacing


class Time(Section):
    step: Positive
    duration: Positive
    record_every: Positive = 10.0


class Sides(Section):
    attacker: str
    defender: str


class Kind(Section):
    going: float
    scale: Positive | None = None


class Terrain(Section):
    elevation: Path | None = None
    features: Path | None = None
    open_ground: float = 0.8
    kinds: dict[str, Kind] = {}


class Model(Section):
    max_speed: Positive = 1.4
    max_density: Positive = 5.6
    goal_scale: Positive = 8.0
    diffusion: NonNegative = 0.0
    close_combat: NonNegative = 0.05
    friendly_fire: NonNegative = 0.0
    infantry_fire: NonNegative = 8.0
    artillery_fire: NonNegative = 16.0
    infantry_range: Positive = 100.0
    artillery_range: Positive = 1200.0
    fire_area: Positive = 1.0e7
    reference_losses: Positive = 0.35
    morale_boost: NonNegative = 0.5
    rally: bool = True


class Solver(Section):
    precision: Literal["single", "double"] = "single"
    windows: bool = True


class Shape(Section):
    front: Positive
    depth: Positive


class Wait(Section):
    enemy_within: Positive | None = None
    until: NonNegative | None = None


class Toward(Section):
    toward: Point


class March(Section):
    to: Point
    bearing: float | None = None
    shape: Shape | None = None


class Order(Section):
    """Exactly one of the three is given."""

    wait: Wait | None = None
    face: float | Literal["enemy"] | Toward | None = None
    march: March | None = None


class Unit(Section):
    name: str
    side: str
    strength: Positive
    morale: float
    position: Point
    bearing: float
    shape: Shape
    march_speed: Positive = 0.6
    close_combat: NonNegative | None = None
    orders: list[Order] = []


class Battery(Section):
    name: str
    side: str
    guns: NonNegative
    position: Point
    bearing: float


class Scenario(Section):
    name: str
    grid: Grid
    time: Time
    sides: Sides
    terrain: Terrain | None = None
    model: Model = Model()
    solver: Solver = Solver()
    units: list[Unit]
    batteries: list[Battery] = []
