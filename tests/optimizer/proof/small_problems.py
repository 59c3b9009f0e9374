"""Seeded problems so small that the evaluator can try every schedule."""

import itertools
import math
import random
from functools import cache

import numpy as np

from overhaul.problems.model import evaluate_all, grid_schedule, model_of
from overhaul.problems.schema import Problem
from tests.problems.random_depots import random_depot, with_limits

LIMITS = ("max_failure_rate", "max_visit_time", "max_money", "max_time", "max_eco")


def law(draw, life):
    early = {"early_slope": 4 / life**2, "early_end": life / 2}
    return draw.choice(
        [
            {"law": "weibull", "shape": draw.choice([0.6, 1.5, 3, 6]), "scale": life},
            {"law": "weibull", "shape": 2.5, "scale": life},
            {"law": "gamma", "shape": 4, "scale": life / 4},
            {"law": "lognormal", "mu": math.log(life), "sigma": draw.choice([0.3, 1])},
            {"law": "bathtub", "rate": 0.1 / life, **early, "wear_start": life * 0.8, "wear_slope": 5 / life**2},
            {
                "law": "table",
                "ages": [k * life / 2 for k in range(6)],
                "rates": [draw.random() * 2 / life for _ in range(6)],
            },
        ]
    )


def element(draw, name, step, money, by_system):
    data = {"name": name, "cost": draw.uniform(0, 9) * money, "hours": draw.uniform(0, 5), "crew": draw.randint(1, 3)}
    data |= {"eco": draw.uniform(0, 5), "failure_cost": draw.uniform(0, 80) * money, "age_weight": draw.randint(1, 4)}
    data |= {"failure_hours": draw.uniform(0, 40), "failure_eco": draw.uniform(0, 40)}
    if draw.random() < 0.4:
        data |= {"age": 2 * step, "since_repair": draw.uniform(0, 2) * step}
    if draw.random() < 0.25:
        data["max_interval"] = draw.choice([1.5, 2, 3, 4]) * step
    if not by_system:
        data |= law(draw, draw.uniform(2, 5) * step)
    if not by_system and draw.random() < 0.1:
        return data | {"on_failure": "renewal"}
    return data | {"restoration": draw.choice([1, 1, 0.8, 0.4])}


def unlimited(draw):
    count, steps = draw.choice([(1, 9), (2, 5), (2, 5), (3, 4)])
    step, money, by_system = draw.choice([1e-4, 0.1, 7, 1e6]), draw.choice([1e-6, 1, 1e9]), draw.random() < 0.2
    names = list("ABC"[:count])
    settings = {
        "step": step,
        "horizon": (steps - draw.choice([0, 0.6])) * step,
        "min_interval": draw.choice([0, 0, 2]) * step,
        "time_measure": draw.choice(["serial", "parallel", "labour"]),
        "shift_model": "system" if by_system else "element",
        "labour_rate": money,
        "planned_downtime_cost": draw.choice([0, money]),
        "discount_rate": draw.choice([0, 0.3]),
        "usage_per_year": 2 * step,
    }
    return {
        "settings": settings,
        "elements": [element(draw, name, step, money, by_system) for name in names],
        "operations": [
            {"name": "Set-up", "elements": "*", "cost": 6 * money, "hours": 2, "eco": 3, "shared": draw.random() < 0.8},
            {"name": "Access", "elements": names[:2], "cost": 3 * money, "hours": 1, "crew": 2, "eco": 1},
        ],
        "dependencies": [{"primary": "A", "dependent": name, "probability": 0.5} for name in names[1:]],
        "system": law(draw, 2 * step) if by_system else None,
    }, (count, steps)


def every_schedule(problem):
    model = model_of(problem)
    at_a_point = list(itertools.product(*(range(len(own) + 1) for own in model.repairs.of_element)))
    return [
        grid_schedule(problem, np.pad(np.array(depths).T, [(0, 0), (1, 1)]))
        for depths in itertools.product(at_a_point, repeat=model.grid.steps - 1)
    ]


def small_depot(seed, most_schedules):
    """Data of format 2, on as many steps as the count of its schedules allows."""
    draw = random.Random(seed)
    elements, depths = draw.choice([(1, 3), (1, 3), (1, 2), (2, 2), (2, 3), (2, 1)])
    for steps in range(9, 1, -1):
        data = random_depot(seed, elements=elements, steps=steps, most_depths=depths)
        owners = [row["name"] for row in data["elements"]] + [row["element"] for row in data["repairs"]]
        if math.prod(owners.count(name) + 1 for name in set(owners)) ** (steps - 1) <= most_schedules:
            break
    for row in data["elements"]:
        if "law" in row and draw.random() < 0.3:  # Laws that fall, rise and fall again; and renewal.
            for key in (
                "shape",
                "scale",
                "mu",
                "sigma",
                "rate",
                "early_slope",
                "early_end",
                "wear_start",
                "wear_slope",
            ):
                row.pop(key, None)
            row |= law(draw, draw.uniform(20, 50))
            if draw.random() < 0.4:
                row["on_failure"] = "renewal"
                for repair in [row, *(each for each in data["repairs"] if each["element"] == row["name"])]:
                    repair["restoration"] = round(repair["restoration"])
    return data


@cache
def enumerated_depot(seed, most_schedules=300):
    """The same as `enumerated`, with every rule of format 2."""
    data = small_depot(seed, most_schedules)
    free = Problem.model_validate(data)
    schedules = every_schedule(free)
    everything = list(zip(schedules, evaluate_all(free, schedules), strict=True))
    schedule, result = random.Random(seed).choice(
        [pair for pair in everything if not pair[1].broken_limits] or everything
    )
    problem = Problem.model_validate(with_limits(data, result, len(schedule), seed))
    return problem, list(zip(schedules, evaluate_all(problem, schedules), strict=True))


@cache
def enumerated(seed):
    """A problem, and each of its schedules with its evaluation. Limits are set exactly at some schedule's figures."""
    draw = random.Random(seed)
    data, (count, steps) = unlimited(draw)
    free = Problem.model_validate(data)
    choices = np.array(list(itertools.product([False, True], repeat=count * (steps - 1)))).reshape(-1, count, steps - 1)
    schedules = [grid_schedule(free, np.pad(repairs, [(0, 0), (1, 1)])) for repairs in choices]
    sample = evaluate_all(free, draw.sample(schedules, 12))
    for limit, figure in zip(LIMITS, ("peak_rate", None, "money", "time", "eco"), strict=True):
        if draw.random() < 0.4:
            figures = sorted(getattr(result, figure) for result in sample) if figure else [4, 6, 9, 14]
            data["settings"][limit] = draw.choice(figures[:4]) * draw.choice([1, 1, 1, 0.85])
    problem = Problem.model_validate(data)
    return problem, list(zip(schedules, evaluate_all(problem, schedules), strict=True))


def feasible(seed):
    return [(schedule, result) for schedule, result in enumerated(seed)[1] if not result.broken_limits]
