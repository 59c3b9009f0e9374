import json
import warnings
from datetime import date, datetime

import openpyxl
import pytest

from overhaul.errors import InputError
from overhaul.problems.files.schedule_file import load_schedule
from overhaul.results.work_plan import WorkPlan
from tests.fronts import best_front, cyclic_front, front_of, pump

VISITS = [(100, ["Seal"]), (200, ["Seal", "Bearing"])]
READABLE = [".xlsx", ".csv", ".json", ".yaml", ".toml"]


def written(front, path, **options):
    front.export_plan(front[0], path, **options)
    return path


def read_back(front, path, **options):
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        return load_schedule(front.problem, written(front, path, **options))


def test_a_visit_worked_out_by_hand(tmp_path):
    front = front_of(pump(settings={"usage_per_year": 100}), [VISITS])
    assert json.loads(written(front, tmp_path / "plan.json", start=date(2029, 3, 1)).read_bytes())[0] == {
        "visit": 1,
        "at": 100,
        "date": "2030-03-01",
        "interval": 100,
        "hours": 3 + 0.5 + 1,
        "person_hours": 6 + 0.5 + 1,
        "money": 90 + 5 + 20 + 7.5 * 10,
        "eco": 11,
        "printed_date": "2030-03-01",
        "scope": ["Seal"],
        "operations": ["Drain", "Wash"],
        "resources": {"Water": 110},
    }


def test_the_workbook_does_a_shared_operation_once_and_an_unshared_one_for_each(tmp_path):
    front = front_of(pump(note="Illustrative."), [VISITS])
    book = openpyxl.load_workbook(written(front, tmp_path / "plan.xlsx", start=date(2029, 3, 1), usage_per_year=50))
    assert [row[3:] for row in book["Operations"].values if row[0] == 2] == [
        ("Drain", 1, 3, 2, 6, 90, "Seal | Bearing"),
        ("Wash", 2, 1, 1, 1, 10, "Seal | Bearing"),
        ("Repair", 1, 1, 1, 1, 20, "Seal"),
        ("Repair", 1, 2, 2, 4, 50, "Bearing"),
    ]
    assert list(book["Resources"].values)[2] == (2, 200, datetime(2033, 3, 1), "Water", 120, "l")
    summary = {row[0]: row[1:3] for row in book["Summary"].values}
    assert summary["Water"] == (230, "l")
    assert "Illustrative." in summary


@pytest.mark.parametrize("name", ["mixed-12", "parallel-crews"])
def test_the_listed_tasks_add_up_to_what_is_evaluated(name):
    front = best_front(name)
    work = WorkPlan(front.problem, front[0])
    listed = [sum(task.times * task.repair.hours * task.repair.crew for task in tasks) for tasks in work.tasks]
    assert listed == pytest.approx([visit["person_hours"] for visit in work.visits])


def test_a_visit_is_named_for_its_rarest_level():
    front = cyclic_front("de1", intervals=[100])
    assert [visit["level"] for visit in WorkPlan(front.problem, front[0]).visits[:5]] == ["L1", "L1", "L1", "L2", "L1"]


@pytest.mark.parametrize("suffix", READABLE)
def test_a_work_plan_reads_back_as_its_schedule(tmp_path, suffix):
    rename = {"Electro-pneumatic contactors": "=1+1", "Electromagnetic contactors": "Реле, ті самі", "Battery": "007"}
    front = cyclic_front("de1", intervals=[150], rename=rename)
    path = tmp_path / f"plan{suffix}"
    assert read_back(front, path, start=date(2030, 1, 1), usage_per_year=200) == front[0].schedule


@pytest.mark.parametrize("suffix", READABLE)
def test_so_does_one_with_no_visit(tmp_path, suffix):
    assert read_back(front_of(pump(), [[]]), tmp_path / f"plan{suffix}") == ()


def test_so_does_a_scope_too_long_for_a_cell(tmp_path):
    names = [f"{number} {'ш' * 200}" for number in range(200)]
    problem = pump(elements=[{"name": name, "law": "exponential", "rate": 0} for name in names])
    front = front_of(problem, [[(100, names), (150, names[:2])]])
    assert read_back(front, tmp_path / "plan.xlsx") == front[0].schedule


def test_the_page_keeps_text_as_text(tmp_path):
    page = written(front_of(pump(name="<b>Pump"), [VISITS]), tmp_path / "plan.html").read_text(encoding="utf-8")
    assert "<b>Pump" not in page
    assert "&lt;b&gt;Pump" in page
    assert "Drain" in page


@pytest.mark.parametrize(
    ("name", "options", "message"),
    [
        ("plan.xls", {}, "Did you mean '.xlsx'"),
        ("plan", {}, "Use .xlsx"),
        ("plan.csv", {"start": date(2030, 1, 1)}, "dates need usage_per_year"),
        ("plan.csv", {"usage_per_year": 10}, "give a start date"),
        ("plan.csv", {"start": date(2030, 1, 1), "usage_per_year": 0}, "above 0"),
        ("plan.csv", {"start": date(2030, 1, 1), "usage_per_year": 1e-3}, "after the year 9999"),
        ("plan.csv", {"start": "soon", "usage_per_year": 10}, "must be a date"),
    ],
)
def test_bad_requests_write_nothing(tmp_path, name, options, message):
    with pytest.raises(InputError, match=message):
        written(front_of(pump(), [VISITS]), tmp_path / name, **options)
    assert not list(tmp_path.iterdir())
