"""Every claim of the proof, against all the schedules of small problems."""

import numpy as np
import pytest

from benchmarks import highs_alone
from overhaul.errors import InfeasibleError
from overhaul.optimizer.proof import infeasibility
from overhaul.optimizer.proof.bounds import lower_bounds
from overhaul.optimizer.proof.branching import quick_bound
from overhaul.optimizer.proof.infeasibility import explain, refuse_if_impossible
from overhaul.optimizer.proof.relaxation import relax
from overhaul.problems.model import GridTables, evaluate, model_of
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
    tables = GridTables(model_of(problem))
    if not feasible(seed):
        nearest, _ = min(everything, key=lambda pair: len(pair[1].broken_limits))
        assert explain(tables, nearest, cyclic=False).proven
        return

    refuse_if_impossible(tables)
    for schedule in {
        result.broken_limits: schedule for schedule, result in everything if result.broken_limits
    }.values():
        assert not explain(tables, schedule, cyclic=False).proven
    # Given the worst schedules as the best, nothing but the proof itself keeps a bound under the true optimum.
    worst = [max(feasible(seed), key=lambda pair: pair[1].objectives[k])[0] for k in range(3)]
    bounds = [bound.bound for bound in lower_bounds(tables, worst, 600, jobs=1, should_stop=lambda: False)]
    assert (bounds <= least(seed)).all()
    assert bounds == pytest.approx(least(seed), rel=1e-7)


def test_no_schedule_that_keeps_min_interval_is_under_the_rate_floor():
    for seed in SEEDS:
        problem, everything = enumerated(seed)
        lowest = min(result.peak_rate for _, result in everything if "min_interval" not in result.broken_limits)
        assert rate_floor(model_of(problem)) <= lowest * (1 + 1e-12)


def test_quick_bounds_never_overstate():
    for seed in filter(feasible, SEEDS):
        relaxation = relax(GridTables(model_of(enumerated(seed)[0])))
        assert ([quick_bound(relaxation, k) for k in range(3)] <= least(seed)).all()


def test_some_problems_are_refused_at_once():
    refused = set()
    for seed in SEEDS:
        try:
            refuse_if_impossible(GridTables(model_of(enumerated(seed)[0])))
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
