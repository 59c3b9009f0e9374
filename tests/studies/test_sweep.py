"""The analyses that search more than once, against enumeration of every schedule of a small problem."""

import itertools
import json
import signal
from functools import partial

import pytest

from overhaul.errors import InputError
from overhaul.planning import optimize
from overhaul.problems.model import evaluate_all, make_schedule
from overhaul.studies import best_plans
from overhaul.studies.ignoring import price_of_ignoring
from overhaul.studies.sweep import sweep
from tests.problems.builders import part, problem_of

QUICK = {"generations": 2, "jobs": 1}


def pump(failure_cost=30, **settings):
    """With n equal intervals it costs 10(n − 1) + (10 + failure_cost)·1.44/n, and its peak rate is 0.024/n."""
    return problem_of(part(cost=10, hours=1, failure_cost=failure_cost), **{"horizon": 120} | settings)


def money(intervals, failure_cost=30):
    return 10 * (intervals - 1) + (10 + failure_cost) * 1.44 / intervals


def test_the_price_of_reliability_with_an_infeasible_cap_as_a_row():
    answer = sweep(pump(), "max_failure_rate", [0.001, 0.004, 0.008, None], **QUICK)
    impossible, *rows = answer["rows"]
    assert (impossible["feasible"], impossible["best"]) == (False, None)
    assert impossible["infeasibility"]["limits"] == ["max_failure_rate"]
    assert [row["best"]["money"] for row in rows] == pytest.approx([money(6), money(3), money(2)])
    assert [row["stated_plan"]["broken_limits"] for row in rows] == [["max_failure_rate"]] * 2 + [[]]
    assert [row["regret"] for row in rows] == [None, None, 0]
    assert "It breaks a limit at 0.001, 0.004 and 0.008." in str(answer)


def test_what_the_stated_plan_loses_if_a_guess_is_wrong():
    (row,) = sweep(pump(), "failure_cost", [240], element="A", **QUICK)["rows"]
    assert row["stated_plan"]["money"] == pytest.approx(money(2, 240))
    assert row["regret"] == pytest.approx(money(2, 240) - money(6, 240))
    assert row["regret_percent"] == pytest.approx(100 * (money(2, 240) / money(6, 240) - 1))


def test_a_problem_that_is_infeasible_as_stated_can_still_be_swept():
    (row,) = sweep(pump(max_failure_rate=0.001), "max_failure_rate", [0.008], objective="time", **QUICK)["rows"]
    assert (row["best"]["time"], row["stated_plan"]) == (pytest.approx(2 + 1.44 / 3), None)


def test_a_shorter_horizon_drops_the_stated_plans_later_visits():
    (row,) = sweep(pump(), "horizon", [60], **QUICK)["rows"]
    assert (row["stated_plan"]["visits"], row["stated_plan"]["money"]) == (0, pytest.approx(40 * 0.36))


def test_a_plan_for_a_finer_grid_is_not_lent_to_a_coarser_one():
    (row,) = sweep(pump(), "step", [50], **QUICK)["rows"]
    assert row["best"]["schedule"] == [{"at": 50, "scope": ["A"]}]


def test_the_systems_law_can_be_swept():
    system = {"system": {"law": "weibull", "shape": 2, "scale": 50}}
    problem = problem_of(
        {"name": "A", "cost": 10, "failure_cost": 30}, tables=system, shift_model="system", horizon=120
    )
    assert sweep(problem, "scale", [100], **QUICK)["rows"][0]["best"]["money"] == pytest.approx(money(2))


def test_swapping_on_failure_reaches_the_optimizer():
    def swapped(on_failure):
        return problem_of(part(scale=25, cost=10, failure_cost=25, age=15, on_failure=on_failure), horizon=80)

    rows = sweep(swapped("minimal"), "on_failure", ["minimal", "renewal"], element="*", **QUICK)["rows"]
    for row in rows:
        problem = swapped(row["value"])
        choices = itertools.product([False, True], repeat=7)
        every = [[(at, ["A"]) for at in itertools.compress(range(10, 80, 10), chosen)] for chosen in choices]
        least = min(found.money for found in evaluate_all(problem, [make_schedule(problem, v) for v in every]))
        assert row["best"]["money"] == pytest.approx(least)
    assert rows[0]["best"]["schedule"] != rows[1]["best"]["schedule"]


@pytest.mark.parametrize(
    ("parameter", "values", "options", "reason"),
    [
        ("max_falure_rate", [1], {}, "Did you mean 'max_failure_rate'"),
        ("shape", [1], {}, "belongs to an element"),
        ("shape", [1], {"element": "Z"}, "'Z' is not an element"),
        ("horizon", [1], {"element": "A"}, "name no element"),
        ("shape", [-1, 2, 0], {"element": "A"}, r"(?s)shape of A = -1: .*shape of A = 0: "),
        ("sigma", [1], {"element": "A"}, "not sigma"),
        ("discount_rate", [0.1], {}, "usage_per_year"),
        ("step", [1e-9], {}, "coarser step"),
        ("horizon", [], {}, "from 1 to 100 values"),
        ("horizon", [50], {"objective": "mony"}, "Did you mean 'money'"),
    ],
)
def test_bad_input_is_refused_before_any_search(parameter, values, options, reason):
    with pytest.raises(InputError, match=reason):
        sweep(pump(), parameter, values, on_search=pytest.fail, **options)


@pytest.mark.usefixtures("interruptible")
def test_ctrl_c_during_a_search_ends_the_sweep(monkeypatch):
    """A search that was cut short would pass for a dearer variant."""

    def press_ctrl_c(progress):
        if progress.phase == "searching":
            signal.raise_signal(signal.SIGINT)

    monkeypatch.setattr(best_plans, "optimize", partial(optimize, on_progress=press_ctrl_c))
    with pytest.raises(KeyboardInterrupt):
        sweep(pump(), "max_failure_rate", [0.01], **QUICK)


def test_the_sweep_command(cli, tmp_path):
    (tmp_path / "pump.json").write_text(pump().model_dump_json(exclude_defaults=True))
    command = ("sweep", tmp_path / "pump.json", "max_failure_rate", "none", "--range", 0.004, 0.012, 3)
    ran = cli(*command, "--generations", 2, "--json", "--out", tmp_path)
    assert [row["value"] for row in json.loads(ran.out)["rows"]] == [0.004, 0.008, 0.012, None]
    assert "(4 of 4)" in ran.err
    again = cli(*command, "--out", tmp_path)
    assert (again.status, "Searching" in again.err) == (2, False)


def spreading(**settings):
    """Half of the pump's failures wreck a part of 420, so each costs 210 more than it seems."""
    elements = part("A", cost=10, failure_cost=30), part("B", law="exponential", rate=0, cost=420)
    return problem_of(*elements, links=[("A", "B", 0.5)], horizon=120, **settings)


def test_the_price_of_ignoring_dependent_failures(cli, tmp_path):
    (tmp_path / "pump.json").write_text(spreading().model_dump_json(exclude_defaults=True))
    ran = cli("cascade", tmp_path / "pump.json", "--price-of-ignoring", "--generations", 2, "--json", "--out", tmp_path)
    found = json.loads(ran.out)["money"]
    assert found["promised"] == pytest.approx(money(2))
    assert found["ignoring"]["money"] == pytest.approx(money(2, 240))
    assert found["price"] == pytest.approx(money(2, 240) - money(6, 240))
    assert (tmp_path / "price-of-ignoring.html").exists()


def test_ignoring_them_can_break_a_budget():
    assert "It breaks max_money (190 against 150)" in str(price_of_ignoring(spreading(max_money=150), **QUICK))


def test_there_is_no_price_where_nothing_spreads():
    answer = price_of_ignoring(spreading(cascade="none"), **QUICK)
    assert answer["money"]["price"] == 0
    assert "nothing to ignore" in str(answer)
