"""`--into`: a problem moved to the log's last day."""

import io
from datetime import date

import openpyxl
import pytest
import xlsxwriter
from pytest import approx

from overhaul.errors import InputError
from overhaul.importing.importer import import_log
from overhaul.loading.load import load
from overhaul.tables.workbook_editor import edited_workbook
from tests.logs.support import rows, simulated

pytestmark = pytest.mark.filterwarnings("ignore::overhaul.errors.InputWarning")

LOG = simulated(machines=4)
JOBS = rows(
    "machine,date,odometer (km),part,work type;a,2024-01-01,100000,pump,failure;a,2024-07-01,150000,pump,overhaul;"
    "a,2024-10-01,170000,pump,cleaning;a,2025-01-01,200000,pump,failure"
)
PUMP = {"name": "Pump", "law": "weibull", "shape": 2, "scale": 90, "cost": 7, "age": 100}
TYPED = {
    "format": 2,
    "settings": {"unit": "thousand km", "horizon": 300, "start": "2024-01-01", "usage_per_year": 90},
    "elements": [PUMP, PUMP | {"name": "Fan", "since_repair": 30}],
    "repairs": [{"name": "Cleaning", "element": "Pump", "restoration": 0.2}],
    "history": [{"repair": "Pump", "ago": 40}],
    "booked": [{"at": at, "scope": ["Pump"]} for at in ("2024-06-01", "2025-06-01", 60, 250)],
    "closed": [{"from": 90, "to": 120}],
}


@pytest.mark.parametrize("name", ["depot.xlsx", "depot.json", "folder"])
def test_an_earlier_import_moves_to_where_a_later_one_starts(name, tmp_path):
    earlier, later = import_log(LOG, until="2024-01-01"), import_log(LOG).problem
    earlier.save(path := tmp_path / name)
    import_log(LOG, into=path).save(path, force=True)
    moved = load(path)
    assert (moved.settings.start, set(moved.history)) == (later.settings.start, set(later.history))
    assert [unit.age for unit in moved.units] == [unit.age for unit in later.units]
    assert (moved.elements, moved.current) == (earlier.problem.elements, earlier.problem.current)


def test_what_counts_from_the_start_moves_with_it():
    moved = import_log(JOBS, into=TYPED, since="first-row").problem
    assert [(element.age, element.since_repair, element.cost) for element in moved.elements] == [
        (200, None, 7),
        (200, 130, 7),
    ]
    assert [(row.repair, row.ago) for row in moved.history] == [("Pump", 140), ("Pump", 50), ("Cleaning", 30)]
    assert [row.at for row in moved.booked] == [date(2025, 6, 1), 150]
    assert (moved.closed[0].ends, moved.settings.usage_per_year) == ((0, 20), 90)


def test_a_format_1_problem_gains_a_calendar():
    moved = import_log(
        JOBS, into={"settings": {"horizon": 300, "unit": "тис. км"}, "elements": [PUMP]}, since="first-row"
    )
    assert (moved.problem.format, moved.problem.settings.usage_per_year) == (2, approx(100 / 366 * 365.25, rel=1e-4))


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"unit": "hours"}, "counts in 'km'"),
        ({"unit": ""}, "in one unit"),
        ({"start": "2030-01-01"}, "after the log's last day"),
    ],
)
def test_a_log_that_does_not_suit_the_problem_is_refused(settings, message):
    with pytest.raises(InputError, match=message):
        import_log(JOBS, into=TYPED | {"settings": TYPED["settings"] | settings}, since="first-row")


def test_a_workbook_keeps_what_its_user_added_and_an_earlier_version(cli, tmp_path):
    LOG.to_csv(log := tmp_path / "log.csv", index=False)
    import_log(LOG, until="2024-01-01").save(path := tmp_path / "depot.xlsx")
    book = openpyxl.load_workbook(path)
    book["units"]["H1"], book["units"]["H2"] = "comment", "new engine"
    book.save(path)
    before = path.read_bytes()
    assert cli("import", log, "--into", path).status == 0
    assert openpyxl.load_workbook(path)["units"]["H2"].value == "new engine"
    assert (tmp_path / "depot (before import 1).xlsx").read_bytes() == before != path.read_bytes()


def test_an_edit_keeps_formulas_with_their_values_and_text_as_text():
    with xlsxwriter.Workbook(data := io.BytesIO()) as book:
        sheet = book.add_worksheet("s")
        sheet.write_formula(0, 0, "=6*7", None, 42)
        sheet.write_formula(0, 1, '="a"&"<"', None, "a<")
    edited = edited_workbook(data.getvalue(), {"s": {(0, 2): "=1+1"}})
    formulas, values = (next(openpyxl.load_workbook(io.BytesIO(edited), data_only=only)["s"].values) for only in (0, 1))
    assert (formulas, values) == (("=6*7", '="a"&"<"', "=1+1"), (42, "a<", "=1+1"))
