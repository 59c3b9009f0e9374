import csv
import json
import warnings

import pytest
from pydantic import ValidationError

from overhaul.errors import InputError, InputWarning
from overhaul.examples import example
from overhaul.loading.load import load
from overhaul.problems.files.as_tables import problem_document
from overhaul.problems.schema import Element, Problem, Settings
from tests.support import SHARED, benchmark_problem, needs_shared, problem_data
from tests.tables.workbooks import sheets_of, write_sheets

pytestmark = pytest.mark.filterwarnings("error::overhaul.errors.InputWarning")

SHEETS = {
    "settings": [["setting", "value"], ["horizon", 100]],
    "elements": [["name", "law", "shape", "scale"], *([name, "weibull", 2, 50] for name in ("Seal", "Shaft", "Motor"))],
}


@pytest.fixture
def load_sheets(tmp_path):
    return lambda suffix="", **sheets: load(write_sheets(tmp_path / f"problem{suffix}", SHEETS | sheets))


def changed(path, value):
    data = part = problem_data("tiny")
    for key in path[:-1]:
        part = part[key]
    part[path[-1]] = value
    return data


@pytest.mark.parametrize(
    ("path", "value", "message"),
    [
        (["format"], 3, "^format: format 3 is not known"),
        (["format"], True, "format True"),
        (["setings"], {}, "'setings' is not known here. Did you mean 'settings'"),
        (["settings", "horizon"], True, "horizon: true is not a number"),
        (["settings", "horizon"], 1e300, "too large"),
        (["settings", "horizon"], float("nan"), "not a finite number"),
        (["settings", "step"], 1e-9, "more than 100,000 steps"),
        (["settings", "discount_rate"], 0.1, "needs usage_per_year"),
        (["settings", "discount_rate"], 8, "8 must be at most 1"),
        (["settings", "shift_model"], "system", "needs the whole equipment's law"),
        (["elements"], [], "at least one element"),
        (["elements", 1, "name"], "E1", "row 2, name: 'E1' is the name of an earlier row"),
        (["elements", 0, "name"], "a|b", r"holds a \|"),
        (["elements", 0, "name"], "a\x1b[31m", "control character"),
        (["elements", 0, "law"], "weibul", "Did you mean 'weibull'"),
        (["elements", 0, "law"], "fit", "needs failure records"),
        (["elements", 0, "rate"], 1, "rate: the weibull law takes shape, scale, location, but not rate"),
        (["elements", 0, "shape"], 1e6, "too many to count"),
        (["elements", 0, "since_repair"], 5, "5 is more than the age, 0"),
        (["elements", 0], {"name": "E1"}, "law: a law is needed"),
        (["operations", 0, "elements"], ["E1", "E22"], "elements: 'E22' is not an element. Did you mean 'E2'"),
        (["operations", 0, "elements"], [], "at least one element's name"),
        (["operations", 0, "resources"], {"watr": 1}, "resources.watr: .*Did you mean 'water'"),
        (["dependencies", 0, "dependent"], "E1", "cannot depend on itself"),
        (["dependencies", 1, "dependent"], "E2", "row 2, dependent: 'E2' depends on 'E1' twice"),
        (["records"], "records.csv", "must be a list of rows"),
    ],
)
def test_refusals(path, value, message):
    with pytest.raises(InputError, match=message):
        load(changed(path, value))


def test_what_the_system_model_and_renewal_need():
    element = {"name": "a", "age_weight": 0, "on_failure": "renewal", "restoration": 0.5}
    settings, system = {"horizon": 1, "shift_model": "system"}, {"law": "exponential", "rate": 1}
    with pytest.raises(InputError) as caught:
        load({"settings": settings, "system": system, "elements": [element]})
    assert {fault.field for fault in caught.value.faults} == {"age_weight", "on_failure", "restoration"}


def test_an_invalid_problem_cannot_be_built_in_python():
    part = Element(name="a", law="exponential", rate=1)
    with pytest.raises(ValidationError, match="earlier row"):
        Problem(settings=Settings(horizon=1), elements=(part, part))


def test_every_fault_is_listed_once_with_its_cell(load_sheets):
    with pytest.raises(InputError) as caught:
        load_sheets(
            ".xlsx",
            settings=[["setting", "value"], ["horizon", -1], ["cascad", "none"]],
            elements=[
                ["Parts"],
                ["name", "law", "shape", "scale"],
                ["Seal", "weibull", "two", 0],
                ["Shaft", "gamma", 2],
            ],
            dependencies=[["primary", "dependent", "probability"], ["Sael", "Shaft", 1.5]],
        )
    assert sorted((fault.table, fault.cell) for fault in caught.value.faults) == [
        *(("dependencies", cell) for cell in ("A2", "C2")),
        *(("elements", cell) for cell in ("C3", "D3", "D4")),
        *(("settings", cell) for cell in ("A3", "B2")),
    ]
    assert all(fault.file.endswith("problem.xlsx") for fault in caught.value.faults)


def test_ukrainian_sheets(tmp_path):
    sheets = {
        "Налаштування": [["Значення", "Параметр"], ["1 000", "Горизонт, тис. км"], ["Перша хвиля", "каскад"]],
        "2. Елементи": [["№", "Елемент", "Закон", "Форма", "Масштаб"], [1, "Вал", "Вейбулла", "2,5", 900]],
        "Операції": [["Операція", "Елементи", "Спільна"], ["Мийка", "усі", "ні"]],
    }
    assert problem_document(load(write_sheets(tmp_path / "problem.ods", sheets))) == {
        "format": 1,
        "settings": {"horizon": 1000, "cascade": "first_wave"},
        "elements": [{"name": "Вал", "law": "weibull", "shape": 2.5, "scale": 900}],
        "operations": [{"name": "Мийка", "elements": "*", "shared": False}],
    }


@pytest.mark.parametrize("rows", [[["Title"], ["horizon", 9], ["step", 3]], [["step", "horizon"], [3, 9]]])
def test_settings_without_a_header_or_across(load_sheets, rows):
    assert load_sheets(settings=rows).settings == Settings(horizon=9, step=3)


def test_a_decimal_comma_that_cuts_a_setting_is_refused(tmp_path):
    folder = write_sheets(tmp_path / "problem", SHEETS)
    (folder / "settings.csv").write_text("setting,value\nhorizon,100\nstep,2,5\n")
    with pytest.raises(InputError, match="cell B3: 2,5 is cut in two"):
        load(folder)


@pytest.mark.parametrize(
    "rows",
    [
        [
            ["dependent", "Seal", "Shaft", "Motor"],
            ["Seal", "x", 0, None],
            ["shaft", "30%", "-"],
            ["Motor", None, None, 1],
        ],
        [["Experts"], ["primary \\ dependent", "Shaft"], ["Seal", "0,3"]],
    ],
)
def test_a_matrix_of_dependencies(load_sheets, rows):
    links = [link.model_dump() for link in load_sheets(dependencies=rows).dependencies]
    assert links == [{"primary": "Seal", "dependent": "Shaft", "probability": 0.3}]


def test_faults_in_a_matrix_name_their_cells(load_sheets):
    with pytest.raises(InputError) as caught, pytest.warns(InputWarning, match="corner"):
        load_sheets(dependencies=[[None, "Seal", "Shft"], ["Shaft", 2], ["Motr", 1]])
    assert {fault.cell for fault in caught.value.faults} == {"B2", "C1", "A3"}


@needs_shared
def test_the_published_matrix(tmp_path):
    problem = benchmark_problem("de1-published")
    rows = list(csv.reader((SHARED / "published" / "de1-dependency-matrix.csv").read_text().splitlines()))
    assert load(write_sheets(tmp_path / "de1", sheets_of(problem) | {"dependencies": rows})) == problem


@pytest.mark.parametrize(
    "sheets",
    [
        {"operations": [["name", "elements", "cost"], ["Drain", "seal, Shaft", 5], ["Lift", "Motor", 7]]},
        {
            "operations": [
                ["Operation", "Seal", "Shaft", "Motor", "cost"],
                ["Drain", "x", "+", "", 5],
                ["Lift", 0, 0, 1, 7],
            ]
        },
        {
            "operations": [
                ["Card"],
                ["element", "Drain", "Lift", "Notes"],
                ["cost", 5, 7, "estimates"],
                ["Seal", "x"],
                ["Shaft", 1],
                ["Motor", "", "х"],
            ]
        },
        {
            "operations": [["name", "cost"], ["Drain", 5], ["Lift", 7]],
            "Repair card": [[None, "drain", "Lift"], ["Seal", "так"], ["Shaft", "✓"], ["Motor", "ні", "x"]],
        },
        {
            "operations": [["name", "cost"], ["Drain", 5], ["Lift", 7]],
            "card": [[None, "Seal", "Shaft", "Motor"], ["Drain", "x", "x"], ["Lift", None, None, "x"]],
        },
    ],
)
def test_operations_as_a_list_or_a_card(load_sheets, sheets):
    operations = [(item.name, item.elements, item.cost) for item in load_sheets(**sheets).operations]
    assert operations == [("Drain", ("Seal", "Shaft"), 5), ("Lift", ("Motor",), 7)]


def test_a_misspelt_element_in_a_card_is_refused(load_sheets):
    with pytest.raises(InputError, match=r"cell A3.*'Shft'.*Shaft"):
        load_sheets(card=[["element", "Drain"], ["Seal", "x"], ["Shft", "x"]])


def test_a_misspelt_sheet_is_refused_and_a_foreign_one_passed_over(load_sheets):
    with pytest.raises(InputError, match="Did you mean 'operations'"), pytest.warns(InputWarning, match="Contacts"):
        load_sheets(operatons=[["name"]], Contacts=[["phone"]])


def test_a_unit_that_contradicts_the_settings(load_sheets):
    elements = [["name", "law", "Scale, km", "Age (тис. км)"], ["Seal", "rayleigh", 50, 1]]
    with pytest.warns(InputWarning, match="cell C1.*'km'.*'thousand km'") as caught:
        load_sheets(settings=[["horizon", 100], ["unit", "thousand km"]], elements=elements)
    assert len(caught) == 1


def test_yaml_names_stay_as_typed(tmp_path):
    names = ["no", "1.10", "007", "2024-01-01", "12", "1e3"]
    rows = "".join(f"- {{name: {name}, law: Exponential, rate: 1e-3}}\n" for name in names)
    (path := tmp_path / "problem.yaml").write_text(f"settings: {{horizon: 1e3}}\nelements:\n{rows}operations:\n")
    problem = load(path)
    assert (list(problem.names), problem.settings.horizon, problem.elements[0].rate) == (names, 1000, 0.001)


def test_the_record_of_a_run(tmp_path):
    (path := tmp_path / "run.json").write_text(json.dumps({"format": 1, "problem": problem_data("tiny"), "seed": 1}))
    assert load(path) == benchmark_problem("tiny")


@pytest.mark.parametrize(("step", "warned"), [(10, True), (0.01, False)])
@pytest.mark.parametrize(
    "law", [{"law": "table", "ages": [14, 15, 16], "rates": [0, 1, 0]}, {"law": "lognormal", "mu": 0, "sigma": 1}]
)
def test_a_hump_narrower_than_a_step(law, step, warned):
    with warnings.catch_warnings(record=True, action="always") as caught:
        load({"settings": {"horizon": 100, "step": step}, "elements": [{"name": "a", **law}]})
    assert ["hump" in str(warning.message) for warning in caught] == [True] * warned


def test_laws_are_fitted_from_records(load_sheets):
    ages = range(20, 170, 5)
    problem = load_sheets(
        elements=[["name", "law", "shape", "restoration"], ["Seal", "Fit", 2, 0.5]],
        records=[["element", "age", "event"], *(["Seal", age, "F"] for age in ages)],
    )
    seal = problem.elements[0]
    assert (seal.law, seal.shape, seal.restoration) == ("weibull", 2, 0.5)
    assert seal.scale == pytest.approx((sum(age**2 for age in ages) / len(ages)) ** 0.5, rel=1e-5)
    assert [fit.element for fit in problem.fitted] == ["Seal"]
    assert load(problem_document(problem)) == problem


def test_the_de1_example_is_the_benchmark_with_a_note_and_a_practice():
    de1 = example("de1")
    assert de1.model_copy(update={"format": 1, "name": "de1", "note": "", "current": ()}) == benchmark_problem("de1")
    assert [level.every for level in de1.current] == [200, 400, 800]
