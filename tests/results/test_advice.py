"""The recommended plan, and what is said against any plan. The pump's figures are worked out in test_summary.py."""

import json
from dataclasses import replace
from itertools import product

import pytest
from openpyxl import load_workbook

import overhaul
from overhaul.errors import InfeasibleError, InputError
from overhaul.problems.model import evaluate_all, make_schedule
from overhaul.results.advice import best_against
from overhaul.results.summary import summary
from overhaul.results.writers.html.report import report_bytes
from tests.fronts import front_of, pump

FIGURES = ("money", "time", "eco", "peak_rate", "failures", "wear_left")
EVERY_100 = [{"level": "A", "every": 100, "elements": ["Seal"]}]
WEARING = [
    {"name": "Seal", "law": "weibull", "shape": 2, "scale": 150, "cost": 60, "hours": 1, "failure_cost": 200},
    {"name": "Bearing", "law": "weibull", "shape": 3, "scale": 400, "cost": 150, "hours": 2, "failure_cost": 300},
]


def told(front):
    return " ".join(summary(front))


def two_elements(**settings):
    today = [{"level": "A", "every": 130, "elements": ["Seal"]}, {"level": "B", "every": 220, "elements": ["Bearing"]}]
    operations = [{"name": "Drain", "elements": "*", "cost": 90, "hours": 3}]
    return pump(elements=WEARING, operations=operations, resources=[], current=today, settings=settings)


def cheapest_by_enumeration(problem, today):
    scopes = ([], ["Seal"], ["Bearing"], ["Seal", "Bearing"])
    visits = (zip(range(50, 300, 50), chosen, strict=True) for chosen in product(scopes, repeat=5))
    schedules = [make_schedule(problem, [visit for visit in each if visit[1]]) for each in visits]
    return min(
        found.money
        for found in evaluate_all(problem, schedules)
        if not found.broken_limits and all(getattr(found, key) <= getattr(today, key) * (1 + 1e-9) for key in FIGURES)
    )


@pytest.fixture(scope="module")
def searched():
    return overhaul.optimize(two_elements(), generations=2, jobs=1)


def test_the_recommended_plan_is_the_cheapest_of_all_that_are_no_worse(searched):
    best = cheapest_by_enumeration(searched.problem, searched.current.evaluation)
    assert searched[0].evaluation.money < best < searched.current.evaluation.money
    assert searched.recommended.evaluation.money == pytest.approx(best)
    assert searched.recommended.number == -1
    assert searched.pick(prefer="recommended") == searched.recommended != searched.pick()


def test_it_is_the_same_on_any_number_of_cores(searched):
    assert overhaul.optimize(two_elements(), generations=2, jobs=2) == searched


def test_it_leads_every_output_and_is_stored(searched, tmp_path):
    searched.export(tmp_path)
    assert summary(searched)[0].startswith("The recommended plan is the cheapest found")
    assert json.loads((tmp_path / "run.json").read_text())["recommended"]["number"] == -1
    assert overhaul.load_front(tmp_path).recommended == searched.recommended
    assert len((tmp_path / "front.csv").read_text(encoding="utf-8").splitlines()) == 1 + len(searched)
    assert '<option value="-1" selected>Recommended plan' in (tmp_path / "report.html").read_text(encoding="utf-8")
    assert "Recommended" in load_workbook(tmp_path / "front.xlsx").sheetnames


def test_no_eco_is_shown_where_none_was_given(searched, tmp_path):
    searched.export(tmp_path)
    searched.export_plan(searched.recommended, tmp_path / "plan.xlsx")
    for name in ("front.xlsx", "plan.xlsx"):
        book = load_workbook(tmp_path / name)
        cells = {str(cell) for sheet in book for row in sheet.values for cell in row}
        assert not cells & {"Eco", "Eco saved", "Greenest", "Dependents damaged"}
    assert not any(word in report_bytes(searched).decode() for word in (">Eco<", "Greenest"))
    assert "eco" in (tmp_path / "front.csv").read_text(encoding="utf-8").splitlines()[0].split(",")


def test_where_none_is_found_the_nearest_says_what_it_gives_up():
    front = front_of(pump(current=EVERY_100), [[(150, ["Seal"])]])  # 4.5 failures against 3.
    assert front.recommended is None
    assert summary(front)[0].startswith("No plan was found that keeps every limit and is no worse")
    assert "1.5 in expected failures (50 %)" in summary(front)[1]
    assert "it can stay" in summary(front)[2]
    with pytest.raises(InfeasibleError, match="give its number, 1"):
        front.pick(prefer="recommended")


def test_a_plan_that_breaks_a_limit_is_not_recommended():
    today = [{"level": "A", "every": 150, "elements": ["Seal"]}]
    front = front_of(pump(current=today), [[(100, ["Seal"]), (200, ["Seal"])]])
    assert front.recommended == front[0]
    with pytest.raises(InfeasibleError, match="the recommended plan breaks max_money"):
        front.pick(prefer="recommended", max_money=1000)
    broken = replace(front[0], evaluation=replace(front[0].evaluation, broken_limits=("max_visit_time",)))
    assert best_against(front.current.evaluation, [broken, front.current]) is front.current


def test_more_visits_than_today_are_told():
    today = [{"level": "A", "every": 150, "elements": ["Seal"]}]
    front = front_of(pump(current=today), [[(100, ["Seal"]), (200, ["Seal"])]])
    assert "It is higher than today in visits (2 against 1) and spending on visits (380 EUR against 190)" in told(front)


def test_nothing_is_recommended_without_todays_practice():
    with pytest.raises(InputError, match="no table 'current'"):
        front_of(pump(), [[]]).pick(prefer="recommended")


def test_a_plan_that_runs_the_equipment_down_is_said_to():
    early, even = ([(at, ["Seal"]) for at in usages] for usages in ((50, 100, 150), (50, 150, 250)))
    assert "runs the equipment down: the last fifth has 0 % of its spending" in told(front_of(pump(), [early]))
    assert "runs the equipment down" not in told(front_of(pump(), [even]))
    assert "runs the equipment down" not in told(front_of(pump(format=2, settings={"charge_wear": True}), [early]))


def test_a_plan_with_no_visit_says_why():
    ageless = [{"name": "Seal", "law": "exponential", "rate": 0.01, "cost": 7}]
    assert "because no failure rate rises with age" in told(front_of(pump(elements=ageless, operations=[]), [[]]))
    assert "none prevents enough failures to pay for itself" in told(front_of(pump(), [[]]))
