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
        default="paper", description="Extended gives each key that is left out the value we advise."
    )
    max_speed: Speed = 1.4
    max_density: Annotated[Positive, DENSITY] = Field(
        default=5.6, description="Men a square metre at which walking stops."
    )
    goal_scale: Length = Field(
        default=8.0, description="Metres over which men slow near their places."
    )
    diffusion: Annotated[NonNegative, AREA_RATE] = Field(
        default=0.0, description="Spreading of a formation, in m²/s."
    )
    close_combat: Annotated[NonNegative, AREA_RATE] = Field(
        default=0.05, description="Loss rate to enemy density, in m²/s."
    )
    friendly_fire: Annotated[NonNegative, AREA_RATE] = Field(
        default=0.0, description="Loss rate to friendly density, in m²/s."
    )
    infantry_fire: NonNegative = Field(default=8.0, description="Rate of fire for each man.")
    artillery_fire: NonNegative = Field(default=16.0, description="Rate of fire for each gun.")
    infantry_range: Length = Field(
        default=100.0, description="Metres beyond which rifle fire weakens."
    )
    artillery_range: Length = Field(
        default=1200.0, description="Metres beyond which gunfire weakens."
    )
    fire_area: Annotated[Positive, AREA] = Field(
        default=1.0e7, description="Square metres that divide both rates of fire."
    )
    reference_losses: Annotated[Positive, SHARE] = Field(
        default=0.35, description="Share lost that costs a morale of 1."
    )
    morale_boost: Annotated[NonNegative, SHARE] = Field(
        default=0.5, description="Morale gained when the enemy retreats."
    )
    boost_lasts: Switch = Field(
        default=False, description="Whether a unit that has seen its enemy retreat keeps the boost."
    )
    rally: Switch = Field(default=True, description="Whether a retreating unit can recover.")
    line_of_sight: Literal["none", "infantry", "all"] = advised(
        "none", "all", "Whose fire the ground can block."
    )
    edge_depth: Length = advised(
        25.0, 50.0, "Metres of a wood or the like that men see out of or into."
    )
    sight_lag: Share = advised(
        0.004, 0.05, "Sight is found again when two forces have moved this share of their range."
    )
    gun_losses: Switch = advised(False, True, "Whether batteries can be shot at and overrun.")
    retreat_speed: Speed | None = advised(
        None, 1.2, "The ordered pace of a retreat. By default each unit's march_speed."
    )
    halt_within: Annotated[NonNegative, LENGTH] = advised(
        0.0, 60.0, "The halt_within of a unit's march that gives none."
    )
    engage: Switch = advised(
        False,
        True,
        "Whether a march turns on an enemy in its path, and lets him get clear if he flees.",
    )
    lead: Length | None = advised(
        None, 25.0, "A march slows while its men lag further than this. By default it never does."
    )
    retreating_fire: Share = advised(
        1.0, 0.0, "The share of its fire and close combat that a retreating unit still deals."
    )
    fugitive_range: Length | None = advised(
        None, 150.0, "Nobody fires at a retreating unit that is further off. By default, no limit."
    )
    surrender: NonNegative = advised(
        0.0,
        0.005,
        "The share of a broken unit that is taken a second, with a steady enemy upon it.",
    )
    surrender_range: Length = Field(default=150.0, description="Metres at which that falls to 0.")
    safe_distance: Length = Field(
        default=300.0, description="A unit is safe while no steady enemy is so near."
    )
    recovery: NonNegative = advised(0.0, 0.0005, "Morale that a safe unit regains a second.")
    rally_morale: Annotated[NonNegative, SHARE] = advised(
        0.0, 0.4, "Above 0, a broken unit rallies only when it is safe and has this much morale."
    )
    screening: Share = advised(
        0.0, 1.0, "The share of infantry's fire that a friend in the way stops."
    )
    fire_spread: Annotated[NonNegative, SHARE] = advised(
        0.0, 0.5, "Fire is shared with enemies ahead up to this share further off than the nearest."
    )
    flank_shock: Annotated[NonNegative, SHARE] = advised(
        0.0, 0.5, "Morale lost while a steady enemy is upon the flank or rear."
    )
    panic: Annotated[NonNegative, SHARE] = advised(
        0.0, 0.2, "Morale lost while a neighbour flees through the unit, near the enemy."
    )


class Solver(Section):
    stepping: Literal["fixed", "adaptive", "lean"] = Field(
        default="fixed",
        description="Adaptive takes steps as long as the men's speeds allow. Lean is faster still.",
    )
    precision: Literal["single", "double"] = Field(
        default="single", description="Of the fields. Sums are always in double precision."
    )
    windows: Switch = Field(
        default=True, description="Solve each unit only where its men are. False is for checking."
    )
