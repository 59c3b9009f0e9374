"""Fleets for tests. All their figures are illustrative."""

import json
import random
from datetime import timedelta

import overhaul
from overhaul.optimizer.options import Options
from overhaul.optimizer.outcome import Run
from overhaul.problems.fleet import evaluate_fleet, fleet_of, make_fleet_schedule
from overhaul.results.plan import FleetPlan
from tests.problems.random_depots import START, random_depot
from tests.support import ROOT

FLEETS = ROOT / "benchmarks" / "problems" / "depot"


def small_fleet(settings=None, **tables):
    """Two units that run 1 and 2 a day, for 20 weeks. A repair of A holds a bay for two weeks, and one of B for one."""
    law = {"law": "weibull", "shape": 2, "scale": 100, "failure_cost": 75}
    return {
        "format": 2,
        "settings": {"start": "2027-11-01", "days": 140, "step_days": 7, "hours_per_day": 2} | (settings or {}),
        "elements": [
            law | {"name": "A", "cost": 25, "hours": 20, "crew": 2},
            law | {"name": "B", "cost": 5, "hours": 3},
        ],
        "units": [{"name": "U1", "usage_per_year": 365.25}, {"name": "U2", "usage_per_year": 730.5, "age": 50}],
    } | tables


def best_known_front(name, **fields):
    """The best known plans of a fleet in benchmarks/, as a front."""
    problem = overhaul.load(FLEETS / f"{name}.json")
    known = json.loads((FLEETS / f"{name}.best.json").read_text(encoding="utf-8"))
    return front_of(problem, [entry["plan"] for entry in known], **fields)


def front_of(problem, plans, **fields):
    fleet = fleet_of(problem)
    schedules = [make_fleet_schedule(fleet, plan) for plan in plans]
    found = {e.objectives: (s, e) for s, e in zip(schedules, evaluate_fleet(fleet, schedules), strict=True)}
    numbered = tuple(FleetPlan(number, *found[key]) for number, key in enumerate(sorted(found), start=1))
    return overhaul.Front(problem, numbered, Run(Options(), 1, "generations"), **fields)


def random_fleet(seed, units=4):
    """Mixed types, with every rule of a single machine and every limit of a depot."""
    draw, data = random.Random(seed), random_depot(seed, elements=4)
    settings = {key: value for key, value in data["settings"].items() if key not in ("horizon", "step")}
    settings |= {"days": draw.choice([420, 400]), "step_days": draw.choice([28, 30.5]), "hours_per_day": 0.3}
    limits = {"bays": 2, "min_in_service": 1, "monthly_labour": 60, "yearly_budget": 300, "max_visits": 3}
    limits |= {"max_money": 3000, "max_failures": 25, "min_availability": 0.7, "max_failure_rate": 0.3}
    settings |= {key: value for key, value in limits.items() if draw.random() < 0.5}
    names = [element["name"] for element in data["elements"]]
    rows = [_unit(draw, f"U{number}", names) for number in range(units)]
    if all("usage_per_year" in row for row in rows):
        del settings["usage_per_year"]
    owners = {name: name for name in names} | {repair["name"]: repair["element"] for repair in data["repairs"]}

    def of_some_unit(row, repairs):
        able = [unit["name"] for unit in rows if {owners[r] for r in repairs} <= set(unit.get("elements", names))]
        return row | ({"unit": draw.choice(able)} if able and draw.random() < 0.6 else {})

    first = START + timedelta(draw.randint(0, 300))
    span = {"from": first.isoformat(), "to": (first + timedelta(90)).isoformat(), "yearly": draw.random() < 0.5}
    return data | {
        "settings": settings,
        "elements": [element | {"age": 0} for element in data["elements"]],
        "resources": [data["resources"][0] | {"max": draw.choice([100, 1e6])}, data["resources"][1]],
        "units": rows,
        "capacity": [span | {"bays": 3}, span | draw.choice([{"bays": 1}, {"min_in_service": 3}])][
            : draw.randint(0, 2)
        ],
        "history": [of_some_unit(row, [row["repair"]]) for row in data["history"]],
        "closed": [of_some_unit(row, row.get("except", [])) for row in data["closed"]],
        "booked": [of_some_unit(row, row["scope"]) for row in data["booked"]],
    }


def _unit(draw, name, elements):
    own = {"usage_per_year": draw.uniform(80, 125), "max_failure_rate": 0.2, "cycle_position": 21}
    own |= {"elements": sorted(draw.sample(elements, draw.randint(2, 3)))}
    kept = {key: value for key, value in own.items() if draw.random() < (0.8 if key == "usage_per_year" else 0.5)}
    return {"name": name, "age": draw.choice([50, 70])} | kept
