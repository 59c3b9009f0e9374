import json
import re

import numpy as np
import openpyxl
import pytest
from pytest import approx

from overhaul.studies.fit import fit
from tests.fitting.support import lives

pytestmark = pytest.mark.filterwarnings("ignore:Too few|There is no sign")


@pytest.fixture
def log(tmp_path):
    text = (
        "element,age,event,count\n=<b>,150,F,\n=<b>,300,F,\n=<b>,450,F,\n=<b>,200,S,20\n=<b>,200,S,20\n=<b>,500,S,25\n"
    )
    (path := tmp_path / "log.csv").write_text(text)
    return path


def test_text_and_files(cli, log, tmp_path):
    ran = cli("fit", log, "--law", "Weibull", "--out", tmp_path / "fits")
    assert ran.status == 0
    assert re.search(r"Weibull, with shape 2\.24., scale 1,42", ran.out)
    assert "too few failures" in ran.err
    assert "Kaplan-Meier" in (tmp_path / "fits" / "fit.html").read_text(encoding="utf-8")
    header, row = list(openpyxl.load_workbook(tmp_path / "fits" / "fit.xlsx")["Best laws"].values)[-2:]
    assert header == ("element", "law", "shape", "scale")
    assert row == ("=<b>", "weibull", approx(2.2415, rel=1e-4), approx(1423.5, rel=1e-4))


def test_a_fixed_parameter_keeps_the_laws_that_have_it(cli, log):
    found = json.loads(cli("fit", log, "--fix", "shape=2,5", "--json").out)
    assert {entry["law"]: entry["parameters"]["shape"] for entry in found} == {"weibull": 2.5, "gamma": 2.5}


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("--law wiebull", "Did you mean 'weibull'"),
        ("--law table", "not a law that can be fitted"),
        ("--fix shape", "as in shape=2.5"),
        ("--fix shape=two", "not a number"),
        ("--fix shape=0", "above 0"),
        ("--fix shap=2", "Did you mean 'shape'"),
        ("--fix shape=2 --fix mu=1", "no law has all"),
        ("--law lognormal --fix shape=2", "not one of mu, sigma"),
        ("--fix restoration=0.5", "planned repair"),
    ],
)
def test_bad_flags(cli, log, flags, message):
    ran = cli("fit", log, *flags.split())
    assert (ran.status, ran.out) == (2, "")
    assert message in ran.err


@pytest.mark.filterwarnings("ignore::overhaul.errors.InputWarning")
def test_the_kaplan_meier_curve_with_counts(log):
    (figure,) = fit(log, law="weibull").figures()
    observed, fitted = figure["data"]
    assert observed["x"] == [0, 150, 300, 450, 500]
    assert observed["y"][:4] == approx(np.cumprod([1, 67 / 68, 26 / 27, 25 / 26]))
    assert fitted["y"][-1] == approx(np.exp(-((500 / 1423.5) ** 2.2415)), rel=1e-4)


def test_curves_with_late_entry_start_at_the_first_age_observed():
    (figure,) = fit(lives([20], entry_age=10) + lives([40], [50], entry_age=15), law="exponential").figures()
    observed, fitted = figure["data"]
    assert observed["y"] == approx([1, 2 / 3, 1 / 3, 1 / 3])
    assert (fitted["x"][0], fitted["y"][0]) == (10, 1)


def test_the_mean_cumulative_curve():
    (figure,) = fit(lives([10, 30], [40], asset="a") + lives([15], [20], asset="b"), law="weibull").figures()
    assert figure["data"][0]["y"] == approx([0, 0.5, 1, 2, 2])
