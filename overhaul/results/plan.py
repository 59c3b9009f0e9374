"""A plan, and the plans of a front, as data."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

from overhaul.optimizer.outcome import Bound, Run, Triple
from overhaul.problems.evaluating import AnySchedule, evaluate_checked
from overhaul.problems.fleet import FleetSchedule, current_fleet_schedule, fleet_of
from overhaul.problems.model import OBJECTIVES, Evaluation, Schedule, Visit, current_schedule
from overhaul.problems.schema import Level, Problem
from overhaul.results.labels import visits_text
from overhaul.tables.numbers import readable

OFF_FRONT = -1  # The number of a recommended plan that is not on the front. Any other such plan has 0.


@dataclass(frozen=True, repr=False)
class Plan:
    """A schedule of the front, with what it costs. A cyclic one also has its levels."""

    number: int
    schedule: Schedule
    evaluation: Evaluation
    levels: tuple[Level, ...] = ()

    @property
    def visits(self) -> tuple[Visit, ...]:
        """All its visits. A fleet's go unit by unit."""
        return self.schedule

    def __repr__(self) -> str:
        values = ", ".join(f"{name} {readable(getattr(self.evaluation, name))}" for name in OBJECTIVES)
        return f"<Plan {self.number}: {visits_text(len(self.visits))}, {values}>"


@dataclass(frozen=True, repr=False)
class FleetPlan(Plan):
    """A plan for a whole fleet. Its schedule maps each unit's name to that unit's visits."""

    schedule: FleetSchedule  # type: ignore[assignment]

    @property
    def visits(self) -> tuple[Visit, ...]:
        return tuple(visit for own in self.schedule.values() for visit in own)


@dataclass(frozen=True, repr=False)
class FrontData:
    """What a `Front` holds, and all that selection and the writers need of it."""

    problem: Problem
    plans: tuple[Plan, ...]
    run: Run
    bounds: tuple[Bound, ...] = ()
    free_points: tuple[Triple, ...] = ()  # For a cyclic front: the free front that it is measured against.
    # For a fleet whose bays are limited: by how much the best value of each objective fell with one more bay.
    bay_saving: Triple | None = None
    off_front: Plan | None = None  # The recommended plan, where it is none of `plans`.

    def __len__(self) -> int:
        return len(self.plans)

    def __getitem__(self, index: int) -> Plan:
        return self.plans[index]

    def __iter__(self) -> Iterator[Plan]:
        return iter(self.plans)

    def __repr__(self) -> str:
        name = f" for {self.problem.name!r}" if self.problem.name else ""
        return f"<Front of {len(self):,} schedule{'s' * (len(self) != 1)}{name}>"

    @cached_property
    def current(self) -> Plan | None:
        """Today's practice as a plan numbered 0, if the problem states it. It may break limits."""
        return current_plan(self.problem)


def unnumbered_plan(problem: Problem, schedule: AnySchedule, levels: tuple[Level, ...] = ()) -> Plan:
    """A plan that is on no front."""
    evaluation = evaluate_checked(problem, schedule)
    if isinstance(schedule, dict):
        return FleetPlan(0, schedule, evaluation, levels)
    return Plan(0, schedule, evaluation, levels)


def current_plan(problem: Problem) -> Plan | None:
    if not problem.current:
        return None
    schedule = current_fleet_schedule(fleet_of(problem)) if problem.units else current_schedule(problem)
    return unnumbered_plan(problem, schedule, problem.current)
