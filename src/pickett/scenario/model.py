"""The keys of a scenario's `model` and `solver`."""

from typing import Annotated, Literal

from pydantic import Field

from pickett.files.quantities import AREA, AREA_RATE, DENSITY, LENGTH, SHARE
from pickett.files.scalars import Switch
from pickett.files.validate import Section
from pickett.scenario.advice import advised
from pickett.scenario.setting import Length, NonNegative, Positive, Share, Speed


class Model(Section):
    rules: Literal["paper", "extended"] = Field(
        default="paper",
        description="With extended, each key that is left out takes the value that we advise.",
    )
    max_speed: Speed = Field(default=1.4, description="Men can walk this fast on a level road.")
    max_density: Annotated[Positive, DENSITY] = Field(
        default=5.6, description="Walking stops at this many men a square metre."
    )
    goal_scale: Length = Field(
        default=8.0, description="Men slow over this distance as they near their places."
    )
    diffusion: Annotated[NonNegative, AREA_RATE] = Field(
        default=0.0, description="A formation spreads at this rate."
    )
    close_combat: Annotated[NonNegative, AREA_RATE] = advised(
        0.05, 0.033, "Men are lost at this rate to the density of enemies among them."
    )
    friendly_fire: Annotated[NonNegative, AREA_RATE] = Field(
        default=0.0, description="Men are lost at this rate to the density of their own side."
    )
    infantry_fire: NonNegative = advised(8.0, 7.7, "Each man fires at this rate.")
    artillery_fire: NonNegative = advised(16.0, 114.0, "Each gun fires at this rate.")
    infantry_range: Length = Field(
        default=100.0, description="Infantry's fire weakens beyond this range."
    )
    artillery_range: Length = Field(
        default=1200.0, description="Artillery's fire weakens beyond this range."
    )
    fire_area: Annotated[Positive, AREA] = Field(
        default=1.0e7,
        description="Both rates of fire are divided by this, so a smaller area is deadlier.",
    )
    reference_losses: Annotated[Positive, SHARE] = advised(
        0.35, 0.32, "Losing this share of its men costs a unit a morale of 1."
    )
    morale_boost: Annotated[NonNegative, SHARE] = Field(
        default=0.5, description="A unit gains this much morale while the enemy ahead retreats."
    )
    boost_lasts: Switch = Field(
        default=False,
        description="If this is true, a unit that has seen its enemy retreat keeps the boost.",
    )
    rally: Switch = Field(
        default=True, description="If this is false, a unit that has broken never rallies."
    )
    line_of_sight: Literal["none", "infantry", "all"] = advised(
        "none", "all", "This says whose fire the ground can block."
    )
    edge_depth: Length = advised(25.0, 50.0, "Men see this far out of or into a wood or the like.")
    gun_losses: Switch = advised(
        False, True, "If this is true, batteries can be shot at and overrun."
    )
    sight_lag: Share = advised(
        0.004, 0.1, "Sight is found again when two forces have moved this share of their range."
    )
    retreat_speed: Speed | None = advised(
        None, 1.2, "Units retreat at this pace. By default it is their march_speed."
    )
    halt_within: Annotated[NonNegative, LENGTH] = advised(
        0.0, 55.0, "A unit's march that gives no halt_within takes this one."
    )
    engage: Switch = advised(
        False,
        True,
        "If this is true, a march fights an enemy in its path, and lets him get clear if he flees.",
    )
    lead: Length | None = advised(
        None, 25.0, "A march slows while its men lag further than this. By default it never does."
    )
    retreating_fire: Share = advised(
        1.0, 0.0, "A retreating unit still deals this share of its fire and close combat."
    )
    fugitive_range: Length | None = advised(
        None,
        150.0,
        "Nobody fires at a retreating unit from further off. By default there is no limit.",
    )
    surrender: NonNegative = advised(
        0.0,
        0.0044,
        "This share of a broken unit is taken each second, with a steady enemy upon it.",
    )
    surrender_range: Length = Field(
        default=150.0, description="Nobody surrenders to an enemy who is further off than this."
    )
    safe_distance: Length = Field(
        default=300.0, description="A unit is safe while no steady enemy is so near."
    )
    recovery: NonNegative = advised(
        0.0, 0.0005, "A safe unit regains this much morale each second."
    )
    rally_morale: Annotated[NonNegative, SHARE] = advised(
        0.0, 0.4, "Above 0, a broken unit rallies only when it is safe and has this much morale."
    )
    screening: Share = advised(0.0, 1.0, "A friend in the way stops this share of infantry's fire.")
    fire_spread: Annotated[NonNegative, SHARE] = advised(
        0.0, 0.5, "Fire is shared with enemies ahead up to this share further off than the nearest."
    )
    flank_shock: Annotated[NonNegative, SHARE] = advised(
        0.0, 0.61, "A unit loses this much morale while a steady enemy is upon its flank or rear."
    )
    panic: Annotated[NonNegative, SHARE] = advised(
        0.0,
        0.31,
        "A unit near the enemy loses this much morale while a neighbour flees through it.",
    )
    firers_per_metre: Positive | None = Field(
        default=None,
        description="At most so many men can fire from a metre of front. By default all can.",
    )
    abandon_within: Length | None = Field(
        default=None,
        description="A battery with no infantry near it is lost once a steady enemy is so close.",
    )


class Solver(Section):
    stepping: Literal["fixed", "adaptive", "lean"] = Field(
        default="fixed",
        description="Adaptive takes steps as long as the men's speeds allow. Lean is faster still.",
    )
    precision: Literal["single", "double"] = Field(
        default="single", description="The fields have this precision. Sums are always in double."
    )
    windows: Switch = Field(
        default=True,
        description="Each unit is solved only where its men are. False is for checking.",
    )
