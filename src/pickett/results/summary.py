"""What a study's `summary.json` holds."""

import json
from typing import Any

from pickett.results.design import Design
from pickett.results.measures import measure_summaries
from pickett.results.outcomes import Row
from pickett.results.shares import outcome_shares
from pickett.version import __version__


def study_summary(
    rows: list[Row], variant: str | None, design: Design, heading: dict[str, Any]
) -> dict[str, Any]:
    def distinct(column: str) -> list[Any]:
        return sorted({row[column] for row in rows})

    failures = [row for row in rows if row["status"] == "failed"]
    is_own = design.victory.attacker_wins or "closed" in design.measures
    return {
        "study": heading["study"],
        "variant": variant,
        "paper": heading["paper"],
        "planned": len(rows),
        "finished": len(rows) - len(failures),
        "failed": len(failures),
        "partial": bool(failures),
        "outcomes": outcome_shares([row["outcome"] for row in rows]),
        "never_closed": 0 if is_own else sum(row.get("closed") is False for row in rows),
        "measures": measure_summaries(design.measures, rows),
        "failures": [{key: row[key] for key in ("case", "reason", "command")} for row in failures],
        "sides": heading["sides"],
        "victory": design.victory.stated(),
        "variants": design.variants if variant is None else [],
        "provenance": {
            "pickett_version": __version__,
            **heading["provenance"],
            "design": design.design,
            "seed": design.seed,
            "numerics_version": rows[0].get("numerics_version", 1),
            "solver_hash": rows[0]["solver_hash"],
            "solver_seconds": sum(row.get("solver_seconds", 0.0) for row in rows),
            "versions": [json.loads(versions) for versions in distinct("versions")],
            **{column: distinct(column) for column in ("cpu", "ranks", "threads")},
        },
    }
