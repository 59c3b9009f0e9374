"""A schedule's objectives, and the limits that it breaks."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from overhaul.arrays import Floats
from overhaul.errors import InputError
from overhaul.problems.model.grid import SLACK
from overhaul.problems.model.model import OBJECTIVES, Model, model_of
from overhaul.problems.model.schedule import Schedule, Visits, make_schedule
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

    @property
    def objectives(self) -> tuple[float, float, float]:
        return self.money, self.time, self.eco


class Breach(NamedTuple):
    limit: str
    value: float
    allowed: float


def evaluate(problem: Problem, schedule: Visits) -> Evaluation:
    """What a schedule costs. It is any sequence of (usage, element names), on the grid or off it."""
    return evaluate_all(problem, [make_schedule(problem, schedule)])[0]


def evaluate_all(problem: Problem, schedules: Sequence[Schedule]) -> list[Evaluation]:
    model = model_of(problem)
    return [summarise(model, trajectory) for trajectory in trajectories(model, schedules)]


def planned_totals(model: Model, trajectory: Trajectory) -> Floats:
    """[visit, objective], with money discounted."""
    totals = trajectory.visit_cost.copy()
    totals[:, 0] *= model.discount(trajectory.visits_at)
    return totals


def failure_totals(trajectory: Trajectory, cost_of_one: Floats) -> Floats:
    """[element, objective] over the horizon, with money discounted."""
    return cost_of_one * np.column_stack([trajectory.discounted_failures, trajectory.failures, trajectory.failures])


def summarise(model: Model, trajectory: Trajectory) -> Evaluation:
    money, time, eco = _objectives(model, trajectory).tolist()
    error = np.hypot.reduce(failure_totals(trajectory, model.failure_cost_error), axis=0)
    return Evaluation(
        money=money,
        time=time,
        eco=eco,
        peak_rate=_peak_rate(trajectory),
        failures=float(trajectory.failures.sum()),
        broken_limits=tuple(breach.limit for breach in breaches(model, trajectory)),
        standard_error=dict(zip(OBJECTIVES, error.tolist(), strict=True)) if error.any() else None,
    )


def breaches(model: Model, trajectory: Trajectory) -> Iterator[Breach]:
    settings = model.settings
    values = {
        "max_failure_rate": _peak_rate(trajectory),
        "max_visit_time": float(trajectory.visit_cost[:, 1].max(initial=0)),
        **{
            f"max_{name}": value
            for name, value in zip(OBJECTIVES, _objectives(model, trajectory).tolist(), strict=True)
        },
    }
    for limit, value in values.items():
        if (allowed := getattr(settings, limit)) is not None and value > allowed * SLACK:
            yield Breach(limit, value, allowed)

    shortest = float(np.diff(trajectory.visits_at, prepend=0).min(initial=np.inf))
    if shortest * SLACK < settings.min_interval:
        yield Breach("min_interval", shortest, settings.min_interval)

    for index, ageing in enumerate(model.ageing):
        if (allowed := ageing.element.max_interval) is not None:
            repairs = np.concatenate([[0], trajectory.visits_at[trajectory.scopes[:, index]], [settings.horizon]])
            late = repairs[1:] > ageing.due(repairs[:-1]) * SLACK
            if late.any():
                intervals = np.diff(repairs[1:], prepend=-ageing.since_repair)
                yield Breach(f"max_interval of {ageing.element.name}", float(intervals[late].max()), allowed)


def _objectives(model: Model, trajectory: Trajectory) -> Floats:
    with np.errstate(over="ignore", invalid="ignore"):
        totals = planned_totals(model, trajectory).sum(axis=0) + failure_totals(trajectory, model.failure_cost).sum(
            axis=0
        )
    if not np.isfinite(totals).all():
        raise InputError("the costs are too large to compute. Are the laws and the horizon in one unit?")
    return totals


def _peak_rate(trajectory: Trajectory) -> float:
    return float(max(trajectory.start_rate.max(), trajectory.end_rate.max()))
