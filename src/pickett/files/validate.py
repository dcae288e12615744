"""Validation of a document by a pydantic model, with every error put in plain words."""

from collections.abc import Iterator
from types import NoneType, UnionType
from typing import Annotated, Any, TypeVar, Union, get_args, get_origin

from pydantic import BaseModel, BeforeValidator, ConfigDict, ValidationError, model_validator
from pydantic.fields import FieldInfo
from pydantic_core import ErrorDetails

from pickett.files.problems import MAX_REPORTED, Document, Location, shown, suggest, value_at
from pickett.files.quantities import SHARE, Dimension, unit_in_name
from pickett.files.scalars import as_number, not_a_number
from pickett.files.yaml_reader import SPARE_KEY

M = TypeVar("M", bound=BaseModel)

COMPLAINTS = {
    "missing": "is missing. Add it.",
    "greater_than": "must be more than {gt:g}, not {value}.",
    "greater_than_equal": "must be at least {ge:g}, not {value}.",
    "less_than": "must be less than {lt:g}, not {value}.",
    "less_than_equal": "must be at most {le:g}, not {value}.",
    "finite_number": "must be a finite number, not {value}.",
    "int_from_float": "must be a whole number, not {value}.",
    "int_parsing": "must be a whole number, not {value}.",
    "int_type": "must be a whole number, not {value}.",
    "int_parsing_size": "is too large: {value}.",
    "string_type": "must be text, not {value}.",
    "string_too_short": "is empty.",
    "string_too_long": "is longer than the limit of {max_length} characters.",
    "too_short": "has {actual_length} entries, and needs at least {min_length}.",
    "too_long": "has more entries than the limit of {max_length}.",
    "path_type": "must be a file's name, not {value}.",
    "list_type": "must be a list, not {value}.",
    "tuple_type": "must be a list, not {value}.",
    "dict_type": "must be a set of keys, as in {{key: value}}, not {value}.",
    "literal_error": "must be {expected}, not {value}.",
    "value_error": "{error}",
}


class Section(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False, defer_build=True)


def exactly_one(section: M) -> M:
    """A model validator for a section whose keys are alternatives."""
    given = [key for key, value in section if value is not None]
    if len(given) != 1:
        keys = ", ".join(type(section).model_fields)
        raise ValueError(f"needs exactly one of {keys}, and has {' and '.join(given) or 'none'}.")
    return section


class OneOf(Section):
    """A section whose keys are alternatives."""

    model_config = ConfigDict(json_schema_extra={"minProperties": 1, "maxProperties": 1})

    has_one = model_validator(mode="after")(exactly_one)

    @property
    def key(self) -> str:
        return next(key for key, value in self if value is not None)

    @property
    def value(self) -> Any:
        return getattr(self, self.key)


def or_empty(container: type) -> BeforeValidator:
    """Take a key with nothing under it, as when its lines are commented out, to be empty."""
    return BeforeValidator(lambda value: container() if value is None else value)


def format_version(newest: int) -> BeforeValidator:
    def check(value: Any) -> Any:
        if (version := as_number(value)) > newest:
            raise ValueError(
                f"is {shown(value)}, and this release reads up to format {newest}. Upgrade Pickett."
            )
        if version < 1:
            raise ValueError(f"must be {newest}, not {shown(value)}.")
        return version

    return BeforeValidator(check)


def validate(document: Document, model: type[M], context: Any = None) -> M:
    """The document as a `model`, or one InputError with its noted problems and all others.

    A validator's ValueError is worded to follow the key: "must be even."
    """
    try:
        result = model.model_validate(document.data, context=context)
    except ValidationError as failure:
        note_errors(document, model, failure.errors(include_url=False)[: 2 * MAX_REPORTED])
    document.raise_problems()
    return result


def note_errors(document: Document, model: type[BaseModel], errors: list[ErrorDetails]) -> None:
    # The other errors in a file of a newer format would only mislead.
    errors = [error for error in errors if error["loc"] == ("format",)] or errors
    notes = [(locate(document.data, error), error) for error in errors]
    complaints = [complaint(model, location, error) for location, error in notes]
    # A misspelt key is one mistake, though it also leaves the right key missing.
    offered = {
        (location[:-1], text.partition("Did you mean ")[2])
        for (location, _), text in zip(notes, complaints, strict=True)
    }
    for (location, error), text in zip(notes, complaints, strict=True):
        if error["type"] != "missing" or (location[:-1], f'"{location[-1]}"?') not in offered:
            document.complain(location, text)


def locate(data: Any, error: ErrorDetails) -> Location:
    """The error's location, without the labels that pydantic adds for the members of a union."""
    location: Location = ()
    for count, step in enumerate(error["loc"], 1):
        holder = value_at(data, location)
        if (
            count == 1
            or (isinstance(holder, dict) and step in holder)
            or (isinstance(holder, list | tuple) and isinstance(step, int))
            or (error["type"] == "missing" and count == len(error["loc"]))
        ):
            location = (*location, step)
    return location


def complaint(model: type[BaseModel], location: Location, error: ErrorDetails) -> str:
    kind, value = error["type"], error["input"]
    if kind == "extra_forbidden":
        key = str(location[-1])
        if ":" in key:
            return "is not a known key. Put a space after the colon."
        if key.isdigit() and value is None:
            return "is not a known key. Write numbers with a decimal point and no commas."
        keys = keys_at(model, location[:-1])
        if (parts := unit_in_name(key)) and parts[0] in keys:
            return f'is not a known key. Write "{parts[0]}", with "{parts[1]}" after the number.'
        hint = suggest(key, keys)
        if len(location) == 1 and isinstance(value, dict | list) and not hint.endswith("?"):
            hint += f' If it only holds anchors, start its name with "{SPARE_KEY}".'
        return f"is not a known key. {hint}"
    if kind == "model_type":
        return f"must have keys ({', '.join(keys_at(model, location))}), not {shown(value)}."
    if kind in ("float_type", "float_parsing"):
        return not_a_number(value)
    if kind in COMPLAINTS:
        text = COMPLAINTS[kind].format(**{**error.get("ctx", {}), "value": shown(value)})
        is_share = dimension_of(annotation_at(model, location)) == SHARE
        if is_share and kind.startswith("less_than") and isinstance(value, int | float):
            text += as_percentage(value)
        return text
    return f"cannot be {shown(value)}. {error['msg']}."


def as_percentage(share: float) -> str:
    """The cure for a share that is too large, to follow a sentence."""
    return f' For {share:g} in 100, write "{share:g}%".' if 1 < share <= 100 else ""


def members(annotation: Any) -> list[Any]:
    """The bare types that an annotation allows, but for None."""
    if get_origin(annotation) is Annotated:
        return members(get_args(annotation)[0])
    if get_origin(annotation) in (Union, UnionType):
        return [member for part in get_args(annotation) for member in members(part)]
    return [] if annotation is NoneType else [annotation]


def other_forms(annotation: Any) -> list[Any]:
    """The types that a validator converts to the annotation's own."""
    if get_origin(annotation) in (Union, UnionType):
        return [form for part in get_args(annotation) for form in other_forms(part)]
    notes = getattr(annotation, "__metadata__", ())
    forms = (getattr(note, "json_schema_input_type", None) for note in notes)
    return [member for form in forms if form for member in members(form)]


def fields_of(annotation: Any) -> dict[str, Any]:
    """The keys of the models that an annotation allows, each with its own annotation."""
    return {
        field.alias or name: field.rebuild_annotation()
        for member in (*members(annotation), *other_forms(annotation))
        if get_origin(member) is None and isinstance(member, type) and issubclass(member, BaseModel)
        for name, field in member.model_fields.items()
    }


def annotation_at(annotation: Any, location: Location) -> Any:
    """What the schema asks for at `location`, or None if it has no such location."""
    for step in location:
        holders = {get_origin(member): get_args(member) for member in members(annotation)}
        if isinstance(step, int):
            annotation = (holders.get(list) or holders.get(tuple) or [None])[0]
        else:
            annotation = holders[dict][1] if dict in holders else fields_of(annotation).get(step)
    return annotation


def rules_of(annotation: Any) -> Iterator[Any]:
    if get_origin(annotation) is Annotated:
        for note in annotation.__metadata__:
            yield from note.metadata if isinstance(note, FieldInfo) else [note]
    for part in get_args(annotation):
        yield from rules_of(part)


def dimension_of(annotation: Any) -> Dimension | None:
    return next((rule for rule in rules_of(annotation) if isinstance(rule, Dimension)), None)


def keys_at(model: type[BaseModel], location: Location) -> list[str]:
    return list(fields_of(annotation_at(model, location)))
