"""The grid, and schedules as users give them."""

import math

import pytest

from overhaul.errors import InputError
from overhaul.problems.model import Grid, cyclic_schedule, make_schedule
from overhaul.problems.schema import Level, Settings
from tests.problems.builders import part, problem_of

PUMP = problem_of(part("Seal"), part("Bearing"), horizon=1, step=0.1)


@pytest.mark.parametrize(
    ("horizon", "step"), [(2400, 20), (2399, 10), (120, 1), (119, 0.5), (0.6, 0.005), (1.2e7, 1e5)]
)
def test_the_default_step(horizon, step):
    assert Grid(Settings(horizon=horizon)).step == step


@pytest.mark.parametrize(
    ("horizon", "step", "points"),
    [(25, 10, [0, 10, 20, 25]), (0.4, 0.1, [0, 0.1, 0.2, 0.3, 0.4]), (2.1, 0.7, [0, 0.7, 1.4, 2.1]), (5, 80, [0, 5])],
)
def test_points_carry_no_rounding_noise_and_end_at_the_horizon(horizon, step, points):
    assert Grid(Settings(horizon=horizon, step=step)).points.tolist() == points


@pytest.mark.parametrize(("min_interval", "gap"), [(0, 1), (0.7, 1), (0.71, 2), (2.1, 3)])
def test_min_interval_in_steps(min_interval, gap):
    assert Grid(Settings(horizon=7, step=0.7, min_interval=min_interval)).gap == gap


def test_too_fine_a_grid_is_refused():
    with pytest.raises(InputError, match="step"):
        Grid(Settings(horizon=1e9, step=1))


def test_visits_are_sorted_and_those_at_one_usage_merged():
    visits = [(0.55, "Seal"), (0.1 + 0.2, ["Bearing"]), (0.3, ["Seal", "Seal"])]
    assert make_schedule(PUMP, visits) == ((0.3, ("Seal", "Bearing")), (0.55, ("Seal",)))


def test_every_fault_of_a_schedule_is_listed_with_its_row():
    with pytest.raises(InputError, match="Did you mean 'Bearing'") as refusal:
        make_schedule(PUMP, [(0, ["Seal"]), (1, ["Seal"]), (math.nan, ["Seal"]), (0.5, []), (0.6, ["Baering"])])
    places = [(fault.row, fault.field) for fault in refusal.value.faults]
    assert places == [(1, "at"), (2, "at"), (3, "at"), (4, "scope"), (5, "scope")]


def test_levels_that_fall_due_together_are_one_visit():
    levels = [Level(level="small", every=0.2, elements=("Seal",)), Level(level="large", every=0.6, elements="*")]
    seal, both = ("Seal",), ("Seal", "Bearing")
    assert cyclic_schedule(PUMP, levels) == ((0.2, seal), (0.4, seal), (0.6, both), (0.8, seal))
