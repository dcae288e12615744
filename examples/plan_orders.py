"""Print a search's winning orders as lines for a study's `set`, to the metre and the second.

python examples/plan_orders.py results/plan
"""

import json
import sys
from pathlib import Path

import pickett


def winning_orders(folder: Path) -> dict[str, int | list[int]]:
    best = json.loads((folder / "search.json").read_text())["best"]
    lines: dict[str, int | list[int]] = {}
    for unit in pickett.load_scenario(folder / "best.yaml").units:
        orders = f"units.{unit.name}.orders"
        for number, order in enumerate(unit.orders):
            if f"{orders}.{number}.wait.until" in best:
                lines[f"{orders}.{number}.wait.until"] = round(order.wait.until)
            if f"{orders}.{number}.march.to.x" in best:
                goal = [round(metres) for metres in order.march.to]
                # A search turns the unit to its new goal, but `set` does not.
                if unit.orders[number - 1].face:
                    lines[f"{orders}.{number - 1}.face.toward"] = goal
                lines[f"{orders}.{number}.march.to"] = goal
    if "alarm" in best:
        lines["units.defender.orders.0.wait.enemy_within"] = round(best["alarm"])
    return lines


if __name__ == "__main__":
    for path, value in winning_orders(Path(sys.argv[1])).items():
        print(f"  {path}: {value}")
