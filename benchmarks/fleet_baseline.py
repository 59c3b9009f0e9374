"""Two other ways to plan a fleet: each unit alone, with clashes then moved to the nearest free step; and HiGHS.

python -m benchmarks.fleet_baseline [FLEET ...]
"""

import json
import sys

import numpy as np

from benchmarks.fleets import FLEETS, fleet_data
from benchmarks.highs_fleet import FleetProgramme
from overhaul.arrays import Depths, Floats
from overhaul.optimizer.fleet.tables import Charges, FleetTables
from overhaul.problems.fleet import evaluate_fleet, fleet_of, grid_fleet_schedule
from overhaul.problems.model import Evaluation
from overhaul.problems.schema import Problem

_EFFORT = 5_000_000
_SECONDS = {"fleet-4": 10, "fleet-12": 30, "fleet-100": 120}  # Overhaul's for a front, and HiGHS's for each weighting.


def alone_then_moved(tables: FleetTables, weights: Floats) -> Evaluation:
    free, plans = tables.depot.room.copy(), []
    no_charges = Charges(*np.zeros((3, len(tables.capacity))))
    for unit, encoding in enumerate(tables.encodings):
        start = encoding.decode([encoding.current()])[0]
        alone = tables.replan(unit, start, weights * len(tables.encodings), no_charges, unit, _EFFORT)
        plans.append(_moved(tables, unit, alone.depths, free))
    return evaluate_fleet(tables.fleet, [grid_fleet_schedule(tables.fleet, plans)])[0]


def _moved(tables: FleetTables, unit: int, depths: Depths, free: np.ndarray) -> Depths:
    """Takes the bays that it uses out of `free`."""
    model, moved, earliest = tables.fleet.units[unit].model, np.zeros_like(depths), 1
    for point in np.flatnonzero(depths.any(axis=0)).tolist():
        work = model.costs.work(model.repairs.to_chosen(depths[:, point])[None])
        held = int(tables.depot.steps_held(model.costs.standing_hours(work))[0])
        fitting = [step for step in range(earliest, len(free)) if (free[step : step + held] > 0).all()]
        if fitting:
            step = min(fitting, key=lambda each: abs(each - point))
            moved[:, step], earliest = depths[:, point], step + held
            free[step : step + held] -= 1
    return moved


def _row(weightings: list[Floats], found: list[Evaluation | None]) -> str:
    pairs = [(weights, each) for weights, each in zip(weightings, found, strict=True) if each]
    regret = [100 * (weights @ each.objectives - 1) for weights, each in pairs]
    figures = f"{np.mean(regret):.2f} | {max(regret):.2f}" if regret else "no plan | "
    return f"{figures} | {sum(not each.broken_limits for _, each in pairs)} of {len(found)}"


def main(*names: str) -> None:
    print("| Fleet | Way | Mean regret, % | Worst, % | Plans that keep every limit |\n|---|---|---|---|---|")
    for name in names or _SECONDS:
        tables = FleetTables(fleet_of(Problem.model_validate(fleet_data(name))))
        known = json.loads((FLEETS / f"{name}.best.json").read_text(encoding="utf-8"))
        weightings = [np.divide(entry["weights"], entry["value"]) for entry in known]
        moved = _row(weightings, [alone_then_moved(tables, weights) for weights in weightings])
        print(f"| {name} | Alone, then moved | {moved} |", flush=True)
        programme, solved = FleetProgramme(tables.fleet), "not tried | | "
        if programme.is_tried:
            solved = _row(weightings, [programme.solve(weights, _SECONDS[name]) for weights in weightings])
        print(f"| {name} | HiGHS alone | {solved} |", flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
