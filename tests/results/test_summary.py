"""Figures are worked out by hand. One visit to the pump's seal costs 190, takes 4.5 h and has an eco impact of 11."""

from dataclasses import replace
from io import BytesIO

import pytest
from openpyxl import load_workbook

from overhaul.optimizer.outcome import Bound
from overhaul.results.summary import bounds_table, overview_tables, regularity_table, savings_table, summary
from overhaul.results.writers.excel.front_book import front_workbook
from overhaul.results.writers.html.page import table_html
from tests.fronts import front_at, front_of, pump

EVERY_100 = [(100, ["Seal"]), (200, ["Seal"])]  # 3 failures: money 1,880, time 22.5, eco 55, peak rate 0.02.
EVERY_150 = [{"level": "A", "every": 150, "elements": ["Seal"]}]  # 4.5 failures: 2,440, 24.75, 60.5, 0.03.


def told(front):
    return " ".join(summary(front))


def test_savings_against_todays_practice():
    front = front_of(pump(current=EVERY_150), [EVERY_100])
    assert "Over 300 h it costs 1,880 EUR, takes 22.5 h and has an eco impact of 55, with 2 visits" in told(front)
    assert "Today's practice costs 2,440 EUR" in told(front)
    assert "It keeps every limit" in told(front)
    assert "saves 560 EUR in money (23 %), 2.25 h in time (9.1 %) and 5.5 in eco (9.1 %)" in told(front)
    assert "failures are 33 % lower, and its peak failure rate is 33 % lower" in told(front)
    assert savings_table(front).rows[1][:7] == ["Cheapest", 1, *(f"{n} % lower" for n in (23, 9.1, 9.1, 33, 33))]
    assert front.to_frame().loc[0, "money_saved"] == pytest.approx(560)


def test_a_unit_that_starts_with_a_number_is_not_run_into_the_figure():
    assert "Over 300 × 100 km it costs" in told(front_of(pump(settings={"unit": "100 km"}), [EVERY_100]))


def test_a_loss_is_not_called_a_saving():
    front = front_of(pump(current=EVERY_150), [[]])  # 9 failures: money 4,500.
    assert "adds 2,060 EUR in money (84 %)" in told(front)
    assert "saves" not in told(front)
    assert savings_table(front).rows[0][2] == "84 % higher"


def test_todays_practice_may_break_limits():
    front = front_of(pump(current=EVERY_150, settings={"max_failure_rate": 0.025, "max_money": 2439.99}), [EVERY_100])
    assert "It breaks max_failure_rate (0.03 per h against 0.025) and max_money (2,440 EUR against 2,439.99)" in told(
        front
    )


def test_schedules_that_beat_todays_practice_are_counted():
    front = front_at((2000, 30, 50), (2440, 24, 60.5), (2500, 10, 10), current=EVERY_150)
    assert "beat today's practice in money, time and eco: 1 of 3." in told(front)


def test_nothing_today_gives_no_percentage():
    elements = [{"name": "Seal", "law": "exponential", "rate": 0, "cost": 7}]
    problem = pump(elements=elements, operations=[], current=[{"level": "A", "every": 999, "elements": "*"}])
    front = front_of(problem, [[(100, ["Seal"])]])
    assert "adds 7 EUR in money." in told(front)
    assert savings_table(front).rows[0][2:5] == ["higher", "the same", "the same"]


def test_without_current_or_bounds_there_are_only_the_figures():
    front = front_of(pump(), [EVERY_100])
    assert [table.title[:12] for table in overview_tables(front)] == ["Schedules to", "More figures"]
    assert "oday" not in told(front)


def test_a_bound_is_never_rounded_into_a_falsehood():
    bounds = (Bound("money", 2000, 1983.99), Bound("time", 30, 30), Bound("eco", 50, None, "the model has none."))
    front = replace(front_at((2000, 30, 50)), bounds=bounds)
    assert "No schedule on this grid costs less than 1,983 EUR; the cheapest here is within 0.81 %." in told(front)
    assert "proven best in time" in told(front)
    assert "There is no lower bound for eco: the model has none." in summary(front)
    assert [row[2:] for row in bounds_table(front).rows] == [[1983, 0.81], [30, 0], ["none", None]]


def test_the_price_of_regularity():
    front = replace(front_at((110, 30, 5), (150, 21, 6)), free_points=((100, 40, 9), (170, 20, 7)))
    assert "keeping to a cycle costs 10 % in money and 5 % in time." in told(front)
    assert [row[1:] for row in regularity_table(front).rows] == [[110, 100, 10, 10], [21, 20, 1, 5], [5, 5, 0, 0]]


def test_caveats():
    front = front_at((1, 2, 3), note="All illustrative.", fitted=[{"element": "Seal", "summary": "From 40 failures."}])
    plan = replace(
        front[0], evaluation=replace(front[0].evaluation, standard_error={"money": 1.234, "time": 0.5, "eco": 0})
    )
    front = replace(front, plans=(plan,), run=replace(front.run, stopped_by="interrupted"))
    for phrase in ("All illustrative.", "From 40 failures.", "standard error is 1.2 EUR in money", "stopped early"):
        assert phrase in told(front)
    assert front.to_frame().loc[0, "money_standard_error"] == 1.234


def test_a_bound_keeps_its_digits_beside_a_larger_objective():
    bounds = (Bound("money", 37255.21, 36918.17), Bound("time", 136.484, 136.484), Bound("eco", 601.586, 595.71))
    front = replace(front_at((37255.21, 136.484, 601.586)), bounds=bounds)
    assert ">595.7<" in table_html(bounds_table(front))
    cover = load_workbook(BytesIO(front_workbook(front)))["Summary"]
    assert [cell.number_format for row in cover.rows for cell in row if cell.value == 595.7] == ["#,##0.0"]


def test_an_objective_that_is_not_in_use_is_not_told_of():
    front = front_at((100, 30, 0), (200, 20, 0))
    assert "The cheapest, number 1, costs 100 EUR; the quickest, number 2, takes 20 h." in summary(front)
    assert "eco impact" not in told(front)


@pytest.mark.parametrize(
    ("unit", "rate"),
    [("hours", "hour"), ("running days", "running day"), ("thousand hours", "thousand hours"), ("год", "год")],
)
def test_a_rate_is_per_one_unit(unit, rate):
    assert f"Peak rate (per {rate})" in overview_tables(front_of(pump(settings={"unit": unit}), [EVERY_100]))[0].columns
