import numpy as np
import pytest
from pytest import approx

from overhaul.errors import InputError, InputWarning
from overhaul.studies.fit import fit
from tests.fitting.support import fits, histories, lives, weibull

pytestmark = pytest.mark.filterwarnings("ignore::overhaul.errors.InputWarning", "error::RuntimeWarning")


def rows(*records, columns=("asset", "age", "event")):
    return [dict(zip(columns, record, strict=False)) for record in records]


def test_crows_closed_form_counts_assets_that_never_failed():
    failed = np.array([20.0, 55, 55, 90, 70, 99])
    found = weibull(
        lives(failed[:4], [100], asset="a") + lives(failed[4:], [100], asset="b") + lives((), [100], asset="c", count=3)
    )
    shape = 6 / np.log(100 / failed).sum()
    assert found["parameters"] == approx({"shape": shape, "scale": 100 / (6 / 5) ** (1 / shape)}, rel=1e-6)


def test_likelihood_with_repairs_and_late_entry_worked_out_by_span():
    columns = ("asset", "age", "event", "entry_age")
    log = rows(
        ("a", 90, "S"), ("a", 60, "repair"), ("a", 60, "F", 30), ("a", 20, "repair"), ("a", 80, "F"), columns=columns
    )
    found = weibull(log, fix={"shape": 2, "scale": 10, "restoration": 0.5})
    # Effective ages run from 20 to 50 and from 30 to 60. Both failures come at 50: the first just before its repair.
    assert found["log_likelihood"] == approx(2 * np.log(2 * 50 / 100) - (25 - 4) - (36 - 9))


@pytest.mark.parametrize("restoration", [0.0, 0.3, 0.8, 1.0])
def test_restoration_is_recovered(restoration):
    found = weibull(histories(4, 150, restoration=restoration))
    low, high = found["intervals"]["restoration"]
    assert 0 <= low <= restoration <= high <= 1
    assert found["parameters"]["restoration"] == approx(restoration, abs=0.1)
    assert found["parameters"]["shape"] == approx(3, rel=0.15)


def test_a_linear_rate_that_would_fall_stops_at_a_slope_of_zero():
    found = fits(lives([1, 3, 8, 20, 45], [100], asset="a"), law="linear")["linear"]
    assert found["parameters"] == {"rate": approx(0.05), "slope": 0}
    assert found["intervals"]["slope"][0] == 0


def test_a_bathtub_is_recovered_and_ranked_first():
    true = {"rate": 0.02, "early_slope": 0.004, "early_end": 20, "wear_start": 60, "wear_slope": 0.002}
    random = np.random.default_rng(5)
    ages = random.uniform(0, 100, random.poisson(0.1 * 100 * 1000))
    rates = 0.02 + 0.004 * np.maximum(20 - ages, 0) + 0.002 * np.maximum(ages - 60, 0)
    found = fits(
        lives(ages[random.uniform(0, 0.1, len(ages)) < rates], asset="a") + lives((), [100], asset="a", count=1000)
    )
    assert next(iter(found)) == "bathtub"
    assert set(found) == {"weibull", "linear", "bathtub"}
    assert found["bathtub"]["parameters"] == approx(true, rel=0.15)
    assert all(low < true[name] < high for name, (low, high) in found["bathtub"]["intervals"].items())
    assert found["bathtub"]["warnings"] == []


def test_a_row_with_no_element_ends_the_history_of_every_element():
    columns = ("asset", "age", "event", "element")
    log = rows(
        ("a", 10, "F", "pump"),
        ("a", 30, "F", "fan"),
        ("a", 40, "F", "fan"),
        ("a", 50, "S"),
        ("b", 50, "S"),
        columns=columns,
    )
    rates = {found["element"]: found["parameters"]["rate"] for found in fit(log, law="exponential").values}
    assert rates == approx({"pump": 0.01, "fan": 0.02})


def test_a_history_with_no_end_stops_at_its_last_event():
    with pytest.warns(InputWarning, match="no row ends the history of asset a"):
        (found,) = fit(lives([10, 40], asset="a"), law="exponential").values
    assert found["parameters"] == approx({"rate": 2 / 40})


def test_spans_that_follow_on_are_one_history():
    log = rows(
        ("a", 20, "F", 10), ("a", 30, "F", 20), ("a", 50, "S", 30), columns=("asset", "age", "event", "entry_age")
    )
    assert fits(log, law="exponential")["exponential"]["parameters"] == approx({"rate": 2 / 40})


def test_serial_numbers_of_separate_lives_are_not_histories():
    assert "lognormal" in fits(rows(("a", 10, "F"), ("b", 25, "F"), ("c", 30, "S")))


@pytest.mark.parametrize(
    ("log", "message"),
    [
        ([("a", 50, "S"), ("a", 70, "F")], "70 is after the row that ends"),
        ([("a", 20, "F", 5), ("a", 70, "S", 10)], "10 disagrees"),
        ([("a", 20, "F"), ("a", 70, "S", 30)], "20 is before observation of 'a' began"),
        ([("a", 20, "F"), ("a", 70, "S"), (None, 30, "F")], "the asset is needed"),
        ([(None, 20, "repair"), (None, 30, "F")], "needs an 'asset'"),
    ],
)
def test_impossible_histories_are_refused(log, message):
    with pytest.raises(InputError, match=message):
        fit(rows(*log, columns=("asset", "age", "event", "entry_age")))
