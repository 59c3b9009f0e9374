"""What the user is told when no schedule is feasible."""

import itertools
import math

import pytest

from overhaul.errors import InfeasibleError
from overhaul.optimizer.proof.branching import Branching
from overhaul.optimizer.proof.clock import Clock
from overhaul.optimizer.proof.infeasibility import explain, refuse_if_impossible
from overhaul.optimizer.proof.relaxation import relax
from overhaul.problems.model import GridTables, make_schedule, model_of
from overhaul.problems.schema import Problem
from tests.support import PROBLEM_NAMES, benchmark_problem

PUMP = {"name": "Pump", "law": "linear", "rate": 0, "slope": 0.001, "cost": 10, "hours": 8}


def tables(element=None, names=("Pump",), **settings):
    elements = [PUMP | (element or {}) | {"name": name} for name in names]
    data = {"settings": {"horizon": 100, "step": 10} | settings, "elements": elements}
    return GridTables(model_of(Problem.model_validate(data)))


@pytest.mark.parametrize(
    ("element", "settings", "limits", "phrases"),
    [
        ({}, {"max_failure_rate": 0.005}, ["max_failure_rate"], ["is 0.005", "at least 0.01.", "smaller step"]),
        ({"slope": 0.00100001}, {"max_failure_rate": 0.01}, ["max_failure_rate"], ["at least 0.0100001."]),
        ({"age": 70}, {"max_failure_rate": 0.05}, ["max_failure_rate"], ["least 0.08", "0.07 at the very start"]),
        ({"max_interval": 7}, {}, ["max_interval of Pump"], ["'Pump' is 7", "to 10, or use a smaller step"]),
        ({"max_interval": 25}, {"min_interval": 22}, ["max_interval of Pump", "min_interval"], ["at least 30 apart"]),
        ({"max_interval": 50}, {"max_visit_time": 6}, ["max_interval of Pump", "max_visit_time"], ["takes 8", "is 6"]),
        # At best one repair, at 50: it costs 10, and so does each of 2 × 0.001 × 50² / 2 failures.
        ({}, {"max_money": 30}, ["max_money"], ["max_money is 30", "at least 34.99"]),
    ],
)
def test_a_refusal_names_the_limit_and_how_near_a_schedule_can_come(element, settings, limits, phrases):
    with pytest.raises(InfeasibleError) as raised:
        refuse_if_impossible(tables(element, **settings))
    assert raised.value.proven
    assert list(raised.value.limits) == limits
    for phrase in phrases:
        assert phrase in str(raised.value)


@pytest.mark.parametrize(
    ("element", "settings"),
    [
        ({}, {"max_failure_rate": 0.01}),
        ({}, {"max_money": 35}),
        ({"max_interval": 100}, {"max_visit_time": 6}),
        ({"max_interval": 50}, {"max_visit_time": 8}),
        ({"max_interval": 45}, {"min_interval": 60}),  # It is due at 60, and 40 are left.
    ],
)
def test_a_limit_that_can_just_be_met_is_not_refused(element, settings):
    refuse_if_impossible(tables(element, **settings))


@pytest.mark.parametrize("name", PROBLEM_NAMES)
def test_no_benchmark_is_refused(name):
    refuse_if_impossible(GridTables(model_of(benchmark_problem(name))))


def test_a_long_list_is_cut_short():
    with pytest.raises(InfeasibleError, match="and 20 more") as raised:
        refuse_if_impossible(tables({"max_interval": 7}, names=[f"Pump {number}" for number in range(30)]))
    assert len(raised.value.limits) == 30


def test_limits_that_conflict_are_proven_to():
    # Each pump needs every visit to hold the cap, and a visit has time for one.
    conflict = tables(names=["A", "B"], max_failure_rate=0.025, max_visit_time=8)
    refuse_if_impossible(conflict)
    nearest = make_schedule(conflict.model.problem, [(at, ["A", "B"]) for at in range(10, 100, 10)])
    error = explain(conflict, nearest, cyclic=False)
    assert (error.proven, error.limits) == (True, ("max_visit_time",))
    assert "max_visit_time: 16 against a limit of 8, 100 % over" in str(error)


@pytest.mark.parametrize(("cyclic", "advice"), [(False, "another seed"), (True, "not cyclic")])
def test_a_failed_search_is_not_called_a_proof(cyclic, advice):
    error = explain(tables(max_failure_rate=0.08), (), cyclic=cyclic)
    assert not error.proven
    for phrase in ("not proven", "max_failure_rate: 0.1 against a limit of 0.08, 25 % over", advice):
        assert phrase in str(error)


def test_a_conflict_on_the_locomotive_is_proven_in_few_turns():
    # So low a cap needs nearly everything repaired at every visit, and the traction motors alone take 93 hours.
    tight = model_of(benchmark_problem("de1", max_visit_time=100, max_failure_rate=0.0013))
    proof = Branching(tight, relax(GridTables(tight)))
    list(itertools.islice(proof.turns(Clock(3600)), 500))
    assert proof.bound == math.inf
