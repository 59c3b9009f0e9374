import math

import numpy as np
import pytest
from pytest import approx
from scipy.optimize import brentq
from scipy.stats import gamma, norm

from overhaul import InputError, InputWarning
from overhaul.studies import interval, risk
from tests.studies.standalone.examples import example

WEIBULL = {"law": "weibull", "shape": 2.5, "scale": 1000}
DUE_AGE = 1000 * (-math.log(0.8)) ** 0.4  # Where that law's chance of failure is 1 in 5.

pytestmark = pytest.mark.filterwarnings("ignore:these causes do not grow")


def ruled(*causes, **inputs):
    return risk(causes=causes or [WEIBULL], **{"planned_cost": 1, "unplanned_cost": 5} | inputs)


def test_worked_values():
    with pytest.warns(InputWarning, match="prevents nothing"):
        answer = example("risk")
    assert (answer["consequence"], answer["interval"]) == approx((10149.23, 212.35), abs=0.005)
    assert answer["reliability"] == approx(0.432, abs=5e-4)
    assert example("risk", threshold=4000)["interval"] == approx(126.66, abs=0.005)
    assert ruled()["ageing"] and not answer["ageing"]


def test_the_work_in_tables_of_rates_is_limited():
    table = {"law": "table", "ages": range(200), "rates": [1] * 200}
    with pytest.raises(InputError, match="1,000 points in all"):
        ruled(*[{"crack": table, "growth": table}] * 3)


def test_causes_combine_as_independent():
    answer = ruled({"law": "exponential", "rate": 0.01}, {"hazard": {"law": "exponential", "rate": 0.03}})
    assert answer["interval"] == approx(-math.log(0.8) / 0.04)
    assert [cause["chance"] for cause in answer["causes"]] == approx([1 - 0.8**0.25, 1 - 0.8**0.75])


@pytest.mark.parametrize("unit", [1e-4, 1, 1e6])
def test_wear_of_two_gamma_stages_is_a_gamma_law_in_any_unit(unit):
    crack, growth = ({"law": "gamma", "shape": shape, "scale": unit} for shape in (0.6, 3))
    assert ruled({"crack": crack, "growth": growth})["interval"] == approx(unit * gamma.ppf(0.2, 3.6), rel=1e-7)


def test_a_fixed_stage_of_wear_only_shifts_the_other():
    assert ruled({"crack": 300, "growth": WEIBULL})["interval"] == approx(300 + DUE_AGE)
    assert ruled({"crack": WEIBULL, "growth": 300})["interval"] == approx(300 + DUE_AGE)


@pytest.mark.parametrize(("load_sd", "strength_sd"), [(8, 6), (0, 6), (8, 0), (0, 0)])
def test_normal_load_against_normal_strength(load_sd, strength_sd):
    load, strength = (
        {"law": "normal", "mean": m, "sd": sd} if sd else m for m, sd in ((60, load_sd), (120, strength_sd))
    )
    margin = math.hypot(load_sd, strength_sd) * norm.isf(0.2)
    assert ruled({"load": load, "strength": strength, "strength_loss": 0.1})["interval"] == approx((60 - margin) / 0.1)


def test_strength_that_decays():
    cause = {"load": 50, "strength": {"law": "lognormal", "mu": 5, "sigma": 0.1}, "strength_decay": 0.01}
    assert ruled(cause)["interval"] == approx((5 + 0.1 * norm.ppf(0.2) - math.log(50)) / 0.01)


def test_partial_restoration_shrinks_intervals_geometrically_until_replacement():
    answer = ruled(restoration=0.8, min_interval=0.4 * DUE_AGE)
    intervals = DUE_AGE * 0.8 ** np.arange(5)
    assert [repair["interval"] for repair in answer["repairs"]] == approx(intervals)
    assert answer["replace_at"] == approx(intervals.sum())
    assert "Replace" in str(answer)


@pytest.mark.parametrize("unit", [1, 1e-6])
def test_each_interval_meets_the_threshold_with_inflation_and_a_wait_in_any_unit(unit):
    def excess(since, age):
        return -5 * math.expm1(-(((age + since) / 1000) ** 2.5)) * 1.2 ** (since / 500) - 1

    wait = {"law": "uniform", "low": 0, "high": 40 * unit}
    answer = ruled(
        WEIBULL | {"scale": 1000 * unit}, restoration=0.7, inflation=0.2, usage_per_year=500 * unit, wait=wait
    )
    at = 0
    for repair in answer["repairs"]:
        at += 20 + brentq(excess, 0, 1e4, (0.3 * at,))
        assert repair["at"] == approx(at * unit, rel=1e-6)
    assert len(answer["repairs"]) > 3


def test_reliability_after_a_wait():
    answer = example("risk", wait={"law": "exponential", "mean": 100})
    assert answer["reliability_after_wait"] == approx(answer["reliability"] / (1 + 100 * 65 / 16440))


def test_simulation_agrees_with_the_cost_rate_of_age_replacement():
    answer = ruled(fixed_interval=900, wait=50, horizon=200_000, runs=400)
    for policy, every in zip(answer["comparison"], (DUE_AGE + 50, 950), strict=True):
        rate = interval(**WEIBULL, planned_cost=1, unplanned_cost=5, fixed_interval=every)["renewal"]["fixed_cost_rate"]
        # The cycle that the horizon cuts short, which costs about 1.5, is not counted.
        assert policy["cost"] == approx(200_000 * rate, abs=4 * policy["standard_error"] + 1.5)


def test_simulation_replaces_a_worn_unit():
    # The unit fails at the age of 100 exactly. Repairs every 30 leave ages 15, 30 and 45, and the next 60: too old.
    cause = {"load": 1, "strength": 2, "strength_loss": 0.01}
    answer = ruled(
        cause, restoration=0.5, min_interval=50, fixed_interval=30, replacement_cost=10, horizon=1210, runs=2
    )
    fixed = answer["comparison"][1]
    assert (fixed["failures"], fixed["replacements"], fixed["cost"]) == (0, 10, 30 + 10 * 10)


@pytest.mark.parametrize("inputs", [{"threshold": 5}, {"causes": [{"law": "exponential", "rate": 0}]}])
def test_a_threshold_that_is_never_reached(inputs):
    answer = risk(**{"causes": [WEIBULL], "planned_cost": 1, "unplanned_cost": 5} | inputs)
    assert answer["interval"] is None
    assert "never reached" in str(answer)
    assert answer.figures()


def test_a_threshold_that_only_inflation_reaches():
    due = brentq(lambda t: -5 * math.expm1(-((t / 1000) ** 2.5)) * 1.1 ** (t / 1000) - 5.1, 0, 1e4)
    answer = ruled(threshold=5.1, inflation=0.1, usage_per_year=1000)
    assert answer["interval"] == approx(due)
    assert "never reached" in str(answer) and "Only inflation" in str(answer)
    assert ruled({"law": "exponential", "rate": 0}, inflation=0.1, usage_per_year=1000)["interval"] is None


def test_intervals_stay_exact_where_inflation_outruns_a_long_tail():
    def excess(since, age):
        return 5 * norm.cdf(math.log(age + since) / 3) * 1.1**since - 4.99

    cause = {"law": "lognormal", "mu": 0, "sigma": 3}
    answer = ruled(cause, threshold=4.99, restoration=0.5, min_interval=0.01, inflation=0.1, usage_per_year=1)
    for repair in answer["repairs"][:20]:
        assert repair["interval"] == approx(brentq(excess, 1e-9, 100, (repair["start_age"],)), rel=1e-4)


def test_inputs_of_a_simulation_that_is_not_run_are_warned_of():
    with pytest.warns(InputWarning, match="not used: horizon"):
        ruled(horizon=5000)


@pytest.mark.parametrize(
    ("cause", "inputs", "message"),
    [
        ({"load": 2, "strength": 1}, {}, "even when new"),
        ({"load": 2}, {}, "It has load"),
        (WEIBULL, {"inflation": 0.03}, "needs usage_per_year"),
        (WEIBULL, {"restoration": 0.5, "fixed_interval": 9}, "needs replacement_cost"),
        (WEIBULL, {"fixed_interval": 1e-6, "runs": 2}, "too long"),
    ],
)
def test_refusals(cause, inputs, message):
    with pytest.raises(InputError, match=message):
        ruled(cause, **inputs)
