"""The way in for evaluating a schedule, of one machine or of a fleet."""

from typing import Any, cast

from overhaul.problems import model
from overhaul.problems.fleet import FleetVisits, evaluate_fleet, fleet_of, make_fleet_schedule
from overhaul.problems.schema import Problem


def evaluate(problem: Problem, schedule: model.Visits | FleetVisits) -> model.Evaluation:
    """What a schedule costs, and which limits it breaks.

    Args:
        problem: From `load`.
        schedule: Visits on the grid or off it: pairs of a usage and names, or mappings with `at` and `scope`.
            For a fleet, a mapping from each unit's name to its visits, or mappings that also have `unit`.
    """
    visits = cast(Any, schedule)
    if not problem.units:
        return model.evaluate(problem, visits)
    fleet = fleet_of(problem)
    return evaluate_fleet(fleet, [make_fleet_schedule(fleet, visits)])[0]
