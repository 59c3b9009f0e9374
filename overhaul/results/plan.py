"""A plan, and the plans of a front, as data."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

from overhaul.optimizer.outcome import Bound, Run, Triple
from overhaul.problems.model import OBJECTIVES, Evaluation, Schedule, current_schedule, evaluate_all
from overhaul.problems.schema import Level, Problem
from overhaul.results.labels import counted
from overhaul.tables.numbers import readable


@dataclass(frozen=True, repr=False)
class Plan:
    """A schedule of the front, with what it costs. A cyclic one also has its levels."""

    number: int
    schedule: Schedule
    evaluation: Evaluation
    levels: tuple[Level, ...] = ()

    def __repr__(self) -> str:
        values = ", ".join(f"{name} {readable(getattr(self.evaluation, name))}" for name in OBJECTIVES)
        return f"<Plan {self.number}: {counted(len(self.schedule), 'visit')}, {values}>"


@dataclass(frozen=True, repr=False)
class FrontData:
    """What a `Front` holds, and all that selection and the writers need of it."""

    problem: Problem
    plans: tuple[Plan, ...]
    run: Run
    bounds: tuple[Bound, ...] = ()
    free_points: tuple[Triple, ...] = ()  # For a cyclic front: the free front that it is measured against.

    def __len__(self) -> int:
        return len(self.plans)

    def __getitem__(self, index: int) -> Plan:
        return self.plans[index]

    def __iter__(self) -> Iterator[Plan]:
        return iter(self.plans)

    def __repr__(self) -> str:
        name = f" for {self.problem.name!r}" if self.problem.name else ""
        return f"<Front of {counted(len(self), 'schedule')}{name}>"

    @cached_property
    def current(self) -> Plan | None:
        """Today's practice as a plan numbered 0, if the problem states it. It may break limits."""
        return current_plan(self.problem)


def current_plan(problem: Problem) -> Plan | None:
    if not problem.current:
        return None
    schedule = current_schedule(problem)
    return Plan(0, schedule, evaluate_all(problem, [schedule])[0], problem.current)
