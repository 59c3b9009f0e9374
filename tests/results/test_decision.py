"""The page to sign, for the pump of test_summary.py."""

from datetime import date

from overhaul.results.decision.page import decision
from tests.fronts import front_of, pump

EVERY_150 = [{"level": "A", "every": 150, "elements": ["Seal"]}]
SEAL = {"name": "Seal", "law": "weibull", "shape": 2, "scale": 100, "cost": 20, "failure_cost": 310}


def test_it_says_what_to_do_and_what_that_saves():
    page = decision(front_of(pump(current=EVERY_150), [[(100, ["Seal"]), (200, ["Seal"])]]))
    assert page.action[0].startswith("Follow schedule 1: 2 visits over 300 h. It saves 560 EUR in money (23 %)")
    assert [round(cell) for cell in page.figures.rows[0][1:3]] == [2440, 1880]
    assert page.intervals.rows == [["Seal", "every 150", "every 100"], ["Bearing", "not planned", "not planned"]]
    assert any("visits (2 against 1)" in risk for risk in page.risks)


def test_a_plan_that_is_worse_than_today_is_not_put_forward():
    page = decision(front_of(pump(current=EVERY_150), [[]]))  # 9 failures against 4.5.
    assert page.action[0].startswith("No plan was found")
    assert "In expected failures it is 100 % higher." in page.risks


def test_used_equipment_has_its_odometer_dates_and_first_interval():
    settings = {"start": "2030-01-01", "usage_per_year": 3652.5}
    elements = [SEAL | {"age": 1000, "since_repair": 70}]
    problem = pump(format=2, settings=settings, elements=elements, operations=[])
    page = decision(front_of(problem, [[(50, ["Seal"]), (150, ["Seal"])]]))
    assert list(page.visits.columns) == ["Date", "Odometer (h)", "Scope"]
    assert page.visits.rows == [[date(2030, 1, 6), 1050, "Seal"], [date(2030, 1, 16), 1150, "Seal"]]
    assert page.intervals.rows == [["Seal", "every 100 to 120"]]
    assert "Today" not in page.figures.columns


def test_a_deeper_repair_starts_the_shallower_interval_anew():
    repairs = [{"name": "Clean", "element": "Seal", "restoration": 0.2}]
    problem = pump(format=2, elements=[SEAL], operations=[], repairs=repairs)
    page = decision(front_of(problem, [[(50, ["Clean"]), (150, ["Seal"]), (200, ["Clean"])]]))
    assert page.intervals.rows == [["Seal", "once, 150 from now"], ["Clean", "every 50"]]
