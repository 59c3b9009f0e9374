import numpy as np
import pytest

from overhaul.problems.model import evaluate, make_schedule, model_of, trajectories
from overhaul.problems.schema import Problem
from overhaul.results.cost_split import cost_split
from tests.support import benchmark_problem


def split_of(problem, visits):
    model = model_of(problem)
    return cost_split(model, trajectories(model, [make_schedule(problem, visits)])[0])


def pair(**settings):
    """A fails once over the horizon and damages B half the time. B never fails by itself."""
    return Problem(
        settings={"horizon": 100} | settings,
        elements=[
            {"name": "A", "law": "exponential", "rate": 0.01, "cost": 10, "hours": 1, "failure_cost": 7},
            {"name": "B", "law": "exponential", "rate": 0, "cost": 40, "hours": 5},
        ],
        operations=[{"name": "Open", "elements": "*", "cost": 6, "hours": 2}],
        dependencies=[{"primary": "A", "dependent": "B", "probability": 0.5}],
    )


def test_a_shared_operation_is_split_among_those_present_and_dependents_are_charged_to_the_primary():
    planned, failures, dependents = split_of(pair(), [(30, ["A", "B"]), (60, ["A"])])[:3, :, 0]
    assert planned == pytest.approx([(10 + 3) + (10 + 6), 40 + 3])
    assert failures == pytest.approx([10 + 6 + 7, 0])
    assert dependents == pytest.approx([0.5 * 40, 0])


def test_parallel_hours_are_split_in_proportion_to_each_elements_work():
    planned_time = split_of(pair(time_measure="parallel"), [(30, ["A", "B"])])[0, :, 1]
    assert planned_time == pytest.approx([7 * 2 / 8, 7 * 6 / 8])


@pytest.mark.parametrize("measure", ["serial", "parallel", "labour"])
@pytest.mark.parametrize("name", ["de1", "mixed-12", "parallel-crews", "system-shift", "fixed-lives"])
@pytest.mark.parametrize("visits", [0, 9])
def test_the_parts_add_up_to_the_objectives(name, measure, visits):
    problem = benchmark_problem(
        name, time_measure=measure, planned_downtime_cost=3, discount_rate=0.1, usage_per_year=200
    )
    random = np.random.default_rng(1)
    schedule = [
        (at, random.choice(problem.names, 3).tolist()) for at in random.uniform(0, problem.settings.horizon, visits)
    ]
    split = split_of(problem, schedule)
    assert split.min() >= 0
    assert split.sum(axis=(0, 1)) == pytest.approx(evaluate(problem, schedule).objectives, rel=1e-9)
