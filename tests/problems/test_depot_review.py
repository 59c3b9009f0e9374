"""What `check` shows and doubts in a depot's rules."""

import pytest

import overhaul
from overhaul.problems.schema import Problem

PART = {"name": "A", "law": "weibull", "shape": 2, "scale": 100, "cost": 25, "failure_cost": 75}
DATED = {"start": "2027-01-01", "usage_per_year": 365.25}
CYCLE = {"current": [{"level": "L", "every": 50, "elements": "*"}]}


def data(settings=None, part=None, **tables):
    settings = {"horizon": 120, "step": 10} | (settings or {})
    return {"format": 2, "settings": settings, "elements": [PART | (part or {})]} | tables


@pytest.mark.parametrize(
    ("stated", "message"),
    [
        (data(part={"max_interval": 15}), "(every 10 instead of 15). A step of 5 would suit"),
        (data(part={"max_interval": 15}, format=1), "(every 10 instead of 15)"),
        (data({"charge_wear": True}, {"failure_cost": 0, "shape": 1.01, "scale": 3000}), "no wear is charged for 'A'"),
        (data(booked=[{"at": 130, "scope": "A"}]), "booked at 130 is outside the plan"),
        (data(DATED, closed=[{"from": "2026-01-01", "to": "2026-12-31"}]), "closes nothing"),
        (data(DATED, closed=[{"from": "2026-08-01", "to": "2026-08-31", "yearly": True}]), "closes nothing"),
        (data(part={"age": 130, "since_repair": 5}, **CYCLE), "'A' (5 ago, not 30)"),
        (data({"cycle_position": 110}, {"age": 130}, history=[{"repair": "A", "ago": 30}], **CYCLE), "30 ago, not 10"),
        (data(part={"age": 130}, **CYCLE), "never repaired since new"),
        (data({"cycle": "nested"}), "there is no table 'current'"),
        (data({"handover": 30}, {"max_interval": 30}), "no longer than handover"),
    ],
)
def test_likely_mistakes(stated, message):
    (warning,) = overhaul.check(Problem.model_validate(stated)).warnings
    assert message in warning


@pytest.mark.parametrize(
    "stated",
    [
        data(part={"age": 130, "since_repair": 32}, **CYCLE),
        data({"cycle_position": 20}, {"age": 130, "since_repair": 20}, **CYCLE),
        data(part={"age": 170, "since_repair": 170}, current=[{"level": "L", "every": 200, "elements": "*"}]),
        data({"handover": 30, "charge_wear": True}, elements=[PART, {"name": "I", "max_interval": 20, "cost": 1}]),
        data(part={"restoration": 0}, repairs=[{"name": "Swap", "element": "A", "cost": 40}]),
    ],
)
def test_what_is_no_mistake(stated):
    assert overhaul.check(Problem.model_validate(stated)).warnings == ()


def test_loading_warns_of_a_booking_that_is_passed_over():
    with pytest.warns(overhaul.InputWarning, match="booked at 2026-05-01 is outside the plan"):
        overhaul.load(data(DATED, booked=[{"at": "2026-05-01", "scope": "A"}]))


def test_a_date_that_lost_its_format_is_pointed_out():
    settings = {"start": "2027-01-01", "usage_per_year": 100_000, "horizon": 100_000, "step": 1000}
    with pytest.warns(overhaul.InputWarning, match="46419 .* the date 2027-02-01"):
        overhaul.load(data(settings, booked=[{"at": 46419, "scope": "A"}]))


def test_it_shows_when_a_rule_is_first_due_and_each_life():
    review = overhaul.check(overhaul.load(data(DATED, {"age": 100, "since_repair": 85, "max_days": 60})))
    assert review.values["rules"] == [
        {"repair": "A", "interval": 60, "stated_due": -25, "first_due": 10, "postponed": True}
    ]
    assert review.values["elements"][0]["life"] == pytest.approx(50)  # 100 × √(25 / 100)
    assert any("A, by 25, now due at 10 (2027-01-11)" in sentence for sentence in review.sentences)
