import numpy as np
import pytest
from pytest import approx
from scipy import special, stats

from overhaul.fitting.estimate import estimate
from overhaul.fitting.groups import groups
from overhaul.fitting.intervals import intervals
from overhaul.logs.reading import read_records
from tests.fitting.support import fits, lives, weibull

CHI_SQUARED = stats.chi2.ppf(0.95, 1)


def test_exponential_limits_are_lamberts_function():
    ratios = [-special.lambertw(-np.exp(-1 - CHI_SQUARED / 6), branch).real for branch in (0, -1)]
    found = fits(lives([10, 20, 70], [200]), law="exponential")["exponential"]
    assert found["intervals"]["rate"] == approx(np.multiply(ratios, 3 / 300), rel=1e-3)


def test_lognormal_limits_of_mu():
    logs = np.random.default_rng(1).normal(3, 0.7, 8)
    half_width = logs.std() * np.sqrt(np.expm1(CHI_SQUARED / 8))
    found = fits(lives(np.exp(logs)), law="lognormal")["lognormal"]
    assert found["intervals"]["mu"] == approx(logs.mean() + np.array([-half_width, half_width]), abs=1e-3)


@pytest.mark.parametrize("shape", [2, 40_000])
def test_gamma_limits_of_shape_even_along_a_narrow_ridge(shape):
    ages = np.random.default_rng(1).gamma(shape, 1, 6)
    found = fits(lives(ages), law="gamma")["gamma"]
    for limit in found["intervals"]["shape"]:
        profile = stats.gamma.logpdf(ages, limit, scale=ages.mean() / limit).sum()
        assert 2 * (found["log_likelihood"] - profile) == approx(CHI_SQUARED, abs=0.03)


def test_many_failures_give_the_asymptotic_errors_of_weibull():
    found = weibull(lives(np.random.default_rng(1).weibull(2, 5000)))
    errors = [np.ptp(np.log(limits)) / 2 / np.sqrt(CHI_SQUARED) for limits in found["intervals"].values()]
    assert errors == approx(np.sqrt(np.array([0.6079, 1.1087 / 4]) / 5000), rel=0.06)


def test_a_limit_that_the_records_do_not_set_is_none():
    # The exponential law, which the normal nears as its mean falls, is well within the likely ones here.
    assert fits(lives([10, 30, 70]), law="normal")["normal"]["intervals"]["mean"][0] is None


def test_coverage_on_censored_samples():
    random, covered = np.random.default_rng(3), []
    for _ in range(60):
        ages = random.weibull(2, 30)
        (group,) = groups(read_records(lives(ages[ages < 1], np.ones(sum(ages >= 1)))))
        limits = intervals(estimate(group.whole, "weibull", {}))
        covered.append([low < true < high for (low, high), true in zip(limits.values(), (2, 1), strict=True)])
    assert np.mean(covered) == approx(0.95, abs=0.04)
