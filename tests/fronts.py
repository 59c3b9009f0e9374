"""Fronts for tests of the outputs, built from the best known schedules so that no search need run."""

import json
from dataclasses import replace
from itertools import pairwise

import moocore

from overhaul.optimizer.options import Options
from overhaul.optimizer.outcome import Bound, Milestone, Run
from overhaul.problems.model import OBJECTIVES, Evaluation, cyclic_schedule, evaluate_all, make_schedule
from overhaul.problems.schema import Level, Problem
from overhaul.results.front import Front, Plan
from tests.support import PROBLEMS, problem_data


def front_of(problem, schedules, levels=None):
    """The front of those schedules that no other dominates. They need not keep the problem's limits."""
    schedules = [make_schedule(problem, schedule) for schedule in schedules]
    evaluations = evaluate_all(problem, schedules)
    kept = moocore.is_nondominated([evaluation.objectives for evaluation in evaluations]).nonzero()[0]
    order = sorted(kept, key=lambda k: evaluations[k].objectives)
    plans = tuple(
        Plan(number, schedules[k], evaluations[k], levels[k] if levels else ()) for number, k in enumerate(order, 1)
    )
    best = [min(values) for values in zip(*(plan.evaluation.objectives for plan in plans), strict=True)]
    history = tuple(Milestone(g, *(value * (1 + (5 - g) / 50) for value in best), g / 5) for g in range(1, 6))
    return Front(problem, plans, Run(Options(generations=5, cyclic=bool(levels)), 5, "generations", history))


def best_front(name="de1", *, size=None, rename=None, settings=None, **tables):
    """The front of benchmarks/problems/NAME.best.json.

    `rename` maps old element names to new, `settings` and `tables` (such as `current=`, `note=`) change the problem,
    and `size` pads the front with blends of its schedules, dominated ones included, to test at full size.
    """
    text = json.dumps([problem_data(name), json.loads((PROBLEMS / f"{name}.best.json").read_text(encoding="utf-8"))])
    for old, new in (rename or {}).items():
        text = text.replace(json.dumps(old), json.dumps(new))
    data, best = json.loads(text)
    problem = Problem.model_validate(data | {"settings": data["settings"] | (settings or {})} | tables)
    front = front_of(problem, [entry["schedule"] for entry in best])
    return _padded(front, size) if size else front


def cyclic_front(name="de1", *, intervals=(100, 150, 200, 300), **changes):
    """Two-level cycles, measured against `best_front`: half the elements at each visit, the rest at every fourth."""
    free = best_front(name, **changes)
    names = free.problem.names
    levels = [
        (Level(level="L1", every=every, elements=names[::2]), Level(level="L2", every=4 * every, elements=names[1::2]))
        for every in intervals
    ]
    front = front_of(free.problem, [cyclic_schedule(free.problem, cycle) for cycle in levels], levels)
    return replace(front, free_points=tuple(plan.evaluation.objectives for plan in free))


def with_bounds(front, gaps=(0.008, 0.02, None)):
    """The front with made-up bounds that lie the given shares below its best values; None for no bound."""
    bounds = []
    for objective, gap in zip(OBJECTIVES, gaps, strict=True):
        best = min(getattr(plan.evaluation, objective) for plan in front)
        note = "the solver found none in the time given" if gap is None else ""
        bounds.append(Bound(objective, best, None if gap is None else best * (1 - gap), note))
    return replace(front, bounds=tuple(bounds))


def front_at(*points, **problem):
    """A front with made-up (money, time, eco) or (money, time, eco, peak rate), whose schedules have no visit."""
    plans = (Plan(k, (), Evaluation(*(*point, 0)[:4], failures=0)) for k, point in enumerate(points, 1))
    return Front(pump(**problem), tuple(plans), Run(Options(), 1, "converged"))


def pump(*, settings=None, **tables):
    """Small enough to work out by hand. Only the seal fails: 0.0001·a² times between repairs a apart, at 500 each."""
    return Problem.model_validate(
        {
            "name": "Pump",
            "settings": {"unit": "h", "currency": "EUR", "horizon": 300, "step": 50, "labour_rate": 10}
            | (settings or {}),
            "elements": [
                {
                    "name": "Seal",
                    "law": "weibull",
                    "shape": 2,
                    "scale": 100,
                    "cost": 20,
                    "hours": 1,
                    "failure_cost": 310,
                },
                {"name": "Bearing", "law": "exponential", "rate": 0, "cost": 50, "hours": 2, "crew": 2, "eco": 1},
            ],
            "operations": [
                {"name": "Drain", "elements": "*", "cost": 90, "hours": 3, "crew": 2, "resources": {"Water": 100}},
                {"name": "Wash", "elements": "*", "shared": False, "cost": 5, "hours": 0.5, "resources": {"Water": 10}},
            ],
            "resources": [{"name": "Water", "unit": "l", "price": 0.1}],
        }
        | tables
    )


def _padded(front, size):
    horizon, cuts = front.problem.settings.horizon, size // (len(front) - 1) + 1
    schedules = [
        (*(visit for visit in early.schedule if visit.at < at), *(visit for visit in late.schedule if visit.at >= at))
        for late, early in pairwise(front)
        for at in (horizon * cut / cuts for cut in range(cuts))
    ][:size]
    found = sorted(zip(schedules, evaluate_all(front.problem, schedules), strict=True), key=lambda p: p[1].objectives)
    return replace(front, plans=tuple(Plan(number, *pair) for number, pair in enumerate(found, 1)))
