"""Logs in the layouts of real exports. Each expected value is from a direct likelihood, or from SciPy."""

import json

import pytest
from pytest import approx

from overhaul.errors import InputError, InputWarning
from overhaul.studies.fit import fit
from tests.logs.support import LOGS, weibull

pytestmark = pytest.mark.filterwarnings("ignore::overhaul.errors.InputWarning", "error::RuntimeWarning")


@pytest.mark.parametrize(
    ("name", "flags", "shape", "scale"),
    [
        ("gaps", {}, 2.4747, 3709.4),
        ("job-duration", {}, 2.1551, 518.40),
        ("swapped-parts", {"on_failure": "renewal"}, 2.6788, 120.27),
        ("meter-reset", {"meter_change": ["Van 1=80000", "van 2@2022-01-01=80 000"]}, 2.1912, 74131),
        ("work-orders", {}, 3.4643, 780.06),
        ("work-orders", {"until": "2024-11-04"}, 3.2137, 764.11),
        ("inspections", {}, 1.5968, 1357.4),
        ("hour-meter", {}, 2.698, 2475),
    ],
)
def test_reference_fits(name, flags, shape, scale):
    assert weibull(LOGS / f"{name}.csv", **flags) == approx({"shape": shape, "scale": scale}, rel=2e-4)


def test_a_depots_log_counts_from_each_logged_renewal_and_says_so(cli):
    ran = cli("fit", LOGS / "depot-log.csv", "--law", "weibull", "--json")
    assert {found["element"]: list(found["parameters"].values()) for found in json.loads(ran.out)} == {
        "Паливна апаратура": approx([2.378, 145_946], rel=2e-4),
        "Турбокомпресор": approx([2.132, 234_839], rel=2e-4),
        "Компресор": approx([3.872, 281_671], rel=2e-4),
    }
    for said in ("age = 'Одометр, км'", "hours = 'Простій, год'", "'неплановий'", "mid-life", "2025-12-31", "patched"):
        assert said in ran.err


def test_a_meter_that_falls_is_refused_by_asset_and_row():
    with pytest.raises(InputError, match=r"row 3.*'Van 1' falls from 62,750 .*\(row 2\).*--meter-change"):
        fit(LOGS / "meter-reset.csv")


def test_two_populations_get_a_warning_and_a_mixture():
    with pytest.warns(InputWarning, match="No law fits"):
        best = fit(LOGS / "two-populations.csv").values[0]
    expected = {"share": 0.2, "shape": 1.28, "scale": 209, "shape2": 4.66, "scale2": 5019}
    assert (best["law"], best["parameters"]) == ("mixture", approx(expected, rel=3e-3))
    assert best["log_likelihood"] == approx(-793.3, abs=0.05)


def test_a_threshold_gets_a_location():
    best = fit(LOGS / "threshold.csv").values[0]
    assert (best["law"], best["parameters"]) == (
        "weibull",
        approx({"shape": 1.174, "scale": 743, "location": 3030}, rel=1e-3),
    )
    assert best["log_likelihood"] == approx(-301.5, abs=0.05)


def test_records_that_a_plain_law_fits_get_no_other():
    found = fit(LOGS / "gaps.csv").values
    assert max(len(each["parameters"]) for each in found) == 2
    assert found[0]["warnings"] == []


def test_no_failure_gives_a_lower_bound():
    (found,) = fit(LOGS / "no-failures.csv", fix={"shape": 2}).values
    assert (found["intervals"]["scale"], found["is_lower_bound"]) == ([approx(3056, abs=0.5), None], True)


def test_hidden_rows_are_read_and_counted():
    with pytest.warns(InputWarning, match=r"hidden rows .*\(5 in all\)"):
        assert fit(LOGS / "filtered.xlsx", law="exponential")[0]["failures"] == 15
