"""Every claim of the proof under the rules of format 2, against all the schedules of small problems."""

import random

import numpy as np
import pytest

from overhaul.optimizer.proof import infeasibility
from overhaul.optimizer.proof.bounds import lower_bounds
from overhaul.optimizer.proof.branching import quick_bound
from overhaul.optimizer.proof.decisions import undecided
from overhaul.optimizer.proof.infeasibility import explain, obstacles
from overhaul.optimizer.proof.lagrangian import maximise_bound
from overhaul.optimizer.proof.paths import BARRED
from overhaul.optimizer.proof.prices import first_prices, goal_of, scratch_for
from overhaul.optimizer.proof.relaxation import relax
from overhaul.problems.model import GridTables, evaluate_all, grid_schedule, model_of
from overhaul.problems.model.rate_floor import rate_floor
from overhaul.problems.schema import Problem
from tests.optimizer.proof.small_problems import enumerated_depot
from tests.problems.random_depots import random_depot


def check_every_claim(problem, everything):
    """Returns the obstacles found at once."""
    tables, found = GridTables(model_of(problem)), obstacles(GridTables(model_of(problem)))
    feasible = [(schedule, result) for schedule, result in everything if not result.broken_limits]
    kept = [result for _, result in everything if not {"min_interval", "closed"} & set(result.broken_limits)]
    assert rate_floor(tables.model) <= min(result.peak_rate for result in kept) * (1 + 1e-12)
    if not feasible:
        nearest, _ = min(everything, key=lambda pair: len(pair[1].broken_limits))
        assert explain(tables, nearest, cyclic=False).proven
        return found

    assert not found
    attempts = {result.broken_limits: schedule for schedule, result in everything if result.broken_limits}
    for schedule in list(attempts.values())[:2]:
        assert not explain(tables, schedule, cyclic=False).proven
    least = np.min([result.objectives for _, result in feasible], axis=0)
    assert ([quick_bound(relax(tables), k) for k in range(3)] <= least).all()
    # Given the worst schedules as the best, nothing but the proof itself keeps a bound under the true optimum.
    worst = [max(feasible, key=lambda pair: pair[1].objectives[k])[0] for k in range(3)]
    bounds = [bound.bound for bound in lower_bounds(tables, worst, 600, jobs=1, should_stop=lambda: False)]
    assert (bounds <= least).all()
    assert bounds == pytest.approx(least, rel=1e-7)
    return found


@pytest.mark.parametrize("seed", range(16))
def test_bounds_and_verdicts_are_the_true_ones(seed, monkeypatch):
    monkeypatch.setattr(infeasibility, "_PROOF_SECONDS", 600)  # However slow the machine, the proof is to finish.
    check_every_claim(*enumerated_depot(seed))


def one_element_on_a_long_grid(seed):
    """Its relaxation with repairs open at four points only, and every schedule that leaves."""
    draw, data = random.Random(seed), random_depot(seed, elements=1, steps=40)
    for row in data["elements"] + data["repairs"]:
        row |= {key: 5 * row[key] for key in ("max_interval", "max_days") if key in row}
    problem = Problem.model_validate(data | {"booked": [], "settings": data["settings"] | {"min_interval": 0}})
    model, points = model_of(problem), draw.sample(range(1, 40), 4)
    depths = np.zeros(((len(model.repairs) + 1) ** len(points), 1, 41), dtype=int)
    depths[:, 0, points] = list(np.ndindex(*[len(model.repairs) + 1] * len(points)))
    results = evaluate_all(problem, [grid_schedule(problem, each) for each in depths])
    relaxation = relax(GridTables(model))
    decided = undecided(relaxation)
    decided[:, np.setdiff1d(np.arange(40), points)] = BARRED
    money = [result.money for result in results if not result.broken_limits]
    return problem, relaxation, decided, min(money, default=np.inf)


def path_bound(relaxation, decided, rounding):
    prices = first_prices(relaxation, with_limits=False)
    prices.rounding[:] = rounding
    work = scratch_for(relaxation)
    return maximise_bound(relaxation, goal_of(relaxation, 0), decided, prices, np.ones(1), np.inf, work)


@pytest.mark.parametrize("seed", range(12))
def test_a_path_is_never_dearer_than_the_truth_however_its_births_are_rounded(seed):
    problem, relaxation, decided, least = one_element_on_a_long_grid(seed)
    bounds = [path_bound(relaxation, decided, rounding) for rounding in (1, 16, 1024, 2**20)]
    assert max(bounds) <= least * (1 + 1e-12)
    if problem.system is None and problem.elements[0].law != "lognormal":  # Past a hump, merged labels lose more.
        assert bounds[0] >= 0.98 * least
