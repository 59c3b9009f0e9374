import csv
import io
import json
import warnings
from collections import defaultdict

import openpyxl
import pytest

from overhaul.cli.front_summary import print_front
from overhaul.errors import InputError
from overhaul.loading.load import load
from overhaul.problems.model import cyclic_schedule
from overhaul.results.file_names import OUTPUT_FILES
from overhaul.results.front import load_front
from overhaul.results.selection import highlights
from overhaul.results.writers.excel.front_book import front_workbook
from tests.fronts import best_front, cyclic_front, front_of, pump, with_bounds
from tests.independent.run_files import assert_files_agree
from tests.support import problem_data

FIRST, SECOND, THIRD = (element["name"] for element in problem_data("mixed-12")["elements"][:3])
CHANGES = {
    "rename": {FIRST: "=1+1", SECOND: "Тяговий двигун", THIRD: "'quoted"},
    "note": "All figures are illustrative.",
    "settings": {"currency": "грн"},
    "current": [{"level": "A", "every": 100, "elements": "*"}],
}
ALWAYS = {"front.csv", "visits.csv", "front.xlsx", "report.html", "run.json"}


def rows(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def workbook(front):
    return openpyxl.load_workbook(io.BytesIO(front_workbook(front)))


@pytest.fixture(scope="module")
def front():
    return with_bounds(best_front("mixed-12", **CHANGES))


@pytest.fixture(scope="module")
def folder(front, tmp_path_factory):
    front.export(folder := tmp_path_factory.mktemp("run"))
    return folder


@pytest.fixture(scope="module")
def book(folder):
    return openpyxl.load_workbook(folder / "front.xlsx")


def test_front_csv_has_the_fronts_rows_in_full_precision(front, folder):
    written = rows(folder / "front.csv")
    assert list(written[0])[:7] == ["schedule", "money", "time", "eco", "peak_rate", "failures", "visits"]
    assert [[float(cell) for cell in row.values()][:7] for row in written] == [
        [p.number, *p.evaluation.objectives, p.evaluation.peak_rate, p.evaluation.failures, len(p.schedule)]
        for p in front
    ]


def test_visits_csv_gives_the_schedules_back(front, folder):
    schedules, names = defaultdict(list), front.problem.names
    for row in rows(folder / "visits.csv"):
        assert not row["scope"].startswith("=")
        schedule, scope = schedules[int(row["schedule"])], tuple(row["scope"].removeprefix("'").split(" | "))
        assert int(row["bitmask"], 16) == sum(2 ** names.index(name) for name in scope)
        assert float(row["interval"]) == float(row["at"]) - (schedule[-1][0] if schedule else 0)
        schedule.append((float(row["at"]), scope))
    assert schedules == {plan.number: list(plan.schedule) for plan in front}


def test_the_independent_evaluator_agrees_with_the_files(front, folder):
    assert_files_agree(front.problem.model_dump(mode="json", exclude_defaults=True), folder)


def test_bounds_csv(folder):
    money, _, eco = rows(folder / "bounds.csv")
    assert list(money)[:4] == ["objective", "best", "bound", "gap_percent"]
    assert float(money["gap_percent"]) == pytest.approx(0.8)
    assert (eco["bound"], eco["gap_percent"], bool(eco["note"])) == ("", "", True)


def test_comparison_csv_begins_with_todays_practice(front, folder):
    current, *others = rows(folder / "comparison.csv")
    assert (current["schedule"], len(others)) == ("current", len(front))
    for row in others:
        assert float(row["time_saved"]) == float(current["time"]) - float(row["time"])


def test_a_folder_gives_the_whole_front_back_and_the_same_bytes_again(front, folder, tmp_path):
    loaded = load_front(folder)
    assert loaded == front
    loaded.export(tmp_path)
    assert contents(tmp_path) == contents(folder)


def test_levels_can_be_pasted_in_as_current(tmp_path):
    front = cyclic_front("mixed-12", intervals=(20, 50, 100), **CHANGES)
    front.export(tmp_path)
    assert load_front(tmp_path) == front
    pasted = [row for row in rows(tmp_path / "levels.csv") if row.pop("schedule") == "1"]
    for row in pasted:
        row["elements"] = row["elements"].removeprefix("'").split(" | ")
    problem = load(front.problem.model_dump(mode="json", exclude_defaults=True) | {"current": pasted})
    assert cyclic_schedule(problem, problem.current) == front[0].schedule


def test_force_replaces_a_run_and_leaves_nothing_of_it(tmp_path):
    with_bounds(cyclic_front("mixed-12", **CHANGES)).export(tmp_path)
    before = contents(tmp_path)
    assert set(before) == set(OUTPUT_FILES)
    plain = front_of(pump(), [[]])
    with pytest.raises(InputError, match="already exists"):
        plain.export(tmp_path)
    assert contents(tmp_path) == before
    (tmp_path / "notes.txt").write_text("mine")
    plain.export(tmp_path, force=True)
    assert set(contents(tmp_path)) == ALWAYS | {"notes.txt"}
    assert load_front(tmp_path) == plain
    assert rows(tmp_path / "visits.csv") == []


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda run: run.update(format=3, novelty=1), "has format 3"),
        (lambda run: run.pop("format"), "no `format`"),
        (lambda run: run.update(plans=[]), "plans"),
        (lambda run: run["plans"].pop(0), "schedule 2 stands where 1 should"),
        (lambda run: run["plans"][0]["at"].pop(), "scopes"),
        (lambda run: run["plans"][0].update(at=[1], bitmask=["0x1000"]), "not a scope of 12 repairs"),
        (lambda run: run["plans"][0].update(at=[-1], bitmask=["0x1"]), "out of order"),
        (lambda run: run["plans"][0]["evaluation"].update(money=float("nan")), "money"),
    ],
)
def test_a_changed_run_file_is_refused(folder, tmp_path, change, message):
    change(run := json.loads((folder / "run.json").read_bytes()))
    (tmp_path / "run.json").write_text(json.dumps(run))
    with pytest.raises(InputError, match=message):
        load_front(tmp_path)


def test_a_missing_or_cut_run_file_is_refused(folder, tmp_path):
    with pytest.raises(InputError, match="no such file"):
        load_front(tmp_path)
    (tmp_path / "run.json").write_bytes((folder / "run.json").read_bytes()[:500])
    with pytest.raises(InputError, match="damaged"):
        load_front(tmp_path)


def test_the_workbook_has_numbers_units_and_charts(front, book):
    sheet = book["Front"]
    assert sheet["B1"].value == "Money (грн)"
    assert [cell.value for cell in sheet["B"][1:]] == pytest.approx([plan.evaluation.money for plan in front])
    assert (len(sheet._charts), sheet.freeze_panes) == (3, "B2")
    assert book["Visits"].max_row == 1 + sum(len(plan.schedule) for plan in front)
    assert not [cell for sheet in book for row in sheet for cell in row if cell.data_type == "f"]


def test_the_charts_point_at_the_right_cells(front, book):
    def point(series):
        references = (axis.numRef.f.replace("$", "").split("!") for axis in (series.xVal, series.yVal))
        return tuple(book[sheet][cell].value for sheet, cell in references)

    marked = {series.tx.v: point(series) for series in book["Summary"]._charts[1].series if series.tx.v != "Front"}
    for name, plan in (("Greenest", highlights(front)["greenest"]), ("Today's practice", front.current)):
        assert marked[name] == pytest.approx((plan.evaluation.money, plan.evaluation.eco))


def test_the_summary_sheet_tells_what_the_terminal_does(front, folder, book, capsys):
    print_front(front, folder)
    sheet = " ".join(str(row[0]) for row in book["Summary"].values).replace("\N{NO-BREAK SPACE}", " ")
    for text in (capsys.readouterr().out, sheet):
        for phrase in ("Cheapest", "Balanced", "Today's practice", "illustrative", "within 0.8 %"):
            assert phrase in text


def test_each_grid_marks_its_schedule(front, book):
    for name, plan in highlights(front).items():
        lines = {row[0]: row[2:] for row in book[name.capitalize()].values}
        at = lines[f"At ({front.problem.settings.unit})"]
        scopes = [tuple(n for n in front.problem.names if lines[n][column]) for column in range(len(at))]
        assert tuple(zip(at, scopes, strict=True)) == plan.schedule


@pytest.mark.parametrize("name", ["front.xlsx", "run.json"])
def test_the_problem_can_be_read_back(front, folder, name):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        assert load(folder / name) == front.problem
    assert not [warning for warning in caught if "passed over" in str(warning.message)]


def test_a_front_of_one_point_with_zero_objectives():
    book = workbook(best_front("fixed-lives"))
    assert list(book["Front"].values)[1][:4] == (1, 762, 0, 0)


def test_a_scope_too_long_for_a_cell_loses_no_name():
    names = [f"{number} {'ш' * 200}" for number in range(200)]
    problem = pump(elements=[{"name": name, "law": "exponential", "rate": 0} for name in names])
    _, *lines = workbook(front_of(problem, [[(100, names)]]))["Visits"].values
    assert [name for line in lines for name in line[-1].split(" | ")] == names
    assert [line[2:4] for line in lines] == [(100, 100), (None, 100), (None, 100)]


def test_intervals_carry_no_binary_noise(tmp_path):
    front = front_of(pump(), [[(100, ["Seal"]), (100.1, ["Seal"])]])
    front.export(tmp_path)
    assert [row["interval"] for row in rows(tmp_path / "visits.csv")] == ["100", "0.1"]
