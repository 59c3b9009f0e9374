"""The search for one machine's recommended plan: iterated local search for money, with today's figures as limits."""

from collections.abc import Sequence
from itertools import compress
from typing import Any, NamedTuple

import numpy as np

from overhaul.arrays import Floats
from overhaul.encodings.base import Encoding
from overhaul.optimizer.kernels.building import build_tables
from overhaul.optimizer.kernels.entry import Action
from overhaul.optimizer.outcome import Run
from overhaul.optimizer.search import Execution
from overhaul.optimizer.tasks import Found, Task, measured
from overhaul.optimizer.weights import scale_of, weights_for
from overhaul.optimizer.workers import local_workers
from overhaul.planning.freezing import keeping_frozen_days
from overhaul.problems.model import Evaluation, GridTables, Model, evaluate_all, grid_schedule, model_of
from overhaul.problems.model.limits import constraints_of
from overhaul.problems.model.limits.base import Budget, Constraints
from overhaul.problems.model.totals import failures_total, wear_total
from overhaul.results.advice import best_against, excesses
from overhaul.results.plan import OFF_FRONT, FrontData, Plan

# A round is about a quarter of a generation's work. Their number follows the run's generations and never the
# clock, so the same seed and generations give the same plan.
_CHAINS, _SLOTS = 4, 8
_GENERATIONS_A_ROUND, _LEAST_ROUNDS, _MOST_ROUNDS = 3, 3, 60
_MOST_EVALUATED = 24
_MONEY, _VIOLATION = 0, 3  # Columns of `Found.results`.


class Starts(NamedTuple):
    """What is taken over from the front's own search, whose tables can then be freed."""

    encoding: Encoding[Any]
    genomes: np.ndarray
    effort: int  # Of one task.


def off_front_plan(front: FrontData, starts: Starts, execution: Execution) -> Plan | None:
    """The recommended plan, if one is found that the front does not have."""
    if front.current is None:
        return None
    problem, today, encoding = front.problem, front.current.evaluation, starts.encoding
    found = _search(front, today, starts, execution)
    schedules = [grid_schedule(problem, depths) for depths in found.repairs]
    plans = [
        Plan(OFF_FRONT, schedule, evaluation, encoding.levels(*encoding.encode(array[None])))
        for array, schedule, evaluation in zip(found.arrays, schedules, evaluate_all(problem, schedules), strict=True)
    ]
    return best_off_front(front, today, plans)


def best_off_front(front: FrontData, today: Evaluation, plans: Sequence[Plan]) -> Plan | None:
    """The best of these plans, if it is no worse than today and the front has none as good."""
    allowed = compress(plans, keeping_frozen_days(front.problem, [plan.schedule for plan in plans]))
    best = best_against(today, [*front, *allowed])  # The evaluator has the last word.
    return best if best.number == OFF_FRONT and not excesses(best.evaluation, today) else None


def rounds_for(run: Run) -> int:
    if run.stopped_by == "interrupted":
        return 1
    return int(np.clip(run.generations // _GENERATIONS_A_ROUND, _LEAST_ROUNDS, _MOST_ROUNDS))


def money_weights(front: FrontData) -> Floats:
    return weights_for(np.eye(3)[_MONEY], scale_of(np.array([plan.evaluation.objectives for plan in front])))


def within_todays_peak(model: Model, today: Evaluation) -> Constraints:
    constraints = constraints_of(model)
    if today.peak_rate < constraints.max_rate:
        constraints.max_rate, constraints.first_capped = today.peak_rate, 0
    return constraints


def no_worse_than(model: Model, today: Evaluation) -> Constraints:
    """The problem's own limits, and today's figures."""
    constraints = within_todays_peak(model, today)
    constraints.budgets = np.minimum(constraints.budgets, today.objectives)
    constraints.other_budgets += [
        Budget("failures", failures_total(model), today.failures),
        Budget("wear_left", wear_total(model), today.wear_left),
    ]
    return constraints


def _search(front: FrontData, today: Evaluation, starts: Starts, execution: Execution) -> Found:
    """The best few schedules that were met, by the tables."""
    encoding, genomes, effort = starts
    model, random = model_of(front.problem), np.random.default_rng([front.run.options.seed, 2**32])
    tables = build_tables(GridTables(model, no_worse_than(model, today)))
    known = encoding.sample(2 if front.problem.previous else 1, random)  # Today's practice, and the previous plan.
    arrays = encoding.decode([*known, *genomes])
    best = _best([measured(tables, arrays, encoding.max_levels)])
    chains = [*(best.arrays[index % len(best.arrays)] for index in range(_CHAINS - 1)), arrays[0]]
    weights = money_weights(front)
    with local_workers(tables, execution.jobs) as workers:
        for _ in range(rounds_for(front.run)):
            found = workers(
                [
                    Task(Action.IMPROVE, start[None], _SLOTS, encoding.max_levels, weights, seed=seed, effort=effort)
                    for start, seed in zip(chains, random.integers(2**31, size=_CHAINS).tolist(), strict=True)
                ]
            )
            best = _best([best, *found])
            # One chain goes on from the best so far. The others keep to their own, which may lead elsewhere.
            chains = [best.arrays[0], *(each.arrays[0] for each in found[1:])]
    return best


def _best(parts: list[Found]) -> Found:
    """The different schedules with the least violation, and then the least money."""
    columns: list[Any] = [np.concatenate(own) for own in zip(*parts, strict=True)]
    found = Found(*columns)
    order = np.unique(found.results[:, [_VIOLATION, _MONEY, 1, 2]], axis=0, return_index=True)[1][:_MOST_EVALUATED]
    return Found(*[column[order] for column in columns])
