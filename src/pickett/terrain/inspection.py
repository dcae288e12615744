"""All of a scenario's warnings, those that need its ground included."""

from pickett.files.problems import Document
from pickett.scenario.schema import Scenario
from pickett.scenario.warnings import warnings_for
from pickett.terrain.ground import build_ground
from pickett.terrain.routes import barred_routes


def inspect(scenario: Scenario, document: Document | None = None) -> list[str]:
    """Check the ground's files, and return the scenario's warnings."""
    routes = barred_routes(scenario, build_ground(scenario).going) if scenario.terrain else ()
    return warnings_for(scenario, document, routes)
