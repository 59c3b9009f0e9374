"""A schedule's objectives, and the limits that it breaks."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from overhaul.problems.model.limits import breaches
from overhaul.problems.model.model import OBJECTIVES, Model, model_of
from overhaul.problems.model.schedule import Schedule, Visits, make_schedule
from overhaul.problems.model.totals import (
    availability,
    failure_totals,
    objective_totals,
    planned_totals,
    volume_total,
    wear_totals,
)
from overhaul.problems.model.trajectory import Trajectory, trajectories
from overhaul.problems.schema import Problem


@dataclass(frozen=True)
class Evaluation:
    money: float
    time: float
    eco: float
    peak_rate: float
    failures: float
    broken_limits: tuple[str, ...] = ()
    standard_error: dict[str, float] | None = None  # By objective, where a cascade was too large to sum exactly.
    planned_money: float = 0.0  # This and `failure_money` are the two parts of money, without wear.
    failure_money: float = 0.0
    wear_left: float = 0.0  # Money, discounted from the horizon. It is a part of `money` under `charge_wear`.
    damaged: float = 0.0  # Expected dependents damaged.
    availability: float | None = None  # It needs `usage_per_year`.
    resources: dict[str, float] | None = field(
        default=None, hash=False
    )  # Each one's expected volume, over visits and failures.

    @property
    def objectives(self) -> tuple[float, float, float]:
        return self.money, self.time, self.eco


def evaluate(problem: Problem, schedule: Visits) -> Evaluation:
    """What a schedule costs, and which limits it breaks.

    Args:
        problem: From `load`.
        schedule: Visits on the grid or off it: pairs of a usage and names, or mappings with `at` and `scope`.
    """
    return evaluate_all(problem, [make_schedule(problem, schedule)])[0]


def evaluate_all(problem: Problem, schedules: Sequence[Schedule]) -> list[Evaluation]:
    model = model_of(problem)
    return [summarise(model, trajectory) for trajectory in trajectories(model, schedules)]


def summarise(model: Model, trajectory: Trajectory) -> Evaluation:
    money, time, eco = objective_totals(model, trajectory).tolist()
    error = np.hypot.reduce(failure_totals(trajectory, model.failure_cost_error), axis=0)
    return Evaluation(
        money=money,
        time=time,
        eco=eco,
        peak_rate=trajectory.peak_rate,
        failures=float(trajectory.failures.sum()),
        broken_limits=tuple(dict.fromkeys(breach.limit for breach in breaches(model, trajectory))),
        standard_error=dict(zip(OBJECTIVES, error.tolist(), strict=True)) if error.any() else None,
        planned_money=float(planned_totals(model, trajectory)[:, 0].sum()),
        failure_money=float(failure_totals(trajectory, model.failure_cost)[:, 0].sum()),
        wear_left=float(wear_totals(model, trajectory)[:, 0].sum()),
        damaged=float((model.damaged * trajectory.failures).sum()),
        availability=availability(model, trajectory),
        resources={
            row.name: volume_total(model, index).of(trajectory) for index, row in enumerate(model.problem.resources)
        }
        or None,
    )
