"""All of a scenario's warnings, those that need its ground included."""

from pickett.files.problems import Document
from pickett.scenario.schema import Scenario
from pickett.scenario.warnings import warnings_for
from pickett.terrain.ground import build_ground
from pickett.terrain.routes import barred_routes


def inspect(scenario: Scenario, document: Document | None = None) -> list[str]:
    """Check the ground's files, and return the scenario's warnings."""
    of_ground: list[str] = []
    going = build_ground(scenario, of_ground).going if scenario.terrain else None
    routes = () if going is None else barred_routes(scenario, going)
    return of_ground + warnings_for(scenario, document, routes)
