"""Repair depths, history, the calendar and the end of the plan, against worked values and the independent evaluator."""

import random
from functools import cache

import pytest

import overhaul
from overhaul.problems.model import current_schedule, model_of
from overhaul.problems.schema import Problem
from tests.independent.depot import Depot
from tests.problems.random_depots import random_depot, with_limits

SEEDS = range(40)
PART = {"name": "A", "law": "weibull", "shape": 2, "scale": 100, "cost": 25, "failure_cost": 75}


def depot(element=None, *, settings=None, **tables):
    data = {"format": 2, "settings": settings or {"horizon": 120}, "elements": [PART | (element or {})]}
    return overhaul.load(data | tables)


def random_schedule(problem, draw):
    grid = model_of(problem).grid
    usages = grid.points[1:-1].tolist() if draw.random() < 0.7 else [draw.uniform(0, grid.horizon) for _ in range(11)]
    names = problem.repair_names
    chosen = sorted(draw.sample(usages, draw.randint(0, len(usages))))
    return [(round(at, 3), draw.sample(names, draw.randint(1, len(names)))) for at in chosen]


@cache
def compared(seed):
    """Schedules of a random problem, each with our evaluation and the independent one."""
    data, draw = random_depot(seed), random.Random(seed)
    free = Problem.model_validate(data)
    typical = random_schedule(free, draw)
    data = with_limits(data, overhaul.evaluate(free, typical), len(typical), seed)
    problem, other = Problem.model_validate(data), Depot(data)
    schedules = [typical, random_schedule(problem, draw), random_schedule(problem, draw)]
    return [(overhaul.evaluate(problem, s), other.evaluate({"": s}), other.broken_limits({"": s})) for s in schedules]


@pytest.mark.parametrize("seed", SEEDS)
def test_figures_and_broken_limits_agree_with_the_independent_evaluator(seed):
    for found, figures, broken in compared(seed):
        assert {key: getattr(found, key) for key in figures} == pytest.approx(figures, rel=1e-6, abs=1e-12)
        assert sorted(found.broken_limits) == sorted(broken)


def test_those_problems_break_every_limit():
    broken = {limit.split()[0] for seed in SEEDS for _, _, limits in compared(seed) for limit in limits}
    assert len(broken) == 14


@pytest.mark.parametrize("seed", SEEDS)
def test_todays_practice_agrees_too(seed):
    data = random_depot(seed)
    found, expected = current_schedule(Problem.model_validate(data)), Depot(data).units[""].current()
    assert [visit.at for visit in found] == pytest.approx([at for at, _ in expected])
    assert [sorted(visit.scope) for visit in found] == [scope for _, scope in expected]


@pytest.mark.parametrize(("ageing", "second"), [("shift", 140), ("proportional", 119)])
def test_the_age_that_partial_repairs_leave(ageing, second):
    # The rate is the age itself, and the peak is at the horizon, 1000 after the last repair.
    repairs = [{"name": "Service", "element": "A", "restoration": 0.3}]
    element = {"law": "linear", "slope": 1, "shape": None, "scale": None, "ageing": ageing}
    problem = depot(element, settings={"horizon": 2200}, repairs=repairs)
    visits = [(1000, ["A"]), (1100, ["Service"]), (1200, ["Service"])]
    assert overhaul.evaluate(problem, visits[:2]).peak_rate == pytest.approx(70 + 1100)
    assert overhaul.evaluate(problem, visits).peak_rate == pytest.approx(second + 1000)


@pytest.mark.parametrize(("charged", "money"), [(False, 129), (True, 139)])
def test_wear_left(charged, money):
    problem = depot(settings={"horizon": 120, "charge_wear": charged})
    found = overhaul.evaluate(problem, [(100, ["A"])])
    assert (found.wear_left, found.money, *model_of(problem).lives) == pytest.approx((10, money, 50))


def test_the_life_of_a_part_that_is_swapped_on_failure():
    # For a gamma law of shape 2 and scale 1, H(t) = t/2 − (1 − e^(−2t))/4. So t·h − H is (1 − 3e^(−2))/4 at t = 1.
    ratio = (1 - 3 * 2.718281828459045**-2) / 4
    element = {"law": "gamma", "scale": 1, "on_failure": "renewal", "cost": ratio, "failure_cost": 1 - ratio}
    assert model_of(depot(element, settings={"horizon": 0.5})).lives == pytest.approx([1], rel=1e-3)


def test_the_de1s_norms_nested():
    norms = {"TO-3": 15, "PR-1": 30, "PR-2": 200, "PR-3": 400, "KR-1": 800, "KR-2": 2400}
    repairs = [{"name": name, "element": "A", "restoration": every / 2401} for name, every in norms.items()]
    levels = [{"level": name, "every": every, "elements": [name]} for name, every in norms.items()]
    schedule = current_schedule(depot(settings={"horizon": 2400, "cycle": "nested"}, repairs=repairs, current=levels))
    assert [sum(visit.scope == (name,) for visit in schedule) for name in norms] == [84, 72, 6, 3, 2, 0]
    assert [visit.at for visit in schedule] == pytest.approx([2400 * k / 168 for k in range(1, 168)])


def test_used_equipment_does_not_restart_its_cycle_in_format_1_either():
    data = {"settings": {"horizon": 120}, "elements": [PART | {"age": 70}]}
    problem = overhaul.load(data | {"current": [{"level": "L", "every": 50, "elements": "*"}]})
    assert [visit.at for visit in current_schedule(problem)] == [30, 80]


@pytest.mark.parametrize(("rule", "step"), [({}, 10), ({"max_interval": 15}, 5), ({"max_days": "1 month"}, 2)], ids=str)
def test_the_default_step_suits_the_rules(rule, step):
    assert depot(rule, settings={"horizon": 1200, "usage_per_year": 150}).grid_step == step


def test_times_as_people_type_them():
    settings = {"horizon": "10 years", "step": "3 місяці", "usage_per_year": 120}
    problem = depot({"max_interval": "1,5 years"}, settings=settings)
    assert (problem.settings.horizon, problem.grid_step, model_of(problem).rules[0].interval) == pytest.approx(
        (1200, 30, 180)
    )
    assert overhaul.load(problem.model_dump()) == problem
