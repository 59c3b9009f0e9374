"""The evaluator against closed forms, sums done by hand, and identities."""

import math

import numpy as np
import pytest

from overhaul.errors import InputError
from overhaul.problems.model import evaluate, evaluate_all, make_schedule, model_of, trajectories
from overhaul.problems.schema import Problem
from tests.problems.builders import part, problem_of
from tests.support import benchmark_problem, problem_data

RENEWALS_BY = {50: 0.23079, 100: 0.75369, 200: 1.89404}  # H for Weibull 2, 100.


def test_repairing_one_of_two_parts_leaves_the_other_ageing():
    problem = problem_of(part("A"), part("B"))
    trajectory = trajectories(model_of(problem), [make_schedule(problem, [(50, ["A"])])])[0]
    assert trajectory.failures == pytest.approx([0.5, 1.0])


def test_even_intervals_of_one_part_follow_the_closed_form():
    problem = problem_of(part(cost=3, failure_cost=47), horizon=120)
    for parts in (1, 2, 5, 7):
        found = evaluate(problem, [(120 * k / parts, ["A"]) for k in range(1, parts)])
        assert found.money == pytest.approx(3 * (parts - 1) + 50 * parts * (1.2 / parts) ** 2)
        assert found.peak_rate == pytest.approx(120 / parts / 5000)


def test_partial_restoration_is_counted_from_new():
    problem = problem_of(part(age=40, since_repair=20, restoration=0.75))
    ages = [(25, 55), (17.5, 57.5), (27.5, 57.5)]  # A quarter of 20, 70 and 110 stays after each repair.
    expected = sum(old**2 - young**2 for young, old in ages) / 1e4
    assert evaluate(problem, [(30, ["A"]), (70, ["A"])]).failures == pytest.approx(expected)


@pytest.mark.parametrize("fields", [{"restoration": 0}, {"law": "exponential", "rate": 0.01}])
def test_a_repair_that_restores_nothing_prevents_nothing(fields):
    assert evaluate(problem_of(part(**fields)), [(33.3, ["A"]), (60, ["A"])]).failures == pytest.approx(1)


@pytest.mark.parametrize("name", ["mixed-12", "system-shift"])
def test_planning_again_in_mid_life_changes_nothing(name):
    data = problem_data(name)
    settings = data["settings"] | {"discount_rate": 0}
    horizon, names = settings["horizon"], [element["name"] for element in data["elements"]]
    cut, before, after = 0.5 * horizon, (0.2 * horizon, names[::2]), (0.8 * horizon, names[1:])

    def outcome(length, elements, visits):
        problem = Problem.model_validate(data | {"settings": settings | {"horizon": length}, "elements": elements})
        found = evaluate(problem, visits)
        return np.array([*found.objectives, found.failures])

    def aged(element):
        age = element.get("age", 0)
        since = cut - before[0] if element["name"] in before[1] else element.get("since_repair", age) + cut
        return element | {"age": age + cut, "since_repair": since}

    elements = [element | {"restoration": 0.6} for element in data["elements"]]
    halves = outcome(cut, elements, [before]) + outcome(cut, [*map(aged, elements)], [(after[0] - cut, after[1])])
    assert halves == pytest.approx(outcome(horizon, elements, [before, after]), rel=1e-10)


def test_a_systems_age_is_the_weighted_mean_of_its_elements():
    elements = [{"name": "A", "age_weight": 3, "failure_cost": 8}, {"name": "B"}]
    system = {"system": {"law": "weibull", "shape": 2, "scale": 100}}
    found = evaluate(problem_of(*elements, tables=system, shift_model="system"), [(40, ["A"])])
    failures = (40**2 + 70**2 - 10**2) / 1e4  # The repair takes 3/4 of 40 off the age.
    assert (found.failures, found.money, found.peak_rate) == pytest.approx((failures, 6 * failures, 70 / 5000))


@pytest.mark.parametrize(
    ("measure", "time", "standing"), [("serial", 15, 15), ("labour", 24, 15), ("parallel", 10, 10)]
)
def test_a_visit_by_hand(measure, time, standing):
    still = {"law": "exponential", "rate": 0}
    tables = {
        "operations": [
            {"name": "Lift", "elements": "*", "cost": 100, "hours": 4, "crew": 3, "resources": {"water": 5}},
            {"name": "Wash", "elements": ["A", "B"], "shared": False, "cost": 7, "hours": 4, "eco": 1},
            {"name": "Unused", "elements": ["C"], "cost": 1000, "hours": 50},
        ],
        "resources": [{"name": "water", "price": 2}],
    }
    elements = part("A", cost=10, hours=1, crew=2, eco=3, **still), part("B", hours=2, **still), part("C", **still)
    problem = problem_of(*elements, tables=tables, time_measure=measure, labour_rate=5, planned_downtime_cost=11)
    assert evaluate(problem, [(50, ["A", "B"])]).objectives == pytest.approx((124 + 5 * 24 + 11 * standing, time, 15))


def test_a_failure_by_hand_bills_no_standing_for_its_dependents():
    once = {"law": "exponential", "rate": 0.01, "failure_cost": 100, "failure_hours": 3, "failure_eco": 7}
    elements = part("A", cost=10, hours=2, **once), part("B", law="exponential", rate=0, cost=40, hours=8, eco=4)
    problem = problem_of(*elements, links=[("A", "B", 0.25)], failure_downtime_cost=6, planned_downtime_cost=999)
    assert evaluate(problem, []).objectives == pytest.approx((10 + 100 + 6 * 5 + 10, 2 + 3 + 2, 7 + 1))


def test_only_money_is_discounted_and_failures_at_the_middle_of_each_span():
    element = part(law="exponential", rate=0.01, cost=10, hours=1)
    found = evaluate(problem_of(element, step=50, discount_rate=0.1, usage_per_year=10), [(20, ["A"])])
    assert found.money == pytest.approx(10 * (1.1**-2 + 0.2 * 1.1**-1 + 0.3 * 1.1**-3.5 + 0.5 * 1.1**-7.5))
    assert found.time == pytest.approx(2)


def test_an_infinite_rate_at_age_zero_counts_as_the_first_steps_mean():
    problem = problem_of(part(law="weibull", shape=0.5, scale=1000))
    assert evaluate(problem, [(30.001, ["A"])]).peak_rate == pytest.approx(0.1 / 10)


@pytest.mark.parametrize(
    ("limit", "edge", "worse"),
    [
        ("max_failure_rate", 70 / 5000, -1),
        ("max_visit_time", 2, -1),
        ("max_money", 5 * 1.58, -1),
        ("max_time", 2 * 1.58, -1),
        ("max_eco", 3 * 1.58, -1),
        ("min_interval", 30, 1),
    ],
)
def test_each_limit_holds_at_its_edge_and_breaks_past_it(limit, edge, worse):
    for excess, broken in ((1e-10, ()), (1e-8, (limit,))):
        problem = problem_of(part(cost=5, hours=2, eco=3), **{limit: edge * (1 + worse * excess)})
        assert evaluate(problem, [(30, ["A"])]).broken_limits == broken


@pytest.mark.parametrize(
    ("fields", "min_interval", "visits", "kept"),
    [
        ({}, 0, [40, 60], True),
        ({}, 0, [41, 60], False),
        ({}, 0, [19, 60], False),
        ({}, 0, [40, 59], False),
        ({"age": 500, "since_repair": 20}, 0, [20, 60], True),
        ({"age": 500, "since_repair": 20}, 0, [30, 60], False),
        ({"age": 500}, 0, [10, 50, 90], True),
        ({"age": 500}, 0, [20, 60], False),
        ({"age": 500}, 15, [20, 60], True),
    ],
)
def test_max_interval_holds_from_the_last_repair_to_the_horizon(fields, min_interval, visits, kept):
    problem = problem_of(part(max_interval=40, **fields), min_interval=min_interval)
    assert evaluate(problem, [(at, ["A"]) for at in visits]).broken_limits == (() if kept else ("max_interval of A",))


def test_a_batch_gives_what_each_schedule_gives_alone():
    problem = benchmark_problem("mixed-12")
    step, names = problem.settings.grid_step, problem.names
    stated = [[], [(3 * step, names)], [(2.5 * step, names[:2])], [(step, names[:1]), (2.5 * step, names[3:])]]
    together = evaluate_all(problem, [make_schedule(problem, visits) for visits in stated])
    assert together == [evaluate(problem, visits) for visits in stated]


@pytest.mark.parametrize(
    ("fields", "reason"),
    [
        ({"shape": 300, "scale": 0.01}, "'Seal' is too large"),
        ({"shape": 150, "scale": 1, "cost": 1e12}, "costs are too"),
    ],
)
def test_a_rate_or_cost_too_large_for_a_number_is_refused(fields, reason):
    problem = problem_of(part("Seal"))
    steep = problem.elements[0].model_copy(update=fields)  # A copy is not validated.
    with pytest.raises(InputError, match=reason):
        evaluate(problem.model_copy(update={"elements": (steep,)}), [])


def test_a_planned_repair_restarts_the_renewals():
    problem = problem_of(part(on_failure="renewal"), part("B"), horizon=350)
    found = evaluate(problem, [(50, ["A"]), (250, ["A"])])
    assert found.failures == pytest.approx(sum(RENEWALS_BY.values()) + 3.5**2, abs=2e-5)


def test_only_the_first_life_is_conditional_on_the_starting_age():
    problem = problem_of(part(on_failure="renewal", age=2e10, since_repair=1e10), horizon=150)
    assert evaluate(problem, [(50, ["A"])]).failures == pytest.approx(1 + RENEWALS_BY[50] + RENEWALS_BY[100], abs=2e-5)


def test_the_peak_rate_of_a_swapped_element_is_its_renewal_density():
    problem = problem_of(part(law="gamma", shape=2, scale=100, on_failure="renewal"))
    assert evaluate(problem, []).peak_rate == pytest.approx((1 - math.exp(-2)) / 200, rel=1e-6)


def test_a_renewal_that_cannot_be_computed_names_its_element():
    with pytest.raises(InputError, match="on_failure: for 'Seal'"):
        evaluate(problem_of(part("Seal", law="weibull", shape=400, scale=1, age=100, on_failure="renewal")), [])
