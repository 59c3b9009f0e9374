import tempfile
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from overhaul.errors import InputError
from overhaul.laws.spec import LAWS
from overhaul.loading.load import load
from overhaul.problems.files.saving import save
from overhaul.problems.schema import Problem
from overhaul.tables.text import tidy_text
from tests.support import PROBLEM_NAMES, benchmark_problem
from tests.tables.workbooks import sheets_of, write_sheets

pytestmark = pytest.mark.filterwarnings("ignore:the failure rate of", "error:.*passed over")

AWKWARD = [
    "=1+1",
    "'a",
    "-",
    "no",
    "null",
    "1,250",
    "007",
    "1e3",
    "2024-01-01",
    "cost",
    "Notes",
    "all",
    "_x0041_",
    "km",
    "(a)",
]
names = (st.sampled_from(AWKWARD) | st.text("abAB їЄé'\",;:#&<%1.", min_size=1, max_size=8)).map(tidy_text).filter(bool)
# A spreadsheet keeps 15 digits.
amounts = st.sampled_from([1.125, 1250.0]) | st.floats(1e-3, 1e6).map(lambda number: float(f"{number:.15g}"))
shares = st.integers(0, 1000).map(lambda thousandths: thousandths / 1000)


@st.composite
def laws(draw):
    law = draw(st.sampled_from([law for law in LAWS if law != "mixture"]))
    if law == "table":
        ages = sorted(draw(st.sets(amounts, min_size=1, max_size=3)))
        return {"law": law, "ages": ages, "rates": [draw(amounts) for _ in ages]}
    names = [name for name in LAWS[law].parameters if name != "location"]  # Those of format 1.
    return {"law": law} | {name: draw(st.just(2.125) if name == "shape" else amounts) for name in names}


@st.composite
def problems(draw):
    def some(items, **sizes):
        return draw(st.lists(items, unique=True, max_size=3, **sizes))

    def optional(**fields):
        return draw(st.fixed_dictionaries({}, optional=fields))

    parts, resources = some(names, min_size=1), some(names)
    members = st.just("*") | st.lists(st.sampled_from(parts), unique=True, min_size=1)
    pairs = [(primary, dependent) for primary in parts for dependent in parts if primary != dependent]
    volumes = st.fixed_dictionaries({}, optional=dict.fromkeys(resources, amounts))
    return Problem(
        **optional(name=names, note=names, system=laws()),
        settings={"horizon": 100} | optional(unit=names, max_money=amounts, cascade=st.just("none")),
        elements=[{"name": name} | draw(laws()) | optional(cost=amounts, restoration=shares) for name in parts],
        resources=[{"name": name} | optional(price=amounts) for name in resources],
        operations=[
            {"name": name, "elements": draw(members)} | optional(shared=st.booleans(), cost=amounts, resources=volumes)
            for name in some(names)
        ],
        dependencies=[
            {"primary": a, "dependent": b, "probability": draw(shares)} for a, b in pairs[: draw(st.integers(0, 3))]
        ],
        current=[{"level": name, "every": 20, "elements": draw(members)} for name in some(names)],
        ownership=[{"item": name, "amount": -draw(amounts)} | optional(year=st.integers(0, 9)) for name in some(names)],
    )


@pytest.mark.parametrize("suffix", ["", ".json", ".yaml", ".toml"])
@given(problems())
def test_a_problem_survives_text_formats(suffix, problem):
    with tempfile.TemporaryDirectory() as folder:
        save(problem, path := Path(folder, f"problem{suffix}"))
        assert load(path) == problem


@pytest.mark.parametrize("suffix", [".xlsx", ".xls", ".ods"])
@settings(max_examples=10)
@given(problems())
def test_a_problem_survives_workbooks(suffix, problem):
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, f"problem{suffix}")
        save(problem, path) if suffix == ".xlsx" else write_sheets(path, sheets_of(problem))
        assert load(path) == problem


@pytest.mark.parametrize("name", PROBLEM_NAMES)
def test_the_benchmarks_survive_a_workbook(tmp_path, name):
    save(problem := benchmark_problem(name), tmp_path / "problem.xlsx")
    assert load(tmp_path / "problem.xlsx") == problem


def test_saving_neither_replaces_nor_mixes_with_what_is_there(tmp_path):
    save(benchmark_problem("tiny"), tmp_path)
    with pytest.raises(InputError, match="already exists"):
        save(benchmark_problem("tiny"), tmp_path)
    with pytest.raises(InputError, match=r"dependencies.csv: it would be read as a part"):
        save(benchmark_problem("fixed-lives"), tmp_path, force=True)
    with pytest.raises(InputError, match=r"cannot be written as '.ods'"):
        save(benchmark_problem("tiny"), tmp_path / "problem.ods")
