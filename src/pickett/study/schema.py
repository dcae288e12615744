"""The keys of a study's file."""

import re
from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, BeforeValidator, Field, field_validator, model_validator

from pickett.files.problems import shown
from pickett.files.scalars import ANY_UNIT, SWITCHES, Name, Whole, as_quantity, as_switch
from pickett.files.validate import Section, exactly_one, format_version, or_empty
from pickett.results.shares import Z_95
from pickett.scenario.groups import as_list
from pickett.scenario.measures import Measures
from pickett.scenario.setting import LARGEST, Amount, NonNegative, Positive
from pickett.scenario.victory import Victory
from pickett.study.bearings import BEARING_KEYS, clockwise
from pickett.study.distributions import Choice, Continuous, Distribution

FORMAT = 1
MAX_RUNS = 1_000_000
MAX_VARIANTS = 200
MAX_PERTURBATIONS = 1000
MAX_VARIANT_BYTES = 100
MAX_OBSERVED = 100

# In the order in which they act on a value, whatever the order of the file's lines.
OPERATIONS = ("set", "scale", "add")
NEUTRAL = {"scale": 1.0, "add": 0.0}

Design = Literal[
    "monte_carlo",
    "latin_hypercube",
    "sobol",
    "grid",
    "sobol_indices",
    "sobol_group_indices",
    "table",
]


def in_order(*names: str) -> tuple[BeforeValidator, AfterValidator]:
    """Validators for a list such as [low, high]."""
    form = f"[{', '.join(names)}]"

    def counted(value: Any) -> Any:
        if not isinstance(value, list | tuple) or len(value) != len(names):
            raise ValueError(f"must be {form}, not {shown(value)}.")
        return value

    def rising(values: tuple[float, ...]) -> tuple[float, ...]:
        if list(values) != sorted(values):
            raise ValueError(f"must be {form}, from the least to the greatest.")
        return values

    return BeforeValidator(counted), AfterValidator(rising)


def with_width(ends: tuple[float, float]) -> tuple[float, float]:
    if ends[0] == ends[1]:
        raise ValueError("has no width. Give two different numbers.")
    return ends


def is_switch(value: Any) -> bool:
    return isinstance(value, bool | str) and str(value).lower() in SWITCHES


def as_option(value: Any) -> Any:
    return as_switch(value) if is_switch(value) else as_signed(value)


def as_signed(value: Any) -> float:
    number = as_quantity(value)
    if not abs(number) <= LARGEST:
        raise ValueError(f"must be between {-LARGEST:g} and {LARGEST:g}, not {shown(value)}.")
    return float(number)


def as_limits(value: Any) -> Any:
    if is_switch(value):
        return as_switch(value)
    if isinstance(value, list | tuple) and len(value) == 2:
        low, high = map(as_signed, value)
        if low < high:
            return low, high
    raise ValueError(f"must be true, false or [low, high], not {shown(value)}.")


def as_amount(value: Any) -> Any:
    if isinstance(value, list | tuple) and len(value) == 2:
        return tuple(map(as_signed, value))
    return as_signed(value)


def as_amounts(value: Any) -> Any:
    if isinstance(value, list):
        raise ValueError("must be paths with numbers, as in {path: 2}. New units go in add_units.")
    return {} if value is None else value


def as_file_name(value: Any) -> str:
    if not isinstance(value, str) or not value.strip():
        raise ValueError(f"must be the name of a file, not {shown(value)}.")
    return value


def as_folder_name(name: str) -> str:
    if re.search(r'^\.|[/\\{}:*?"<>|]', name) or len(name.encode()) > MAX_VARIANT_BYTES:
        raise ValueError(
            f"cannot name a folder. Use at most {MAX_VARIANT_BYTES} bytes, no dot at the start "
            'and none of / \\ { } : * ? " < > |'
        )
    return name


FileName = Annotated[str, BeforeValidator(as_file_name)]
Paths = Annotated[list[Name], BeforeValidator(as_list, json_schema_input_type=list[str] | str)]
Changes = Annotated[dict[str, Any], or_empty(dict)]
Pair = tuple[Amount, Amount]
Amounts = Annotated[
    dict[str, Annotated[float | tuple[float, float], BeforeValidator(as_amount, Amount | Pair)]],
    BeforeValidator(as_amounts),
]
Members = Annotated[list[dict[str, Any]], or_empty(list)]
PositiveAmount = Annotated[Positive, ANY_UNIT]
Range = Annotated[tuple[Amount, Amount], *in_order("low", "high"), AfterValidator(with_width)]


class Normal(Section):
    sd: Annotated[NonNegative, ANY_UNIT] = Field(description="This is the standard deviation.")
    mean: Amount | None = Field(
        default=None, description="This is the mean. By default it is 0 to add, and 1 to scale."
    )


class Spread(Section):
    """Exactly one distribution."""

    normal: Normal | None = Field(default=None, description="The draws are normal.")
    uniform: Annotated[tuple[Amount, Amount], *in_order("low", "high")] | None = Field(
        default=None,
        description="The draws are spread evenly from low to high. Bearings run clockwise.",
    )
    log_uniform: (
        Annotated[tuple[PositiveAmount, PositiveAmount], *in_order("low", "high")] | None
    ) = Field(
        default=None,
        description="The draws lie from low to high, and halving is as likely as doubling.",
    )
    triangular: (
        Annotated[tuple[Amount, Amount, Amount], *in_order("low", "peak", "high")] | None
    ) = Field(
        default=None,
        description="The draws lie from low to high, and are likeliest at the peak between them.",
    )
    choice: list[Annotated[bool | float, BeforeValidator(as_option, bool | Amount)]] | None = Field(
        default=None, min_length=1, description="Each entry is as likely as the next."
    )

    one_family = model_validator(mode="after")(exactly_one)

    @field_validator("choice")
    @classmethod
    def of_one_type(cls, values: list[bool | float] | None) -> list[bool | float] | None:
        if len({type(value) for value in values or ()}) > 1:
            raise ValueError("mixes numbers with true and false. Give one or the other.")
        return values

    def distribution(self, operation: str) -> Distribution:
        if self.choice:
            return Choice(tuple(self.choice))
        if self.normal:
            mean = NEUTRAL[operation] if self.normal.mean is None else self.normal.mean
            sd = self.normal.sd
            return Continuous("normal", (mean, sd)) if sd else Choice((mean,))
        family, numbers = next((key, value) for key, value in self if value)
        return Continuous(family, numbers) if numbers[0] < numbers[-1] else Choice(numbers[:1])


class Change(Section):
    """A target, and exactly one of add, scale and set."""

    target: Paths = Field(
        min_length=1,
        description="The line changes the values at these paths, which are written as for --set.",
    )
    name: Name | None = Field(
        default=None, description="All the targets share one number, which has this name."
    )
    draw: Literal["each", "side", "once"] = Field(
        default="each",
        description="Each value has its own number, each side has one, or all share one.",
    )

    @model_validator(mode="before")
    @classmethod
    def bearings_run_clockwise(cls, given: Any) -> Any:
        paths = as_list(given.get("target")) if isinstance(given, dict) else [""]
        if not all(str(path).rpartition(".")[2] in BEARING_KEYS for path in paths):
            return given
        line = dict(given)
        for operation in line.keys() & {"set", "add"}:
            spread = line[operation] = clockwise(line[operation], operation)
            if isinstance(spread, dict):
                ranges = spread.keys() & {"uniform", "triangular"}
                line[operation] = spread | {it: clockwise(spread[it], operation) for it in ranges}
            if "truncate" in line:
                line["truncate"] = clockwise(line["truncate"], operation)
        return line

    @model_validator(mode="after")
    def one_operation(self) -> Self:
        given = [key for key in OPERATIONS if getattr(self, key)]
        if len(given) != 1:
            has = " and ".join(given) or "none"
            raise ValueError(f"needs exactly one of add, scale and set, and has {has}.")
        if self.name and self.draw != "once" and "draw" in self.model_fields_set:
            raise ValueError(f"has a name, which is for one shared draw. Remove draw: {self.draw}.")
        if self.name == "case":
            raise ValueError('has the name "case", which the cases\' numbers have. Choose another.')
        return self

    @property
    def operation(self) -> str:
        return next(key for key in OPERATIONS if getattr(self, key))


class Perturbation(Change):
    """A target, and exactly one of add, scale and set, with a distribution."""

    add: Spread | None = Field(
        default=None, description="A draw from this distribution is added to the value."
    )
    scale: Spread | None = Field(
        default=None, description="The value is multiplied by a draw from this distribution."
    )
    set: Spread | None = Field(
        default=None, description="The value is replaced by a draw from this distribution."
    )
    truncate: Annotated[bool | tuple[float, float], BeforeValidator(as_limits, bool | Pair)] = (
        Field(
            default=False,
            description="If this is true, only legal draws are kept. A range keeps those in it.",
        )
    )
    levels: Annotated[Whole, Field(ge=2, le=10_000)] = Field(
        default=3, description="A grid takes this many values from the distribution."
    )
    group: Name | None = Field(
        default=None,
        description="The analysis gathers the draws under this name. By default it is the target.",
    )
    label: Name | None = Field(
        default=None,
        description="This is added to the draws' names, so that two lines can draw for one path.",
    )

    @model_validator(mode="after")
    def suits_its_operation(self) -> Self:
        spread = getattr(self, self.operation)
        if self.set and spread.normal and spread.normal.mean is None:
            raise ValueError("sets a value from a normal distribution, so give its mean.")
        if spread.choice and isinstance(spread.choice[0], bool) and (self.truncate or not self.set):
            raise ValueError("chooses between true and false, so it takes set and no truncate.")
        return self

    @property
    def distribution(self) -> Distribution:
        return getattr(self, self.operation).distribution(self.operation)


class Variant(Section):
    """A what-if. Its keys act in this order, and before the draws."""

    orders_from: FileName | None = Field(
        default=None,
        description="The units take the orders that they have in this search's best plan.",
    )
    remove: Annotated[Paths, or_empty(list)] = Field(
        default=[], description="The units, batteries or orders at these paths are removed."
    )
    add_units: Members = Field(
        default=[],
        description="These units are added. One with like: NAME gives only what differs.",
    )
    add_batteries: Members = Field(
        default=[],
        description="These batteries are added. One with like: NAME gives only what differs.",
    )
    set: Changes = Field(default={}, description="Each path is given its value.")
    scale: Amounts = Field(
        default={}, description="The value at each path is multiplied by its number."
    )
    add: Amounts = Field(default={}, description="Each number is added to the value at its path.")


class Observation(Section):
    """Either between, or one of value, at_least and at_most with its sd."""

    between: Range | None = Field(
        default=None, description="The true value lies in this range, with a chance of 95%."
    )
    value: Amount | None = Field(default=None, description="This value was observed.")
    at_least: Amount | None = Field(default=None, description="The value was at least this.")
    at_most: Amount | None = Field(default=None, description="The value was at most this.")
    sd: PositiveAmount | None = Field(
        default=None, description="The observation's error is normal, with this standard deviation."
    )

    @model_validator(mode="after")
    def one_form(self) -> Self:
        given = [key for key, value in self if value is not None]
        if given != ["between"] and (given[1:] != ["sd"] or self.between):
            raise ValueError(
                "needs between: [low, high], or else sd with one of value, at_least and at_most, "
                f"and has {' and '.join(given) or 'none'}."
            )
        return self

    @property
    def centre(self) -> float:
        """The value, or the bound."""
        if self.between:
            return sum(self.between) / 2
        return next(x for x in (self.value, self.at_least, self.at_most) if x is not None)

    @property
    def error(self) -> float:
        """As a standard deviation."""
        return (self.between[1] - self.centre) / Z_95 if self.between else self.sd or 0.0

    @property
    def side(self) -> int:
        """1 if all that is above `centre` agrees, -1 if all below does, and otherwise 0."""
        return (self.at_least is not None) - (self.at_most is not None)

    def __str__(self) -> str:
        if self.between:
            return "between {:g} and {:g}".format(*self.between)
        return f"{('', 'at least ', 'at most ')[self.side]}{self.centre:g}, sd {self.error:g}"


class Fit(Section):
    observed: dict[Name, Observation] = Field(
        min_length=1,
        max_length=MAX_OBSERVED,
        description="Each entry is what was seen of a measure or a result, or of VARIANT/NAME.",
    )


class Choosing(Change):
    """A target, and exactly one of add, scale and set, with a range."""

    add: Range | None = Field(
        default=None, description="A number from this range is added to the value."
    )
    scale: Range | None = Field(
        default=None, description="The value is multiplied by a number from this range."
    )
    set: Range | None = Field(
        default=None,
        description="The value is replaced by one from this range. Bearings run clockwise.",
    )

    def as_perturbation(self) -> Perturbation:
        spread = {"uniform": getattr(self, self.operation)}
        return Perturbation.model_validate(
            self.model_dump(exclude_unset=True) | {self.operation: spread}
        )


class Search(Section):
    """The choices, and exactly one of maximise and minimise."""

    maximise: Name | None = Field(
        default=None, description="The best plan gives the most of this measure or outcome."
    )
    minimise: Name | None = Field(
        default=None, description="The best plan gives the least of this measure or outcome."
    )
    choose: list[Choosing] = Field(
        min_length=1,
        max_length=MAX_PERTURBATIONS,
        description="Each line says what a plan may change, and within what range.",
    )

    @model_validator(mode="after")
    def one_aim(self) -> Self:
        if (self.maximise is None) == (self.minimise is None):
            raise ValueError("needs exactly one of maximise and minimise.")
        return self


class StudyFile(Section):
    """A study. It needs a scenario and a number of cases, of its own or through another."""

    format: Annotated[int, format_version(FORMAT)] = Field(
        default=FORMAT, description="The file is written in this version of the keys."
    )
    extends: FileName | None = Field(
        default=None, description="This study starts from the keys of that one."
    )
    builds_on: FileName | None = Field(
        default=None, description="This study starts from the answer of that fit or search."
    )
    scenario: FileName | None = Field(
        default=None, description="This file holds the battle that is studied."
    )
    cases: Annotated[Whole, Field(ge=0)] | None = Field(
        default=None, description="This many perturbed cases are solved, besides case 0."
    )
    seed: Annotated[Whole, Field(ge=0, lt=2**32)] = Field(
        default=0, description="The same seed gives the same draws."
    )
    design: Design = Field(
        default="monte_carlo",
        description="This says how the cases are spread over the distributions.",
    )
    table: FileName | None = Field(
        default=None, description="With design: table, each row of this file is a case."
    )
    set: Changes = Field(
        default={}, description="Each path is given its value in every case, as with --set."
    )
    perturb: Annotated[list[Perturbation], Field(max_length=MAX_PERTURBATIONS), or_empty(list)] = (
        Field(default=[], description="Each line says what varies from case to case, and how.")
    )
    variants: Annotated[
        dict[Annotated[Name, AfterValidator(as_folder_name)], Annotated[Variant, or_empty(dict)]],
        Field(max_length=MAX_VARIANTS),
        or_empty(dict),
    ] = Field(
        default={},
        description="Each variant is a what-if, which runs every case again with the same draws.",
    )
    victory: Annotated[Victory, or_empty(dict)] = Field(
        default_factory=Victory,
        description="These keys say who has won, in place of the scenario's.",
    )
    measures: Measures = Field(
        default={},
        description="Each measure is a question to ask of every case, under a name of your own.",
    )
    fit: Fit | None = Field(
        default=None, description="The study finds the inputs that agree with some observations."
    )
    search: Search | None = Field(default=None, description="The study searches for the best plan.")
