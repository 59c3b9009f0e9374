import openpyxl
import pandas as pd
import pytest

from overhaul.errors import InputError
from overhaul.logs.events import FAILURE, REPAIR, RUNNING
from overhaul.logs.reading import read_records


def written(tmp_path, text, encoding="utf-8"):
    (path := tmp_path / "log.csv").write_text(text, encoding=encoding)
    return path


def workbook(tmp_path, *rows):
    book = openpyxl.Workbook()
    book.active.title = "Log"
    for row in rows:
        book.active.append(row)
    book.save(path := tmp_path / "log.xlsx")
    return path


@pytest.mark.parametrize(
    ("text", "unit"),
    [
        ("age,event\n1.5,1\n20,0\n", ""),
        ("Failure log\n\nStatus,Hours\nFailed,1.5\nrunning,20\n", "hours"),
        ("mileage (km),censored\n1.5,no\n20,yes\n", "km"),
        ("Пробіг, тис. км;Подія;Примітка\n1,5;відмова;\n20;працює;добре\n", "тис. км"),
        ("age,event,date\n1.5,F,03/04/2025\n20,S,\n", ""),
    ],
)
def test_ways_to_write_one_log(tmp_path, text, unit):
    records = read_records(written(tmp_path, text, "cp1251"))
    assert (list(records.age), list(records.event), records.unit) == ([1.5, 20], [FAILURE, RUNNING], unit)


def test_a_data_frame():
    records = read_records(pd.DataFrame({"time": [5, 7], "failed": [True, False], "entry_age": [None, 2]}))
    assert (list(records.age), list(records.event), records.entry_age[1]) == ([5, 7], [FAILURE, RUNNING], 2)


def test_dates_give_days_and_an_asset_needs_its_start_only_once(tmp_path):
    text = "машина;дата;подія;дата введення;початок спостереження\n"
    text += "A;01.03.2024;ТО;31.01.2024;10.02.2024\nA;31.01.2025;S;;\n"
    records = read_records(written(tmp_path, text))
    assert (list(records.age), list(records.event), records.entry_age[0]) == ([30, 366], [REPAIR, RUNNING], 10)


def test_a_negative_age_is_refused_by_sheet_row_and_column(tmp_path):
    with pytest.raises(InputError) as caught:
        read_records(workbook(tmp_path, ["age", "event"], [140, 1], [-35, 1], [410, 1]))
    (fault,) = caught.value.faults
    assert (fault.table, fault.row, fault.cell, fault.field) == ("Log", 3, "A3", "age")
    assert "-35" in fault.message


@pytest.mark.parametrize("cell", ["#N/A", "#DIV/0!", "=1+1"])
def test_a_cell_with_no_value_is_never_taken_for_a_default(tmp_path, cell):
    with pytest.raises(InputError, match="C3"):
        read_records(workbook(tmp_path, ["age", "event", "entry_age"], [140, 1, 0], [350, 1, cell]))


def test_every_fault_is_listed_once(tmp_path):
    text = (
        "age,event,entry_age,count,element\n10,F,11,1,a\nten,F,,,a\n,F,,,a\n10,2,,,a\n10,,,,a\n10,F,,1.5,a\n10,F,,,\n"
    )
    with pytest.raises(InputError) as caught:
        read_records(written(tmp_path, text))
    assert sorted(fault.cell for fault in caught.value.faults) == ["A3", "A4", "B5", "B6", "C2", "D7", "E8"]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("age\n10\n20\n", "'event' is needed"),
        ("date,event\n2024-01-01,F\n", "'age' is needed"),
        ("age,event\n", "no records"),
        ("age,event\n1e200,F\n", "another unit"),
        ("date,in_service,event\n2024-01-01,2024-05-01,F\n", "2024-01-01 is before"),
        ("date,in_service,event\n03/04/2025,01/02/2024,F\n", "--dates"),
        ("date,in_service,entry_age,event\n2024-06-01,2024-05-01,3,F\n", "give 'entry_date'"),
    ],
)
def test_refusals(tmp_path, text, message):
    with pytest.raises(InputError, match=message):
        read_records(written(tmp_path, text))
