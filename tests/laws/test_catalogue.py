"""One contract over every law that a problem can name, then each against what is known of it."""

import math
from itertools import pairwise

import numpy as np
import pytest
from scipy import integrate, special, stats

from overhaul.laws.catalogue import Bathtub, Gamma, Linear, Lognormal, Normal, Tabulated, Weibull, rayleigh
from overhaul.laws.residual import Residual
from overhaul.laws.spec import LAWS, LawSpec

STATED = [
    {"law": "exponential", "rate": 0.02},
    {"law": "linear", "slope": 0.001},
    {"law": "linear", "rate": 0.01, "slope": 0.001},
    {"law": "weibull", "shape": 0.4, "scale": 50},
    {"law": "weibull", "shape": 3.5, "scale": 50},
    {"law": "bathtub", "rate": 0.01, "early_slope": 0.002, "early_end": 10, "wear_start": 40, "wear_slope": 0.001},
    {"law": "bathtub", "rate": 0, "early_slope": 0.002, "early_end": 10, "wear_start": 80, "wear_slope": 0.001},
    {"law": "rayleigh", "scale": 40},
    {"law": "gamma", "shape": 0.5, "scale": 80},
    {"law": "gamma", "shape": 6, "scale": 9},
    {"law": "lognormal", "mu": 3.5, "sigma": 0.7},
    {"law": "normal", "mean": 50, "sd": 30},
    {"law": "normal", "mean": -20, "sd": 30},
    {"law": "table", "ages": [10, 40, 80], "rates": [0.03, 0.005, 0.06]},
    {"law": "table", "ages": [0, 10, 40, 80], "rates": [0.03, 0, 0, 0.06]},
    {"law": "table", "ages": [5], "rates": [0.03]},
    {"law": "weibull", "shape": 1.6, "scale": 50, "location": 10},
    {"law": "mixture", "share": 0.2, "shape": 1.3, "scale": 5, "shape2": 3, "scale2": 80},
]
CORNERS = [10, 40, 80]


@pytest.fixture(params=STATED, ids=lambda stated: stated["law"])
def law(request):
    return LawSpec(**request.param).to_law()


def test_the_contract_covers_every_law():
    assert {stated["law"] for stated in STATED} == set(LAWS)


def test_cumulative_is_the_integral_of_the_rate(law):
    assert law.cumulative(0) == 0
    for age in (0.5, 25, 60, 300):
        area = integrate.quad(law.rate, 0, age, points=[c for c in CORNERS if c < age] or None)[0]
        assert law.cumulative(age) == pytest.approx(area, rel=1e-7)


def test_any_shape_of_array_gives_what_single_ages_give(law):
    ages = np.array([[0, 3, 45], [70, 900, 1e7]])
    for method in (law.rate, law.cumulative, law.survival, law.age_at):
        assert method(ages) == pytest.approx(np.array([[float(method(age)) for age in row] for row in ages]))
        assert method(np.empty((0, 2))).shape == (0, 2)


def test_rate_and_cumulative_stay_consistent_where_survival_underflows(law):
    ages = np.geomspace(1e3, 1e12, 200)
    slopes = (law.cumulative(ages * 1.00001) - law.cumulative(ages * 0.99999)) / (ages * 2e-5)
    assert law.rate(ages) == pytest.approx(slopes, rel=1e-7, abs=0)


def test_age_at_inverts_cumulative(law):
    hazards = np.geomspace(1e-7, 1e4, 40)
    assert law.cumulative(law.age_at(hazards)) == pytest.approx(hazards, rel=1e-7, abs=0)


def test_mean_life_is_the_area_under_survival(law):
    edges = [0, *CORNERS, 1e3, 1e5, 1e7]
    area = sum(integrate.quad(law.survival, low, high)[0] for low, high in pairwise(edges))
    assert law.mean_life() == pytest.approx(area, rel=1e-6)


@pytest.mark.parametrize(
    ("ours", "theirs"),
    [
        (Weibull(1.7, 30), stats.weibull_min(1.7, scale=30)),
        (rayleigh(30), stats.rayleigh(scale=30)),
        (Linear(0.04), stats.expon(scale=25)),
        (Gamma(3.3, 12), stats.gamma(3.3, scale=12)),
        (Lognormal(3, 0.6), stats.lognorm(0.6, scale=math.exp(3))),
        (Normal(20, 15), stats.truncnorm(-20 / 15, np.inf, 20, 15)),
    ],
)
def test_named_distributions_agree_with_scipy(ours, theirs):
    ages = np.array([0.01, 1, 20, 70, 150])
    assert ours.cumulative(ages) == pytest.approx(-theirs.logsf(ages), rel=1e-9)
    assert ours.rate(ages) == pytest.approx(theirs.pdf(ages) / theirs.sf(ages), rel=1e-9)
    assert ours.mean_life() == pytest.approx(theirs.mean(), rel=1e-9)


def test_piecewise_rates_by_hand():
    assert Bathtub(1, 0.5, 4, 10, 2).rate([0, 2, 7, 13]).tolist() == [3, 2, 1, 7]
    assert Tabulated((2, 4), (1, 5)).rate([0, 3, 9]).tolist() == [1, 3, 5]


@pytest.mark.parametrize("shape", [1, 3, 40, 2000])
def test_gamma_tail_against_erlangs_finite_sum(shape):
    ages = shape + np.geomspace(300, 1e8, 60)
    terms = np.arange(shape)[:, None] * np.log(ages) - special.gammaln(np.arange(1, shape + 1))[:, None]
    total = special.logsumexp(terms, axis=0)
    assert Gamma(shape, 1).cumulative(ages) == pytest.approx(ages - total, rel=1e-10)
    assert Gamma(shape, 1).rate(ages) == pytest.approx(np.exp(terms[-1] - total), rel=1e-9)


def test_gamma_tail_of_shape_one_half_against_erfc():
    ages = np.geomspace(10, 1e9, 50)
    assert Gamma(0.5, 1).cumulative(ages) == pytest.approx(ages - np.log(special.erfcx(np.sqrt(ages))), rel=1e-12)


def test_normal_and_lognormal_tails_against_mills_series():
    z = np.array([50.0, 200, 600])
    rate = z / (1 - z**-2 + 3 * z**-4 - 15 * z**-6)
    cumulative = z**2 / 2 + np.log(rate * math.sqrt(2 * math.pi))
    assert Normal(100, 2).rate(100 + 2 * z) == pytest.approx(rate / 2, rel=1e-10)
    assert Normal(100, 2).cumulative(100 + 2 * z) == pytest.approx(cumulative, rel=1e-12)
    assert Lognormal(0, 0.1).rate(np.exp(z / 10)) * np.exp(z / 10) == pytest.approx(10 * rate, rel=1e-10)
    assert Lognormal(0, 0.1).cumulative(np.exp(z / 10)) == pytest.approx(cumulative, rel=1e-12)


def test_tiny_chances_keep_their_digits():
    assert Gamma(3, 1).cumulative(1e-9) == pytest.approx(1e-27 / 6, rel=1e-8, abs=0)
    assert Normal(100, 10).cumulative(10) == pytest.approx(special.ndtr(-9) - special.ndtr(-10), rel=1e-9, abs=0)


def test_rate_at_zero():
    laws = [Weibull(0.5, 2), Gamma(0.5, 2), Weibull(1, 2), Gamma(1, 2), Weibull(2, 2), Gamma(2, 2), Lognormal(0, 3)]
    assert [float(law.rate(0)) for law in laws] == [np.inf, np.inf, 0.5, 0.5, 0, 0, 0]


@pytest.mark.parametrize("law", [Linear(0), Tabulated((0, 2), (1, 0))])
def test_a_law_that_may_never_fail_has_no_mean_life(law):
    assert law.age_at(1.5) == np.inf
    assert law.mean_life() == np.inf


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(("shape", "mean"), [(0.05, math.gamma(21)), (500, math.gamma(1.002)), (0.001, np.inf)])
def test_mean_life_of_extreme_shapes(shape, mean):
    assert Weibull(shape, 1).mean_life() == pytest.approx(mean, rel=1e-9)


@pytest.mark.parametrize("start", [0.5, 1e3, 1e9])
def test_residual_life_keeps_its_digits_however_old_the_element(start):
    ages = np.geomspace(1e-15, 1e6, 50)
    assert Residual(Weibull(2, 1), start).cumulative(ages) == pytest.approx(ages * (2 * start + ages), rel=1e-9, abs=0)
