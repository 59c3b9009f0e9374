"""Fronts for tests of the outputs, built from the best known schedules so that no search need run."""

import json
from dataclasses import replace
from itertools import pairwise

import moocore

from overhaul.optimizer.options import Options
from overhaul.optimizer.outcome import Bound, Milestone, Run
from overhaul.problems.evaluation import evaluate_all
from overhaul.problems.model import OBJECTIVES
from overhaul.problems.schedule import cyclic_schedule, make_schedule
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


def _padded(front, size):
    horizon, cuts = front.problem.settings.horizon, size // (len(front) - 1) + 1
    schedules = [
        (*(visit for visit in one.schedule if visit.at >= at), *(visit for visit in other.schedule if visit.at < at))
        for one, other in pairwise(front)
        for at in (horizon * cut / cuts for cut in range(cuts))
    ][:size]
    found = sorted(
        zip(schedules, evaluate_all(front.problem, [tuple(sorted(s)) for s in schedules]), strict=True),
        key=lambda p: p[1].objectives,
    )
    return replace(front, plans=tuple(Plan(k, tuple(sorted(s)), e) for k, (s, e) in enumerate(found, 1)))
