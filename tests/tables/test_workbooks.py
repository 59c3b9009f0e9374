import zipfile
from datetime import date

import openpyxl
import pytest
import xlsxwriter
import xlwt
from odf.table import TableCell

from overhaul import processes
from overhaul.errors import InputError
from overhaul.tables import workbook_reader
from overhaul.tables.columns import Column
from overhaul.tables.reading import read_table
from tests.tables.workbooks import write_sheets

COLUMNS = [Column("name"), Column("cost", "number")]


def read(path):
    table = read_table(path, COLUMNS)
    table.check()
    return table


def with_cost(path, cost):
    return write_sheets(path, {"parts": [["Title"], [], [None, "name", "cost"], [None, "a", 1], [None, "b", cost]]})


def test_one_false_reading_of_the_parsers_memory_refuses_nothing(tmp_path, monkeypatch):
    readings = [10**12]
    monkeypatch.setattr(processes, "tree_memory", lambda _: readings.pop() if readings else 0)
    assert read(with_cost(tmp_path / "book.xlsx", 2))["cost"] == [1, 2]
    assert not readings


@pytest.mark.parametrize(
    ("suffix", "cost", "message"),
    [
        (".xlsx", "#DIV/0!", "#DIV/0!"),
        (".xlsx", "=1+1", "no saved value"),
        (".xlsx", date(2025, 5, 2), "is a date"),
        (".xls", xlwt.Formula("1+1"), "no saved value"),
        (".ods", TableCell(formula="of:=1+1"), "no saved value"),
    ],
)
def test_a_cell_without_a_value_is_not_read_as_empty(tmp_path, suffix, cost, message):
    with pytest.raises(InputError, match=f"parts, row 5, cell C5, cost: .*{message}"):
        read(with_cost(tmp_path / f"book{suffix}", cost))


def test_an_error_cell_in_xls(tmp_path):
    book = xlwt.Workbook()
    sheet = book.add_sheet("parts")
    sheet.write(0, 0, "cost")
    sheet.row(1).set_cell_error(0, "#DIV/0!")
    book.save(tmp_path / "book.xls")
    with pytest.raises(InputError, match=r"cell A2.*#DIV/0!"):
        read(tmp_path / "book.xls")


def test_a_formula_counts_only_with_its_value(tmp_path):
    with xlsxwriter.Workbook(tmp_path / "book.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write("A1", "cost")
        sheet.write_formula("A2", "=1+1", None, 2)
        sheet.write_formula("A3", "=1+2")
    table = read_table(tmp_path / "book.xlsx", COLUMNS)
    assert table["cost"] == [2, None]
    assert [fault.cell for fault in table.faults] == ["A3"]


def test_a_cell_merged_down_speaks_for_each_row(tmp_path):
    book = openpyxl.load_workbook(path := with_cost(tmp_path / "book.xlsx", None))
    book["parts"].merge_cells("C4:C5")
    book.save(path)
    assert read(path)["cost"] == [1, 1]


@pytest.mark.parametrize("cell", ["XFD1048576", "CZ1000000"])
def test_a_far_flung_cell_is_refused(tmp_path, cell):
    book = openpyxl.load_workbook(path := with_cost(tmp_path / "book.xlsx", 2))
    book["parts"][cell] = 1
    book.save(path)
    with pytest.raises(InputError, match="too large"):
        read(path)


def test_a_workbook_that_unpacks_to_too_much_is_refused(tmp_path, monkeypatch):
    monkeypatch.setattr(workbook_reader, "MAX_UNPACKED_BYTES", 1_000_000)
    with zipfile.ZipFile(path := with_cost(tmp_path / "book.xlsx", 2), "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/padding.xml", bytes(2_000_000))
    with pytest.raises(InputError, match="unpacks to 2 MB"):
        read(path)


def test_an_oversized_file_is_refused(tmp_path):
    with (path := tmp_path / "huge.csv").open("wb") as file:
        file.truncate(101_000_000)
    with pytest.raises(InputError, match="limit for such a file is 100 MB"):
        read(path)


def test_of_two_sheets_that_fit_neither_is_guessed(tmp_path):
    path = write_sheets(tmp_path / "book.xlsx", {"2024": [["cost"], [1]], "2025": [["cost"], [2]]})
    with pytest.raises(InputError, match="any of '2024', '2025'"):
        read(path)
