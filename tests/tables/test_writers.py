import csv
import io
import json
import tomllib
import zipfile
from datetime import date
from decimal import ROUND_CEILING, ROUND_FLOOR

import numpy as np
import openpyxl
import pytest
import yaml

from overhaul.errors import InputError, InputWarning
from overhaul.tables import workbook_writer
from overhaul.tables.csv_writer import csv_bytes
from overhaul.tables.document_writer import document_bytes
from overhaul.tables.numbers import column_texts, exact, readable, rounded
from overhaul.tables.table import Table
from overhaul.tables.workbook_writer import workbook_bytes

FORMULAS = ["=1+1", "+A1", "-2", "@SUM(1)", "\t=1", " =1", "'quoted"]


def opened(*tables):
    return openpyxl.load_workbook(io.BytesIO(workbook_bytes(tables)))


def csv_rows(table):
    return list(csv.reader(io.StringIO(csv_bytes(table).decode("utf-8-sig"), newline="")))


@pytest.mark.parametrize(
    ("number", "text"),
    [
        (1234567.8, "1,234,568"),
        (3763.826, "3,764"),
        (7.57941, "7.579"),
        (0.0074089, "0.007409"),
        (7.5, "7.5"),
        (9.99999, "10"),
        (-0.0, "0"),
        (-1500.2, "-1,500"),
        (2015, "2015"),
        (np.int64(12000), "12,000"),
        (2.5e-9, "2.5e-09"),
    ],
)
def test_readable(number, text):
    assert readable(number) == text


def test_exact_rounds_only_noise_away():
    assert (exact(12345.25), exact(0.1 + 0.2)) == ("12,345.25", "0.3")


def test_rounded_keeps_a_bound_a_bound():
    assert rounded(3763.9, ROUND_FLOOR) == 3763
    assert rounded(0.801, ROUND_CEILING, digits=2) == 0.81
    assert rounded(0.8000000000000007, ROUND_CEILING, digits=2) == 0.8


@pytest.mark.parametrize(
    ("cells", "texts"),
    [
        ([1.5, 22.12345, None], ["1.50", "22.12", ""]),
        ([150.0, 10002.5], ["150.0", "10,002.5"]),
        ([1e-5, 12345.678], ["0.00001", "12,346"]),
        (["serial", 5.81, True], ["serial", "5.81", "yes"]),
    ],
)
def test_a_column_lines_up_only_where_it_holds_one_quantity(cells, texts):
    assert column_texts(cells) == texts


def test_csv_has_a_bom_and_full_precision():
    table = Table("t", ["назва", "x"], [['a,"b"\nc', np.float64(0.1) + 0.2], [None, -150.0]])
    assert csv_bytes(table).startswith(b"\xef\xbb\xbf")
    assert csv_rows(table) == [["назва", "x"], ['a,"b"\nc', "0.30000000000000004"], ["", "-150"]]


@pytest.mark.parametrize("text", FORMULAS)
def test_csv_guards_formulas_in_headers_and_cells(text):
    assert csv_rows(Table("t", [text], [[text]])) == [[f"'{text}"]] * 2


@pytest.mark.parametrize("text", [*FORMULAS, "{=1}", "http://example.org", "007", "<r>x</r>", "Їжак"])
def test_text_stays_text_in_a_workbook(text):
    cell = opened(Table("t", ["name"], [[text]])).active["A2"]
    assert (cell.value, cell.data_type, cell.hyperlink) == (text, "s", None)


def test_cells_keep_their_kinds():
    sheet = opened(Table("t", list("abcde"), [[1 / 3, True, date(2030, 1, 31), None, float("inf")]])).active
    number, flag, day, empty, infinite = (cell.value for cell in sheet[2])
    assert (number, flag, day.date(), empty, infinite) == (1 / 3, True, date(2030, 1, 31), None, "infinite")
    assert sheet.freeze_panes == "B2"


def test_sheet_names_keep_to_excels_rules():
    titles = ["a/b:[c]?", "'x'", "", "History", "L" * 40, "l" * 40]
    names = opened(*(Table(title, ["a"], []) for title in titles)).sheetnames
    assert names == ["a b c", "x", "Sheet", "History 2", "L" * 31, "l" * 27 + " 2"]


def test_rows_past_the_limit_go_on_to_another_sheet(monkeypatch):
    monkeypatch.setattr(workbook_writer, "MAX_ROWS", 3)
    book = opened(Table("t", ["n"], [[1], [2], [3]]))
    assert {sheet.title: list(sheet.values) for sheet in book} == {"t": [("n",), (1,), (2,)], "t 2": [("n",), (3,)]}


def test_too_many_columns_are_refused():
    with pytest.raises(InputError, match="16,385 columns"):
        workbook_bytes([Table("t", ["a"] * 16_385, [])])


def test_a_cell_that_is_cut_says_so():
    with pytest.warns(InputWarning, match="cut short"):
        text = opened(Table("t", ["a"], [["🚂" * 20_000]])).active["A2"].value
    assert len(text.encode("utf-16-le")) // 2 <= 32_767
    assert "cut short" in text


def test_a_workbook_holds_no_clock_reading():
    archive = zipfile.ZipFile(io.BytesIO(workbook_bytes([Table("t", ["a"], [[1]])])))
    assert max(entry.date_time[0] for entry in archive.infolist()) <= 2000
    properties = opened(Table("t", ["a"], [])).properties
    assert properties.created.year == properties.modified.year == 2000


@pytest.mark.parametrize(
    ("suffix", "parse"), [(".json", json.loads), (".yaml", yaml.safe_load), (".toml", tomllib.loads)]
)
def test_documents_read_back(suffix, parse):
    data = {"name": "Їжак", "empty": [], "settings": {"x": 1e-7}, "rows": [{"scope": ["no", "007", "*"]}, {"at": 0.1}]}
    assert parse(document_bytes(data, suffix).decode()) == data


def test_our_quicker_way_of_writing_numbers_gives_the_librarys_own_bytes(monkeypatch):
    cells = [0, -1, 1 / 3, 1e-300, -1.5e300, 2**70, np.float64(0.1), np.int64(7), date(2026, 3, 1), True, "1", None]
    table = Table("Wide", [f"column {number}" for number in range(30)], [[cell] * 30 for cell in cells])
    ours = workbook_bytes([table])
    monkeypatch.delattr(workbook_writer._Sheet, "_write_cell")
    assert ours == workbook_bytes([table])
