"""Every claim of the proof, against all the schedules of small problems."""

import numpy as np
import pytest

from benchmarks import highs_alone
from overhaul.errors import InfeasibleError
from overhaul.optimizer.proof import infeasibility
from overhaul.optimizer.proof.bounds import lower_bounds
from overhaul.optimizer.proof.branching import quick_bound
from overhaul.optimizer.proof.clock import Clock
from overhaul.optimizer.proof.hazards import tabulate
from overhaul.optimizer.proof.infeasibility import explain, refuse_if_impossible
from overhaul.optimizer.proof.relaxation import relax
from overhaul.problems.model.evaluation import evaluate
from overhaul.problems.model.model import model_of
from overhaul.problems.model.rate_floor import rate_floor
from tests.optimizer.proof.small_problems import enumerated, feasible

SEEDS = range(36)


def least(seed):
    return np.min([result.objectives for _, result in feasible(seed)], axis=0)


def test_the_problems_hold_both_verdicts_and_break_every_limit():
    assert 8 <= sum(bool(feasible(seed)) for seed in SEEDS) <= len(SEEDS) - 8
    broken = {limit.split()[0] for seed in SEEDS for _, result in enumerated(seed)[1] for limit in result.broken_limits}
    assert len(broken) == 7


@pytest.mark.parametrize("seed", SEEDS)
def test_the_verdict_is_the_true_one(seed, monkeypatch):
    monkeypatch.setattr(infeasibility, "_PROOF_SECONDS", 600)  # However slow the machine, the proof is to finish.
    problem, everything = enumerated(seed)
    model = model_of(problem)
    if not feasible(seed):
        nearest, _ = min(everything, key=lambda pair: len(pair[1].broken_limits))
        assert explain(model, nearest, cyclic=False).proven
        return

    refuse_if_impossible(model)
    for schedule in {
        result.broken_limits: schedule for schedule, result in everything if result.broken_limits
    }.values():
        assert not explain(model, schedule, cyclic=False).proven
    # Given the worst schedules as the best, nothing but the proof itself keeps a bound under the true optimum.
    worst = [max(feasible(seed), key=lambda pair: pair[1].objectives[k])[0] for k in range(3)]
    bounds = [bound.bound for bound in lower_bounds(model, worst, 600, jobs=1, should_stop=lambda: False)]
    assert (bounds <= least(seed)).all()
    assert bounds == pytest.approx(least(seed), rel=1e-7)


def test_no_schedule_that_keeps_min_interval_is_under_the_rate_floor():
    for seed in SEEDS:
        problem, everything = enumerated(seed)
        lowest = min(result.peak_rate for _, result in everything if "min_interval" not in result.broken_limits)
        assert rate_floor(model_of(problem)) <= lowest * (1 + 1e-12)


@pytest.mark.parametrize("cells", [1, 30, np.inf])
def test_coarse_tables_never_overstate(cells):
    for seed in SEEDS:
        model = model_of(enumerated(seed)[0])
        hazards, points = tabulate(model, cells, Clock(np.inf)), model.grid.points
        s, step = np.triu_indices(model.grid.steps - 1)
        for row, wear in zip(hazards.row, model.wear, strict=False):
            failures = wear.cumulative(points[s], points[step + 1]) - wear.cumulative(points[s], points[step])
            load = wear.rate(points[s], points[step]) / (model.settings.max_failure_rate or np.inf)
            assert (hazards.failures[row[s] + step - s] <= failures * (1 + 1e-9) + 1e-15).all()
            assert (hazards.load[row[s] + step - s] <= load * (1 + 1e-9)).all()
        if feasible(seed):
            assert ([quick_bound(relax(model, hazards), k) for k in range(3)] <= least(seed)).all()


def test_some_problems_are_refused_at_once():
    refused = set()
    for seed in SEEDS:
        try:
            refuse_if_impossible(model_of(enumerated(seed)[0]))
        except InfeasibleError as error:
            refused.update(limit.split()[0] for limit in error.limits)
    assert {"max_failure_rate", "max_interval", "max_visit_time"} <= refused


def test_highs_alone_finds_the_optimum():
    for seed in SEEDS:
        problem, weights = enumerated(seed)[0], np.eye(3)[seed % 3]
        if problem.system is None:
            schedule = highs_alone.solve(problem, weights, 60)
            assert (schedule is not None) == bool(feasible(seed))
            if schedule is not None:
                assert weights @ evaluate(problem, schedule).objectives == pytest.approx(
                    weights @ least(seed), rel=1e-5
                )
