"""The same steps for one machine and for a fleet, so that callers need not tell them apart."""

from typing import Any

from overhaul.errors import Fault, InputError
from overhaul.problems import model
from overhaul.problems.fleet import FleetSchedule, FleetVisits, evaluate_fleet, fleet_of, make_fleet_schedule
from overhaul.problems.model import Evaluation, Model, Schedule, make_schedule, model_of
from overhaul.problems.schema import Problem
from overhaul.translation import in_problems_language, translatable

AnySchedule = Schedule | FleetSchedule
AnyVisits = model.Visits | FleetVisits
NO_CYCLES = translatable("cyclic plans are searched for one machine only. Leave out --cyclic for a fleet.")


@in_problems_language
def evaluate(problem: Problem, schedule: AnyVisits) -> Evaluation:
    """What a schedule costs, and which limits it breaks.

    Args:
        problem: From `load`.
        schedule: Visits on the grid or off it: pairs of a usage and names, or mappings with `at` and `scope`.
            For a fleet, a mapping from each unit's name to its visits, or mappings that also have `unit`.
    """
    return evaluate_checked(problem, checked_schedule(problem, schedule))


def checked_schedule(problem: Problem, visits: Any) -> AnySchedule:
    return make_fleet_schedule(fleet_of(problem), visits) if problem.units else make_schedule(problem, visits)


def evaluate_checked(problem: Problem, schedule: AnySchedule) -> Evaluation:
    if isinstance(schedule, dict):
        return evaluate_fleet(fleet_of(problem), [schedule])[0]
    return model.evaluate_all(problem, [schedule])[0]


def machine_models(problem: Problem) -> list[Model]:
    """Each unit's model, or the one machine's."""
    return [unit.model for unit in fleet_of(problem).units] if problem.units else [model_of(problem)]


def machine_schedules(problem: Problem, schedule: AnySchedule) -> list[tuple[Model, Schedule]]:
    own = schedule.values() if isinstance(schedule, dict) else [schedule]
    return list(zip(machine_models(problem), own, strict=True))


def refuse_fleet(problem: Problem, message: str) -> None:
    if problem.units:
        raise InputError(Fault(message, table="units"))
