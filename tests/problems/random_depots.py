"""Seeded small problems of format 2, with every rule of a depot. All their figures are illustrative."""

import math
import random
from datetime import date, timedelta

START = date(2027, 11, 20)


def random_depot(seed, *, elements=3, steps=12, most_depths=3):
    """A problem's data, with no cap or budget. `steps` of 10 each take about a month."""
    draw = random.Random(seed)
    by_system, names = draw.random() < 0.15, [f"E{number}" for number in range(elements)]
    horizon = 10 * steps - draw.choice([0, 0, 6])
    data = {"format": 2, "settings": _settings(draw, horizon, by_system), "elements": [], "repairs": [], "history": []}
    for name in names:
        _add_element(draw, data, name, by_system, draw.randint(1, most_depths))
    repairs = names + [repair["name"] for repair in data["repairs"]]
    data["operations"] = [
        {"name": "Set-up", "elements": "*", "cost": 6, "hours": 2, "eco": 3, "resources": {"Water": 2}},
        {"name": "Access", "elements": draw.sample(repairs, min(3, len(repairs))), "cost": 3, "hours": 1, "crew": 2}
        | {"shared": draw.random() < 0.7, "resources": {"Water": 1, "Oil": 4}},
    ]
    data["resources"] = [{"name": "Water", "price": 0.5}, {"name": "Oil", "price": 0.1}]
    data["dependencies"] = [{"primary": names[0], "dependent": name, "probability": 0.4} for name in names[1:]]
    data["closed"] = [_closure(draw, horizon, repairs)] if draw.random() < 0.5 else []
    at = round(draw.uniform(0, horizon), 1)
    booking = {
        "at": draw.choice([at, _day(3 * at)]),
        "scope": draw.sample(repairs, draw.randint(1, min(2, len(repairs)))),
    }
    data["booked"] = [booking] if draw.random() < 0.35 else []
    data["current"] = [
        {"level": f"L{number}", "every": every, "elements": draw.sample(repairs, min(2, len(repairs)))}
        for number, every in enumerate([draw.choice([13, 15]), 40, 90])
    ]
    return data | ({"system": _law(draw)} if by_system else {})


def _day(days):
    return (START + timedelta(int(days))).isoformat()


def _settings(draw, horizon, by_system):
    settings = {"horizon": horizon, "step": 10, "start": START.isoformat(), "usage_per_year": 120, "labour_rate": 1}
    choices = {
        "time_measure": ["serial", "parallel", "labour"],
        "cycle": ["merged", "nested", "rolling"],
        "charge_wear": [True, False],
        "discount_rate": [0, 0.3],
        "planned_downtime_cost": [0, 1],
        "failure_downtime_cost": [0, 2],
        "hours_per_day": [24, 8],
        "min_interval": [None, None, None, 20],
        "handover": [None, 7],
        "grace_days": [None, None, 50],
        "cycle_position": [None, 33],
    }
    drawn = {name: value for name, values in choices.items() if (value := draw.choice(values)) is not None}
    return settings | drawn | ({"shift_model": "system"} if by_system else {})


def _law(draw):
    life = draw.uniform(25, 60)
    early = {"early_slope": 4 / life**2, "early_end": life / 2}
    return draw.choice(
        [
            {"law": "weibull", "shape": draw.choice([0.7, 1.5, 4]), "scale": life},
            {"law": "weibull", "shape": 2.5, "scale": life},
            {"law": "lognormal", "mu": math.log(life), "sigma": draw.choice([0.4, 1])},
            {"law": "bathtub", "rate": 0.1 / life, **early, "wear_start": life * 0.8, "wear_slope": 5 / life**2},
        ]
    )


def _repair(draw, restoration):
    size = 0.2 + restoration
    row = {"restoration": restoration, "crew": draw.randint(1, 3)}
    row |= {key: draw.uniform(0.3, 1) * most * size for key, most in (("cost", 12), ("hours", 5), ("eco", 5))}
    rules = [{"max_interval": draw.choice([25, 30, 50])}, {"max_days": 100}, {"max_interval": 40, "max_days": 110}]
    return row | (draw.choice(rules) if draw.random() < 0.3 else {})


def _add_element(draw, data, name, by_system, depths):
    age = draw.choice([0, 30, 45])
    element = _repair(draw, draw.choice([1, 1, 1, 0.6])) | {"name": name, "age": age, "age_weight": draw.randint(1, 3)}
    element |= {
        "failure_cost": draw.uniform(5, 80),
        "failure_hours": draw.uniform(0, 30),
        "failure_eco": draw.uniform(0, 30),
    }
    element |= {"ageing": draw.choice(["shift", "proportional"])} | ({"life": 35} if draw.random() < 0.3 else {})
    is_routine = "max_days" in element and draw.random() < 0.5
    data["elements"].append(element if by_system or is_routine else element | _law(draw))
    own = [f"{name} {kind}" for kind in ("service", "overhaul")[: depths - 1]]
    data["repairs"] += [
        _repair(draw, draw.choice([0, 0.3, 0.6, 0.8, 1])) | {"name": each, "element": name} for each in own
    ]
    for ago in draw.sample(range(1, age), draw.randint(0, 2)) if age else ():
        when = draw.choice([{"ago": ago}, {"date": _day(-3 * ago)}, {"ago": ago, "date": _day(-4 * ago)}])
        data["history"].append({"repair": draw.choice([name, *own])} | when)


def _closure(draw, horizon, repairs):
    first = draw.uniform(0, horizon - 15)
    dated = {"from": _day(3 * first), "to": _day(3 * first + 50), "yearly": draw.random() < 0.5}
    span = draw.choice([{"from": round(first), "to": round(first) + 15}, dated])
    return span | ({"except": draw.sample(repairs, 1)} if draw.random() < 0.5 else {})


def with_limits(data, evaluation, visits, seed):
    """Some caps and budgets, set at or near the figures of one schedule."""
    draw = random.Random(seed)
    figures = {f"max_{key}": getattr(evaluation, key) for key in ("money", "time", "eco", "failures")}
    figures |= {"max_failure_rate": evaluation.peak_rate, "max_visit_time": draw.choice([6, 9, 14])}
    limits = {name: value * draw.choice([1, 1.2, 0.9]) for name, value in figures.items()}
    limits |= {"max_visits": visits, "min_availability": max(evaluation.availability, 0)}
    chosen = {name: value for name, value in limits.items() if draw.random() < (0.5 if "rate" in name else 0.2)}
    water, oil = data["resources"]
    water = water | ({"max": evaluation.resources["Water"]} if draw.random() < 0.2 else {})
    return data | {"settings": data["settings"] | chosen, "resources": [water, oil]}
