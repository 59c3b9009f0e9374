"""The Pareto front: the schedules among which no objective can gain unless another loses."""

from collections.abc import Iterator
from dataclasses import dataclass

from overhaul.optimizer.outcome import Bound, Run, Triple
from overhaul.problems.evaluation import Evaluation
from overhaul.problems.schedule import Schedule
from overhaul.problems.schema import Level, Problem


@dataclass(frozen=True)
class Plan:
    """A schedule of the front, with what it costs. A cyclic one also has its levels."""

    number: int
    schedule: Schedule
    evaluation: Evaluation
    levels: tuple[Level, ...] = ()


@dataclass(frozen=True)
class Front:
    """Plans in order of money, numbered from 1."""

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
