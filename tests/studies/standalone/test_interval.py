import math

import numpy as np
import pytest
from pytest import approx
from scipy.integrate import cumulative_trapezoid

from overhaul import InputError
from overhaul.laws.spec import LawSpec
from overhaul.studies import interval
from tests.studies.standalone.examples import LAWS, example

COSTS = {"planned_cost": 1, "unplanned_cost": 5}


def test_worked_values():
    answer = example("interval")
    assert answer["renewal"]["interval"] == approx(493.047, abs=5e-4)
    assert answer["renewal"]["cost_rate"] == approx(0.00346204, abs=5e-9)
    assert answer["minimal"]["interval"] == approx(446.658, abs=5e-4)
    assert answer["minimal"]["cost_rate"] == approx(0.00373141, abs=5e-9)
    assert (answer["usage_to_failure"], answer["mean_life"]) == approx((2937.646, 887.264), abs=5e-4)


@pytest.mark.parametrize("shape", [1.0001, 1.2, 3, 40])
@pytest.mark.parametrize("scale", [1e-6, 1, 1e9])
def test_minimal_repair_has_its_closed_form_in_any_unit(shape, scale):
    found = interval(law="weibull", shape=shape, scale=scale, **COSTS)["minimal"]["interval"]
    assert found == approx(scale * (1 / (5 * (shape - 1))) ** (1 / shape), rel=1e-8)


def test_renewal_does_not_depend_on_the_unit():
    assert example("interval", scale=1e-3)["renewal"]["interval"] == approx(493.047e-6, rel=2e-6)


@pytest.mark.parametrize("spec", LAWS[1:], ids=lambda spec: spec["law"])
def test_every_law_agrees_with_a_search_on_a_grid(spec):
    ages = np.linspace(0, 1000, 50_001)
    survival = LawSpec(**spec).to_law().survival(ages)
    rates = {
        "renewal": (5 - 4 * survival[1:]) / cumulative_trapezoid(survival, ages),
        "minimal": (1 - 5 * np.log(survival[1:])) / ages[1:],
    }
    answer = interval(**spec, **COSTS)
    for name, rate in rates.items():
        assert (answer[name]["interval"] or answer[name]["local_interval"]) == approx(ages[1 + rate.argmin()], abs=0.03)
    assert answer["renewal"]["cost_rate"] == approx(rates["renewal"].min(), rel=1e-7)


@pytest.mark.parametrize(
    ("inputs", "rate", "cause"),
    [
        ({"law": "weibull", "shape": 0.8, "scale": 1000}, 0.00441305, "ages too little"),
        ({"law": "exponential", "rate": 0.01}, 0.05, "ages too little"),
        ({"law": "rayleigh", "scale": 1, "planned_cost": 5}, 5 / math.sqrt(math.pi / 2), "costs no more"),
    ],
)
def test_run_to_failure(inputs, rate, cause):
    answer = interval(**COSTS | inputs, on_failure="renewal")
    assert answer["renewal"]["interval"] is None and answer["minimal"] is None
    assert answer["renewal"]["cost_rate"] == approx(rate, rel=2e-6)
    assert "Run to failure" in str(answer) and cause in str(answer)


def test_a_constant_rate_that_is_only_mended_runs_to_failure():
    result = interval(law="exponential", rate=0.01, **COSTS)["minimal"]
    assert (result["interval"], result["local_interval"], result["cost_rate"]) == (None, None, approx(0.05))


def test_a_part_that_never_fails_is_refused():
    with pytest.raises(InputError, match="never fails"):
        interval(law="exponential", rate=0, **COSTS)
