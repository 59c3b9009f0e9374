"""Worked out by hand: a visit to the pump's seal costs 190, and each of its failures 500."""

import pytest

from overhaul.problems.model import make_schedule
from overhaul.studies.evaluation import evaluation_answer
from tests.fronts import pump


def test_a_schedule_stands_beside_todays_practice():
    problem = pump(current=[{"level": "A", "every": 150, "elements": ["Seal"]}], settings={"max_money": 2000})
    answer = evaluation_answer(problem, make_schedule(problem, [(100, ["Seal"]), (200, ["Seal"])]))
    assert (answer["money"], answer["current"]["money"]) == pytest.approx((2 * 190 + 3 * 500, 190 + 4.5 * 500))
    assert (answer["broken_limits"], answer["current"]["broken_limits"]) == ([], ["max_money"])
    assert "standard_error" not in answer.values
