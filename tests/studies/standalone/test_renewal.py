import numpy as np
import pytest
from pytest import approx
from scipy.integrate import solve_ivp

from overhaul import InputError
from overhaul.studies import renewal
from tests.studies.standalone.examples import example

HARM = {"rate": 0.1, "slope": 0.02, "per_failure": 0.15}


def harmed(at, rate, slope, per_failure):
    """The mean count grows at the mean failure rate."""
    solution = solve_ivp(
        lambda t, n: rate + slope * t + per_failure * n, (0, at[-1]), [0], t_eval=at, rtol=1e-11, atol=1e-13
    )
    return solution.y[0]


def test_worked_values():
    assert example("renewal")["renewal"]["failures"] == approx([0.23079, 0.75369, 1.89404], abs=1e-5)
    tijms = example("renewal", shape=0.720905, scale=0.811793, at=[0.5, 1, 5])
    assert [f"{count:.4g}" for count in tijms["renewal"]["failures"]] == ["0.7785", "1.357", "5.485"]
    assert renewal(harm=HARM, at=5)["harm"]["failures"] == approx([1.070889], abs=5e-7)


@pytest.mark.parametrize("unit", [1e-5, 1, 1e7])
def test_two_exponential_phases_have_a_closed_form_in_any_unit(unit):
    at = np.array([0, 0.1, 3, 200])
    found = renewal(law="gamma", shape=2, scale=unit, at=at * unit)["renewal"]["failures"]
    assert found == approx(at / 2 - (1 - np.exp(-2 * at)) / 4, rel=1e-5)


@pytest.mark.parametrize("per_failure", [0, 1e-12, 0.8])
def test_harm_solves_its_differential_equation(per_failure):
    harm = HARM | {"per_failure": per_failure}
    assert renewal(harm=harm, at=[1, 9])["harm"]["failures"] == approx(harmed([1, 9], **harm), rel=1e-8)


@pytest.mark.parametrize("unit", [1, 1e6])
@pytest.mark.parametrize("per_failure", [0, 0.15])
def test_the_fit_recovers_the_harm_in_any_unit(unit, per_failure):
    at = np.arange(1, 11)
    counts = harmed(at, 0.1, 0.02, per_failure)
    fit = renewal(observed=[{"at": t * unit, "failures": n} for t, n in zip(at, counts, strict=True)], at=1)["harm"]
    found = [fit["rate"] * unit, fit["slope"] * unit**2, fit["per_failure"] * unit]
    assert found == approx([0.1, 0.02, per_failure], abs=1e-5)


@pytest.mark.parametrize(
    ("inputs", "cause"),
    [
        ({"at": 0, "harm": HARM}, "above 0"),
        ({"at": 1}, "give a law"),
        ({"at": 1, "observed": [{"at": 1, "failures": 1}, {"at": 2, "failures": 3}]}, "three different usages"),
        ({"at": 1e6, "harm": HARM}, "too large"),
    ],
)
def test_refusals(inputs, cause):
    with pytest.raises(InputError, match=cause):
        renewal(**inputs)
