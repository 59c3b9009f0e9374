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
def evaluate(problem: Problem, schedule: AnyVisits, *, with_dependents: bool = False) -> Evaluation:
    """What a schedule costs, and which limits it breaks.

    Args:
        problem: From `load`.
        schedule: Visits on the grid or off it: pairs of a usage and names, or mappings with `at` and `scope`.
            For a fleet, a mapping from each unit's name to its visits, or mappings that also have `unit`.
        with_dependents: Widen each scope to the elements that a failure of its own elements can damage.
    """
    checked = checked_schedule(problem, schedule)
    return evaluate_checked(problem, widened(problem, checked) if with_dependents else checked)


def widened(problem: Problem, schedule: AnySchedule) -> AnySchedule:
    """Each visit also does the own repair of its elements' dependents, unless it has a repair of them already."""
    machines = [_widened(model, own) for model, own in machine_schedules(problem, schedule)]
    return dict(zip(schedule, machines, strict=True)) if isinstance(schedule, dict) else machines[0]


def _widened(machine: Model, schedule: Schedule) -> Schedule:
    repairs, visits = machine.repairs, []
    for at, scope in schedule:
        own = {int(repairs.element[repairs.position[name]]) for name in scope}
        dependents = {dependent for element in own for dependent in machine.damage[element].chances} - own
        visits.append(model.Visit(at, repairs.scope([*scope, *(repairs.names[element] for element in dependents)])))
    return tuple(visits)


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
