"""Format 2 in every kind of file, and its names in a file of format 1."""

import json
import warnings
from datetime import date, datetime

import openpyxl
import pytest

import overhaul
from overhaul import InputError, InputWarning
from overhaul.problems.files.template import template_bytes
from overhaul.problems.schema import Problem
from tests.problems.random_depots import random_depot
from tests.tables.workbooks import write_sheets

SETTINGS = [["setting", "value"], ["horizon", 120]]
ELEMENTS = [["name", "law", "shape", "scale"], ["Motor", "weibull", 2, 100]]


def load_noting(source):
    with warnings.catch_warnings(record=True, action="always", category=InputWarning) as caught:
        return overhaul.load(source), [str(warning.message) for warning in caught]


@pytest.mark.parametrize("suffix", ["", ".json", ".yaml", ".toml", ".xlsx"])
def test_a_depot_survives_every_format(tmp_path, suffix):
    rounded = (
        json.loads(json.dumps(random_depot(seed)), parse_float=lambda x: round(float(x), 6)) for seed in range(4)
    )
    for number, problem in enumerate([overhaul.example("de1-depot"), *map(Problem.model_validate, rounded)]):
        overhaul.save(problem, path := tmp_path / f"p{number}{suffix}")
        again, warned = load_noting(path)
        assert again == problem
        assert not [warning for warning in warned if "passed over" in warning]


def test_a_ukrainian_workbook_with_times_dates_and_a_repair_card(tmp_path):
    sheets = {
        "Налаштування": [
            ["Формат", 2],
            ["Горизонт", "10 років"],
            ["Крок", "1 місяць"],
            ["Пробіг за рік", 120],
            ["Дата початку", datetime(2027, 1, 4)],
            ["Враховувати знос", "так"],
        ],
        "Елементи": [
            ["Назва", "Закон", "Форма", "Масштаб", "Вік", "Старіння", "Макс. інтервал"],
            ["Двигун", "Вейбулла", 2, 100, 300, "пропорційне", None],
            ["Огляд", None, None, None, 300, None, "30 діб"],
        ],
        "Види ремонту": [["Ремонт", "Вузол", "Глибина"], ["Чищення", "двигун", "30%"]],
        "Історія ремонтів": [["Ремонт", "Дата"], ["чищення", "01.11.2026"]],
        "Закриті періоди": [["З", "До", "Щороку", "Крім"], [date(2027, 7, 15), "15.09.2027", "так", "огляд"]],
        "Узгоджені ремонти": [["Коли", "Ремонти"], [date(2028, 3, 1), "Двигун, Огляд"], [500, "Чищення"]],
        "Ремонтна карта": [["Елемент", "Підйом", "Мийка"], ["Двигун", "x", "x"], ["Чищення", None, "x"]],
    }
    problem, warned = load_noting(write_sheets(tmp_path / "p.xlsx", sheets))
    settings = problem.settings
    assert (settings.horizon, problem.grid_step) == pytest.approx((1200, 10))
    assert (settings.start, settings.charge_wear) == (date(2027, 1, 4), True)
    assert (problem.elements[0].ageing, problem.elements[1].max_days) == ("proportional", 30)
    assert (problem.repairs[0].element, problem.repairs[0].restoration) == ("Двигун", 0.3)
    assert (problem.history[0].repair, problem.history[0].date) == ("Чищення", date(2026, 11, 1))
    assert (problem.closed[0].ends, problem.closed[0].excepted) == ((date(2027, 7, 15), date(2027, 9, 15)), ("Огляд",))
    assert [(b.at, b.scope) for b in problem.booked] == [(date(2028, 3, 1), ("Двигун", "Огляд")), (500, ("Чищення",))]
    assert [operation.elements for operation in problem.operations] == [("Двигун",), ("Двигун", "Чищення")]
    assert warned == []


@pytest.mark.parametrize("suffix", ["", ".xlsx"])
def test_format_1_passes_over_later_names(tmp_path, suffix):
    plain = overhaul.load(write_sheets(tmp_path / f"plain{suffix}", {"settings": SETTINGS, "elements": ELEMENTS}))
    sheets = {
        "settings": [*SETTINGS, ["handover", "by the foreman"]],
        "elements": [[*ELEMENTS[0], "life", "Ресурс", "lifes"], [*ELEMENTS[1], "long", "?", "x"]],
        "repairs": [["who", "when"], ["depot", "May"]],
        "histori": [["who", "when"], ["depot", "May"]],
    }
    problem, warned = load_noting(write_sheets(tmp_path / f"mine{suffix}", sheets))
    assert problem == plain
    assert (len(warned), sum("set format to 2" in warning for warning in warned)) == (6, 4)
    assert not any("Did you mean" in warning for warning in warned)


def test_the_template_is_format_2_and_charges_wear(tmp_path):
    (path := tmp_path / "new.xlsx").write_bytes(template_bytes())
    book = openpyxl.load_workbook(path)
    next(row for row in book["settings"] if row[0].value == "horizon")[1].value = 120
    motor = dict(zip(*ELEMENTS, strict=True)) | {"age": 50}
    for sheet, row in (("elements", motor), ("repair history", {"repair": "Motor", "ago": 20})):
        book[sheet].append([row.get(cell.value) for cell in book[sheet][1]])
    book.save(path)
    problem, warned = load_noting(path)
    assert (problem.format, problem.settings.charge_wear, problem.history[0].ago, warned) == (2, True, 20, [])


@pytest.mark.parametrize(
    ("sheet", "rows", "place"),
    [
        ("repairs", [["name", "element"], ["Clean", "Rotor"]], "repairs, row 2, cell B2, element: 'Rotor' is not"),
        ("booked", [["at", "scope"], ["soon", "Motor"]], "booked, row 2, cell A2, at"),
        ("closed", [["from", "to"], [50, 20]], "closed, row 2, cell B2, to: the span ends before"),
        ("past repairs", [["repair", "ago"], ["Motor", 5]], "past repairs, row 2, cell B2, ago"),
    ],
)
def test_a_fault_is_placed_in_its_cell(tmp_path, sheet, rows, place):
    sheets = {"settings": [*SETTINGS, ["format", 2]], "elements": ELEMENTS, sheet: rows}
    with pytest.raises(InputError, match=place):
        overhaul.load(write_sheets(tmp_path / "p.xlsx", sheets))


def test_a_schedule_may_go_by_dates():
    """A day is 2 of usage, so the grid point 5 falls on the third day."""
    settings = {"horizon": 100, "step": 5, "start": "2027-01-01", "usage_per_year": 730.5}
    repairs = [{"name": "Clean", "element": "Motor", "restoration": 0.3}]
    motor = dict(zip(*ELEMENTS, strict=True))
    problem = overhaul.load({"format": 2, "settings": settings, "elements": [motor], "repairs": repairs})
    rows = [{"date": "2027-01-03", "scope": "clean"}, {"date": "2027-01-05", "scope": "Clean | Motor"}]
    assert overhaul.load_schedule(problem, rows) == ((5, ("Clean",)), (8, ("Motor",)))
    with pytest.warns(InputWarning, match="only 'at' is used.*falls on 2027-01-03"):
        overhaul.load_schedule(problem, [{"at": 5, "date": "2027-01-09", "scope": "Motor"}])


def test_the_templates_sample_row_counts_only_once_it_is_changed(tmp_path):
    (path := tmp_path / "new.xlsx").write_bytes(template_bytes())
    book = openpyxl.load_workbook(path)
    sheet = book["elements"]
    assert [cell.value for cell in sheet[1][:4]] == ["name", "law", "shape", "scale"]
    assert next(column for column, look in sheet.column_dimensions.items() if look.hidden) == "M"
    book["settings"]["B2"] = 20000
    sheet["A2"] = "Bearing"
    book.save(path)
    problem = overhaul.load(path)
    assert (problem.names, problem.elements[0].scale) == (("Bearing",), 9000)
    assert not (problem.operations or problem.repairs or problem.resources or problem.dependencies or problem.current)
