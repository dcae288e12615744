"""A continuous-flow battle model, and studies made with it.

The names in `__all__` are the public API (docs/reference/api.md). All submodules are private.
"""

from typing import TYPE_CHECKING, Any

from pickett.errors import InputError, PickettError, SolverError
from pickett.project.location import workflow_rules
from pickett.version import __version__

if TYPE_CHECKING:
    from pickett.api import (
        Result,
        Scenario,
        StudyResults,
        check,
        evaluate,
        load_scenario,
        open_results,
        open_run,
        plot,
        run,
        write_cases,
    )

__all__ = [
    "InputError",
    "PickettError",
    "Result",
    "Scenario",
    "SolverError",
    "StudyResults",
    "__version__",
    "check",
    "evaluate",
    "load_scenario",
    "open_results",
    "open_run",
    "plot",
    "run",
    "workflow_rules",
    "write_cases",
]


def __getattr__(name: str) -> Any:
    """Load the API on first use, so that `pickett --help` does not wait for it."""
    if name not in __all__:
        raise AttributeError(f"module 'pickett' has no attribute {name!r}")
    from pickett import api

    return getattr(api, name)


def __dir__() -> list[str]:
    return __all__
