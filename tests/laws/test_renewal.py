import numpy as np
import pytest
from scipy import integrate, special, stats

from overhaul.errors import InputError
from overhaul.laws import renewal
from overhaul.laws.catalogue import Bathtub, Gamma, Linear, Lognormal, Normal, Tabulated, Weibull
from overhaul.laws.renewal import renewal_law


def usages(upto):
    return upto * np.concatenate([np.geomspace(1e-9, 1, 40), np.random.default_rng(1).random(200)])


def test_worked_values():
    assert renewal_law(Weibull(2, 1), 2).cumulative([0.5, 1, 2]) == pytest.approx([0.23079, 0.75369, 1.89404], abs=6e-6)
    # Tijms, A First Trajectory in Stochastic Models, table 8.1.1.
    found = renewal_law(Weibull(0.720905, 0.811793), 5).cumulative([0.5, 1, 5])
    assert found == pytest.approx([0.7785, 1.357, 5.485], rel=4e-4)


@pytest.mark.parametrize("lives", [0.5, 4, 300])
@pytest.mark.parametrize("shape", [0.1, 0.6, 1, 2.5, 100, 2500])
def test_gamma_lives_whose_sums_are_gamma_too(shape, lives):
    found, at = renewal_law(Gamma(shape, 1), lives * shape), usages(lives * shape)
    shapes = shape * np.arange(1, 2 * lives + 5 + 80 / shape)[:, None]
    assert found.cumulative(at) == pytest.approx(special.gammainc(shapes, at).sum(axis=0), abs=2e-6)
    assert found.rate(at) == pytest.approx(stats.gamma.pdf(at, shapes).sum(axis=0), rel=1e-4, abs=1e-4 / shape)


def test_a_narrow_life_gives_a_staircase_that_never_falls():
    found, at = renewal_law(Normal(1, 0.002), 20), np.linspace(0, 20, 20_001)
    counts = np.arange(1, 23)[:, None]
    assert found.cumulative(at) == pytest.approx(special.ndtr((at - counts) / (0.002 * counts**0.5)).sum(0), abs=2e-6)
    assert np.diff(found.cumulative(at)).min() > -1e-14
    assert found.rate(at).min() >= 0


@pytest.mark.parametrize(
    ("law", "life"), [(Weibull(0.5, 3), stats.weibull_min(0.5, scale=3)), (Lognormal(0, 0.8), stats.lognorm(0.8))]
)
def test_the_long_run_follows_the_key_renewal_theorem(law, life):
    upto = 900 * life.mean()
    found = renewal_law(law, upto)
    assert found.cumulative(upto) == pytest.approx(900 + (life.var() / life.mean() ** 2 - 1) / 2, abs=1e-5)
    assert found.rate(upto) == pytest.approx(1 / life.mean(), rel=1e-6)


@pytest.mark.parametrize("start_age", [0, 1.5])
@pytest.mark.parametrize(
    "law", [Weibull(0.7, 1), Bathtub(0.1, 3, 0.4, 2, 1), Tabulated((0, 1, 2), (1, 2, 0)), Lognormal(0, 1.5)]
)
def test_the_renewal_equation_holds(law, start_age):
    new, found = renewal_law(law, 6), renewal_law(law, 6, start_age)

    def first_failure_then_the_rest(x, at):
        density = law.rate(start_age + x) * law.survival(start_age + x) / law.survival(start_age)
        return density * (1 + new.cumulative(at - x))

    for at in (0.3, 5.5):
        whole = integrate.quad(first_failure_then_the_rest, 0, at, args=(at,), epsabs=1e-7, epsrel=1e-7, limit=200)[0]
        assert found.cumulative(at) == pytest.approx(whole, abs=2e-6)


def test_a_life_that_may_never_end_has_finitely_many_renewals():
    law = Tabulated((0, 1, 2), (1, 2, 0))  # Λ ends at 2.5, so the number of failures is geometric.
    assert renewal_law(law, 1000).cumulative(1000) == pytest.approx(np.expm1(2.5), abs=1e-5)
    assert renewal_law(law, 1000, start_age=3).cumulative(1000) == 0
    assert renewal_law(Linear(0), 10).rate([0, 10]).tolist() == [0, 0]


@pytest.mark.parametrize("start_age", [3, 1e4, 1e12])
def test_an_old_erlang_life_against_its_closed_form(start_age):
    """Of its two phases, one is left with chance a/(1 + a). A failure is every second phase's end."""
    at, one_left = usages(30), start_age / (1 + start_age)
    expected = at / 2 + (2 * one_left - 1) * -np.expm1(-2 * at) / 4
    assert renewal_law(Gamma(2, 1), 30, start_age).cumulative(at) == pytest.approx(expected, abs=2e-6)


def test_an_element_far_past_its_life_fails_at_once_and_starts_anew():
    found = renewal_law(Weibull(2, 1), 2, start_age=1e8)
    assert found.cumulative([0, 0.5, 1, 2]) == pytest.approx([0, 1.23079, 1.75369, 2.89404], abs=6e-6)
    assert found.rate(0) == 2e8


def test_the_rate_at_zero_is_the_laws_own():
    assert renewal_law(Weibull(0.5, 1), 10).rate(0) == np.inf
    assert renewal_law(Weibull(0.5, 1), 10, start_age=4).rate(0) == pytest.approx(0.25)


@pytest.mark.parametrize("unit", [1e-100, 1e100])
def test_the_unit_of_usage_does_not_matter(unit):
    assert renewal_law(Weibull(2, unit), 2 * unit).cumulative(2 * unit) == pytest.approx(1.89404, abs=6e-6)


def test_what_cannot_be_computed_is_refused(monkeypatch):
    with pytest.raises(InputError, match="too large"):
        renewal_law(Weibull(400, 1), 10, start_age=100)
    monkeypatch.setattr(renewal, "_MOST_CELLS", 2**12)
    with pytest.raises(InputError, match="nearly fixed"):
        renewal_law(Normal(1, 1e-7), 10)
