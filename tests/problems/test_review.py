import json
import math

import openpyxl
import pytest

from overhaul.examples import EXAMPLES, example
from overhaul.loading.load import load
from overhaul.problems.checks.review import check

PART = {"name": "Seal", "law": "weibull", "shape": 2, "scale": 100, "cost": 3, "failure_cost": 10, "hours": 2}


def review(settings=(), **part):
    return check(load({"settings": {"horizon": 100, "step": 10} | dict(settings), "elements": [PART | part]}))


def test_mean_life_and_failure_cost():
    found = review({"max_failure_rate": 0.01})
    assert found.warnings == ()
    assert found.values["elements"][0]["mean_life"] == pytest.approx(50 * math.sqrt(math.pi))
    assert found.values["elements"][0]["one_failure"] == {"money": 13, "time": 2, "eco": 0}


@pytest.mark.parametrize(
    ("settings", "part", "message"),
    [
        ({}, {"scale": 100_000}, "far longer than the horizon"),
        ({}, {"scale": 0.1}, "far shorter than the horizon"),
        ({"max_failure_rate": 0.001}, {}, "at least 0.002"),  # λ(step) = 2 · 10 / 100².
        ({"max_failure_rate": 0.5}, {}, "only 0.02"),
        ({}, {"shape": 0.8}, "does not rise with age"),
        ({}, {"restoration": 0}, "changes nothing"),
        ({"min_interval": 100}, {}, "no room for a visit"),
        ({}, {"max_interval": 5}, "max_interval of 'Seal' is below 10"),
        ({"max_visit_time": 1}, {}, "can never be repaired"),
        ({}, {"cost": 0, "hours": 0}, "costs no money"),
    ],
)
def test_likely_mistakes(settings, part, message):
    (warning,) = review(settings, **part).warnings
    assert message in warning


@pytest.mark.parametrize("name", EXAMPLES)
def test_examples_have_no_slips_and_say_what_is_illustrative(name):
    assert check(example(name)).warnings == ()
    assert "illustrative" in example(name).note


def test_from_the_template_to_a_checked_problem(cli, tmp_path):
    path = tmp_path / "mine.xlsx"
    assert cli("new", path).status == 0
    assert cli("new", path).status == 2
    blank = cli("check", path)
    assert (blank.status, blank.err.count("Error"), "horizon" in blank.err) == (2, 2, True)

    book = openpyxl.load_workbook(path)
    for sheet in book.worksheets[1:-1]:
        helped = {str(rule.sqref) for rule in sheet.data_validations.dataValidation if rule.prompt}
        assert {cell.coordinate for cell in sheet[1]} <= helped
    assert any("weibull" in (rule.formula1 or "") for rule in book["elements"].data_validations.dataValidation)
    next(row for row in book["settings"] if row[0].value == "horizon")[1].value = 0.1
    book["elements"].append([PART.get(cell.value) for cell in book["elements"][1]])
    book.save(path)

    ran = cli("check", path, "--json")
    answer = json.loads(ran.out)
    assert (ran.status, answer["problem"]["elements"]) == (0, [PART])
    assert [f"Warning: {warning}" for warning in answer["warnings"]] == ran.err.splitlines() != []


def test_the_example_command(cli, tmp_path):
    listing = cli("example").out
    assert all(name in listing for name in (*EXAMPLES, "records", "interval"))
    assert cli("example", "compressor", "--out", tmp_path / "c.toml").status == 0
    assert "Клапани" in cli("check", tmp_path / "c.toml").out
    assert cli("example", "interval", "--out", tmp_path / "i.yaml").status == 0
    assert "#" in (tmp_path / "i.yaml").read_text(encoding="utf-8")
    assert cli("example", "records").out.lstrip("\ufeff").startswith("element,")
    assert "Did you mean 'de1'" in cli("example", "de2").err
