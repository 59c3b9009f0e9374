"""The benchmark fleets, and larger or smaller ones made from them. All are illustrative."""

import json
from pathlib import Path
from typing import Any

from overhaul.problems.schema import Problem

FLEETS = Path(__file__).parent / "problems" / "depot"


def fleet_data(name: str) -> dict[str, Any]:
    return json.loads((FLEETS / f"{name}.json").read_text(encoding="utf-8"))


def resized(units: int) -> dict[str, Any]:
    """`fleet-100` cut short or repeated, with its bays and its units in service in proportion."""
    data = fleet_data("fleet-100")
    copies = {f"U{number + 1:04}": data["units"][number % 100] for number in range(units)}
    history = [
        row | {"unit": name} for name, unit in copies.items() for row in data["history"] if row["unit"] == unit["name"]
    ]
    return data | {
        "name": f"fleet-{units}",
        "settings": data["settings"] | {"bays": -(-data["settings"]["bays"] * units // 100)},
        "units": [unit | {"name": name} for name, unit in copies.items()],
        "history": history,
        "capacity": [row | {"min_in_service": row["min_in_service"] * units // 100} for row in data["capacity"]],
    }


def resized_problem(units: int) -> Problem:
    return Problem.model_validate(resized(units))


if __name__ == "__main__":
    print(json.dumps(resized(1000)))
