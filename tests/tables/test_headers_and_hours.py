"""Headers in two rows, and hours written as on a clock."""

from datetime import time, timedelta

import pytest

from overhaul.loading.load import load
from overhaul.problems.files.formats import table_columns
from overhaul.tables.reading import read_table
from overhaul.tables.sheet import Sheet
from tests.logs.support import LOGS


def elements(*rows):
    table = read_table(Sheet(rows), table_columns("elements", 2))
    table.check()
    return table.records()


def test_merged_cells_above_a_header_qualify_it():
    belt = load(LOGS / "two-row-header.xlsx").elements[0]
    assert (belt.scale, belt.cost, belt.hours, belt.failure_cost, belt.failure_hours) == (5000, 40, 1, 400, 5)


@pytest.mark.parametrize(
    ("upper", "lower", "expected"),
    [
        (["", "Failure", ""], ["name", "cost", "hours"], {"failure_cost": 4, "failure_hours": 5}),
        (["Назва", "Вартість", ""], ["", "планова", "при відмові"], {"cost": 4, "failure_cost": 5}),
        (["Failure data of 2024", "", ""], ["name", "cost", "hours"], {"cost": 4, "hours": 5}),
    ],
)
def test_two_rows_with_no_merges(upper, lower, expected):
    assert elements(upper, lower, ["Belt", "4", "5"]) == [{"name": "Belt"} | expected]


@pytest.mark.parametrize(
    ("cell", "hours"), [("2:30", 2.5), ("1 250:15", 1250.25), (time(2, 30), 2.5), (timedelta(2, 1800), 48.5)]
)
def test_a_column_of_hours_takes_a_clock(cell, hours):
    assert elements(["name", "failure_hours"], ["Belt", cell])[0]["failure_hours"] == hours


def test_a_column_of_money_takes_none():
    with pytest.raises(ValueError, match="'2:30' is not a number"):
        elements(["name", "cost"], ["Belt", "2:30"])
