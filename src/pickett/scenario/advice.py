"""What `rules: extended` gives the keys that a scenario leaves out."""

from functools import cache
from typing import Any

from pydantic import BaseModel, Field


def advised(default: Any, advice: Any, description: str) -> Any:
    """A key with the paper's value as its default, and ours under `rules: extended`."""
    return Field(default=default, description=description, json_schema_extra={"advised": advice})


@cache
def advice_of(kind: type[BaseModel]) -> dict[str, Any]:
    extras = {key: field.json_schema_extra for key, field in kind.model_fields.items()}
    return {
        key: it["advised"] for key, it in extras.items() if isinstance(it, dict) and "advised" in it
    }


def left_out(section: BaseModel) -> list[str]:
    return [key for key in advice_of(type(section)) if key not in section.model_fields_set]


def advice_for(section: BaseModel, **worked_out: Any) -> dict[str, Any]:
    advice = advice_of(type(section)) | worked_out
    return {key: advice[key] for key in left_out(section)}
