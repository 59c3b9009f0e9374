"""A fleet's figures and limits, against worked values and the independent evaluator."""

import json
import random
from datetime import date
from functools import cache

import numpy as np
import pytest

import overhaul
from overhaul.problems.fleet import (
    current_fleet_schedule,
    fleet_breaches,
    fleet_of,
    grid_fleet_schedule,
    make_fleet_schedule,
)
from overhaul.problems.model import trajectories
from overhaul.problems.schema import Problem
from tests.fleet.fleets import FLEETS, random_fleet, small_fleet
from tests.independent.depot import Depot

SEEDS = range(8)
ROOM = ("bays", "min_in_service")


def random_plan(fleet, draw):
    plan, on_grid = {}, draw.random() < 0.7
    for unit in fleet.units:
        grid, names = unit.model.grid, unit.problem.repair_names
        usages = (
            grid.points[1:-1].tolist() if on_grid else [round(draw.uniform(1, grid.horizon - 1), 3) for _ in "12345"]
        )
        chosen = sorted(draw.sample(usages, draw.randint(0, 4)))
        plan[unit.name] = [(at, draw.sample(names, draw.randint(1, len(names)))) for at in chosen]
    return plan


@cache
def compared(seed):
    data, draw = random_fleet(seed), random.Random(seed)
    problem, other = Problem.model_validate(data), Depot(data)
    plans = [random_plan(fleet_of(problem), draw) for _ in range(2)]
    return [(overhaul.evaluate(problem, plan), other.evaluate(plan), other.broken_limits(plan)) for plan in plans]


def as_the_other_names_it(limit):
    return "overlap" if limit.endswith("overlap") else "bays or min_in_service" if limit in ROOM else limit


@pytest.mark.parametrize("seed", SEEDS)
def test_figures_and_broken_limits_agree_with_the_independent_evaluator(seed):
    for found, figures, broken in compared(seed):
        assert {key: getattr(found, key) for key in figures} == pytest.approx(figures, rel=1e-6, abs=1e-12)
        # Where a unit's visits overlap, the other counts it twice against the room.
        unsure = {"bays or min_in_service"} if "overlap" in broken else set()
        assert set(map(as_the_other_names_it, found.broken_limits)) | unsure == set(broken) | unsure


def test_those_fleets_break_and_keep_every_shared_limit():
    broken = [set(found.broken_limits) for seed in SEEDS for found, _, _ in compared(seed)]
    for limit in (*ROOM, "monthly_labour", "yearly_budget", "max_money", "max_failures", "max of Water", "U0: overlap"):
        assert {limit in each for each in broken} == {True, False}, limit


@pytest.mark.parametrize("seed", SEEDS)
def test_todays_practice_agrees_too(seed):
    data = random_fleet(seed)
    data["settings"]["cycle"] = ("merged", "nested")[seed % 2]
    found = current_fleet_schedule(fleet_of(Problem.model_validate(data)))
    for name, unit in Depot(data).units.items():
        assert [visit.at for visit in found[name]] == pytest.approx([at for at, _ in unit.current()])
        assert [sorted(visit.scope) for visit in found[name]] == [scope for _, scope in unit.current()]


@pytest.mark.filterwarnings("ignore::overhaul.InputWarning")
def test_the_best_known_plans_have_their_recorded_figures():
    problem = overhaul.load(FLEETS / "fleet-12.json")
    for known in json.loads((FLEETS / "fleet-12.best.json").read_text(encoding="utf-8"))[:2]:
        found = overhaul.evaluate(problem, known["plan"])
        assert {key: getattr(found, key) for key in known["result"]} == pytest.approx(known["result"], rel=1e-6)
        assert not found.broken_limits


def test_breaches_name_their_dates_and_units():
    capacity = [{"from": "2027-12-01", "to": "2027-12-31", "min_in_service": 2}]
    fleet = fleet_of(overhaul.load(small_fleet({"bays": 1, "monthly_labour": 42}, capacity=capacity)))
    plan = {"U1": [(7, ["A"]), (14, ["B"])], "U2": [(28, ["B"]), (70, ["B"])]}
    found = [
        (each.name, each.breach.value, each.breach.allowed, each.units, each.days)
        for each in fleet_breaches(fleet, make_fleet_schedule(fleet, plan))
    ]
    third_week = date(2027, 11, 15), date(2027, 11, 21)
    assert found == [
        ("U1: overlap", 2, 1, ("U1",), third_week),
        ("bays", 2, 1, ("U1", "U2"), third_week),
        ("min_in_service", 1, 2, ("U2",), (date(2027, 12, 6), date(2027, 12, 12))),
        ("monthly_labour", 46, 42, ("U1", "U2"), (date(2027, 11, 1), date(2027, 11, 30))),
    ]


def test_depths_become_each_units_visits_and_a_type_is_worked_out_once():
    units = [{"name": name, "usage_per_year": 365.25 * pace} for name, pace in (("U1", 1), ("U2", 2), ("U3", 1))]
    units[2]["elements"] = ["B"]
    fleet = fleet_of(overhaul.load(small_fleet(units=units)))
    depths = [np.zeros((len(unit.problem.elements), 20), dtype=int) for unit in fleet.units]
    depths[1][:, 3] = depths[2][0, 5] = 1
    assert grid_fleet_schedule(fleet, depths) == {"U1": (), "U2": ((42, ("A", "B")),), "U3": ((35, ("B",)),)}
    assert fleet.units[2].type.repairs.tolist() == [1]
    assert fleet.units[0].model.damage is fleet.units[1].model.damage is not fleet.units[2].model.damage


def test_the_budgets_as_data_give_the_figures_that_they_limit():
    problem = overhaul.load(small_fleet({"max_failures": 9, "min_availability": 0.9, "max_time": 7}))
    fleet, plan = fleet_of(problem), {"U1": [(7, ["A"])]}
    schedule, found = make_fleet_schedule(fleet, plan), overhaul.evaluate(problem, plan)
    sums = [
        sum(budget.total(u.model).of(trajectories(u.model, [schedule[u.name]])[0]) for u in fleet.units)
        for budget in fleet.other_budgets
    ]
    assert sums == pytest.approx([found.failures, (1 - found.availability) * 2 * 140 * 24])
    assert [budget.most for budget in fleet.other_budgets] == pytest.approx([9, 0.1 * 2 * 140 * 24])
    assert fleet.budgets.tolist() == [np.inf, 7, np.inf]


def test_lives_do_not_depend_on_which_unit_is_asked_first():
    """Workers ask in any order, and the last digit of a life can change a front."""
    forward, backward = (fleet_of(overhaul.load(small_fleet())).units for _ in range(2))
    assert [unit.model.lives.tolist() for unit in forward] == [unit.model.lives.tolist() for unit in backward[::-1]][
        ::-1
    ]
