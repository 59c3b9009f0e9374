"""A fleet's bounds and refusals, against all the plans of tiny fleets and against proven optima."""

import itertools
import json
import random

import numpy as np
import pytest

import overhaul
from overhaul.errors import InfeasibleError
from overhaul.optimizer.proof.clock import Clock
from overhaul.optimizer.proof.fleet.bay_line import BayLine
from overhaul.optimizer.proof.fleet.lagrangian import FleetLagrangian
from overhaul.optimizer.proof.fleet.obstacles import fleet_obstacles, refuse_fleet_if_impossible
from overhaul.optimizer.proof.fleet.relaxation import relax_fleet
from overhaul.problems.fleet import evaluate_fleet, fleet_of
from overhaul.problems.model import OBJECTIVES
from overhaul.problems.schema import Problem
from tests.fleet.fleets import FLEETS, small_fleet
from tests.optimizer.proof.small_problems import every_schedule
from tests.problems.random_depots import random_depot


def fleet_from(data):
    return fleet_of(Problem.model_validate(data))


def bound_of(fleet, objective, known, sweeps=600):
    proof = FleetLagrangian(relax_fleet(fleet), objective, known)
    list(itertools.islice(proof.turns(Clock(3600)), sweeps * len(fleet.units)))
    return proof.bound


def tiny_fleet(seed):
    """Two units on a few steps, with a depot's limits so tight that they often bind."""
    draw = random.Random(seed)
    elements, depths, steps = draw.choice([(1, 1, 5), (1, 2, 4), (2, 1, 3)])
    data = random_depot(seed, elements=elements, steps=steps, most_depths=depths)
    settings = {key: value for key, value in data["settings"].items() if key not in ("horizon", "step", "min_interval")}
    settings |= {"days": 25 * steps, "step_days": 25, "hours_per_day": draw.choice([0.15, 0.25, 1])}
    limits = {"bays": 1, "monthly_labour": draw.uniform(5, 30), "yearly_budget": draw.uniform(30, 90), "max_visits": 2}
    limits |= {"max_eco": draw.uniform(30, 200), "max_failures": draw.uniform(2, 9), "min_in_service": 1}
    settings |= {key: value for key, value in limits.items() if draw.random() < (0.7 if key == "bays" else 0.25)}
    return data | {
        "settings": settings,
        "elements": [element | {"age": 0} for element in data["elements"]],
        "units": [{"name": "U1", "age": 50}, {"name": "U2", "age": 70, "usage_per_year": 100}],
        "capacity": [{"from": "2028-01-05", "to": "2028-01-20", "bays": 0}] * (draw.random() < 0.2),
        "booked": [row | {"unit": "U1"} for row in data["booked"]],
    }


def check_every_claim(fleet, sweeps):
    """Returns the obstacles found, and the bounds as shares of the optima."""
    plans = itertools.product(*(every_schedule(unit.problem) for unit in fleet.units))
    results = evaluate_fleet(fleet, [dict(zip(fleet.position, plan, strict=True)) for plan in plans])
    feasible, found = [result.objectives for result in results if not result.broken_limits], fleet_obstacles(fleet)
    if not feasible:
        return found, []
    assert not found
    # Given a value far too high as the best, nothing but the proof itself keeps a bound under the true optimum.
    shares = [
        bound_of(fleet, k, 2 * least, sweeps) / least for k, least in enumerate(np.min(feasible, axis=0)) if least
    ]
    assert max(shares) <= 1
    return found, shares


@pytest.mark.parametrize("seed", range(5))
def test_no_plan_of_a_tiny_fleet_is_under_a_bound_or_refused(seed):
    check_every_claim(fleet_from(tiny_fleet(seed)), sweeps=60)


def test_the_bounds_come_near_the_proven_optima_and_stay_under_them():
    fleet = fleet_of(overhaul.load(FLEETS / "fleet-4.json"))
    known = json.loads((FLEETS / "fleet-4.best.json").read_text(encoding="utf-8"))
    for objective, name in enumerate(OBJECTIVES):
        optimum = min(entry["result"][name] for entry in known)
        assert 0.95 * optimum <= bound_of(fleet, objective, 1.1 * optimum, sweeps=250) <= optimum


@pytest.mark.parametrize(
    ("limit", "visits"),
    [({"bays": 1}, 1), ({"min_in_service": 1}, 2), ({"monthly_labour": 4}, 2), ({"yearly_budget": 1}, 1)],
)
def test_the_price_of_a_limit_raises_the_bound_to_the_optimum(limit, visits):
    # There is one point for a visit. A unit fails 4 times without one, and twice with one, at 10 + 1 each.
    element = {"name": "A", "law": "weibull", "shape": 2, "scale": 7, "cost": 1, "hours": 2, "failure_cost": 10}
    units = [{"name": f"U{number}", "usage_per_year": 365.25} for number in range(3)]
    data = small_fleet({"days": 14} | limit, elements=[element], units=units)
    optimum = 44 * len(units) - 21 * visits
    assert 0.995 * optimum <= bound_of(fleet_from(data), 0, 2 * optimum) <= optimum


def test_a_visit_is_never_charged_more_for_its_bay_than_its_steps_cost():
    fleet, draw = fleet_from(small_fleet({"hours_per_day": 0.5})), np.random.default_rng(1)
    (kind,), depot = relax_fleet(fleet).types, fleet.depot
    for typical in (3, 10, 23):
        prices = draw.exponential(size=depot.steps) ** 3
        line = BayLine(depot, kind, prices, typical)
        for hours in [*np.linspace(3, 23, 21), 3.5, 7, 10.5, 21]:
            true = [prices[point : point + depot.steps_held(hours)].sum() for point in range(depot.steps)]
            assert (line.per_visit + line.per_hour * hours <= np.array(true) + 1e-12).all()


def booked(*rows):
    return [{"unit": unit, "at": day, "scope": [repair]} for unit, day, repair in rows]


CLASH = booked(("U1", "2027-11-15", "A"), ("U2", "2027-11-22", "B"))


@pytest.mark.parametrize(
    ("settings", "bookings", "limits", "phrases"),
    [
        ({"bays": 1}, CLASH, ["bays", "U1: booked", "U2: booked"], ["2027-11-22 to 2027-11-28", "U1 (booked), U2"]),
        ({"min_in_service": 1}, CLASH, ["min_in_service", "U1: booked", "U2: booked"], ["least 2 steps", "room for 1"]),
        ({"monthly_labour": 42}, CLASH, ["monthly_labour", "U1: booked", "U2: booked"], ["2027-11-30", "least 43"]),
        ({"yearly_budget": 29}, CLASH, ["yearly_budget", "U1: booked", "U2: booked"], ["2027-12-31", "least 30"]),
        ({"max_visit_time": 9}, CLASH, ["U1: booked", "U1: max_visit_time"], ["U1: The visit at 14 (2027-11-15)"]),
        ({}, booked(("U1", "2027-11-15", "A"), ("U1", "2027-11-22", "B")), ["U1: booked", "U1: overlap"], ["not over"]),
        ({"max_failures": 0.1}, [], ["max_failures"], ["max_failures is 0.1"]),
    ],
)
def test_a_refusal_names_the_dates_and_the_units(settings, bookings, limits, phrases):
    with pytest.raises(InfeasibleError) as raised:
        refuse_fleet_if_impossible(fleet_from(small_fleet(settings, booked=bookings)))
    assert (raised.value.proven, list(raised.value.limits)) == (True, limits)
    for phrase in phrases:
        assert phrase in str(raised.value)


@pytest.mark.parametrize(("units", "is_refused"), [(3, False), (4, True)])
def test_units_that_fall_due_together_need_room_to_take_turns(units, is_refused):
    # Each must come at one of three points, for one step.
    element = {"name": "Inspection", "hours": 3, "max_interval": 121}
    rows = [{"name": f"U{number}", "usage_per_year": 365.25, "age": 100} for number in range(units)]
    found = fleet_obstacles(fleet_from(small_fleet({"bays": 1}, elements=[element], units=rows)))
    assert bool(found) == is_refused
    assert all("From 2027-11-08 to 2027-11-28" in obstacle.reason for obstacle in found)


def test_optimize_proves_a_fleets_bounds():
    front = overhaul.optimize(Problem.model_validate(small_fleet({"bays": 1})), generations=1, prove=600, jobs=1)
    money = front.bounds[0]
    assert money.best == min(plan.evaluation.money for plan in front.plans)
    assert 0.9 * money.best < money.bound <= money.best


def test_a_proven_refusal_says_how_many_more_bays_would_do():
    with pytest.raises(InfeasibleError, match="With 1 more bay, a plan was found") as raised:
        overhaul.optimize(Problem.model_validate(small_fleet({"bays": 1}, booked=CLASH)), generations=1, jobs=1)
    assert raised.value.proven
