import math

import numpy as np
import pytest
from pytest import approx

from overhaul import InputError
from overhaul.laws.spec import LawSpec
from overhaul.studies import reserve
from tests.studies.standalone.examples import LAWS, example

KEYS = ("time_between_counted_failures", "counted_downtime", "availability")


def figures(**changes):
    answer = example("reserve", compare=[], **changes)
    return [answer[key] for key in KEYS]


def test_worked_values():
    answer = example("reserve")
    assert [answer[key] for key in KEYS] == approx([249.10, 6.4606, 0.97472], rel=2e-5)
    assert (answer["availability_without_reserve"], answer["counted_share"]) == approx((0.95238, 0.82172), abs=5e-6)
    assert figures(reserve={"law": "exponential", "mean": 5}) == approx([258.232, 7.66159, 0.971185], rel=2e-6)


def test_the_unit_does_not_matter():
    seconds = figures(time_between_failures=720_000, repair={"law": "rayleigh", "mean": 36_000}, reserve=18_000)
    assert seconds == approx(np.multiply(figures(), [3600, 3600, 1]), rel=1e-10)


@pytest.mark.parametrize("spec", LAWS, ids=lambda spec: spec["law"])
def test_every_repair_law_agrees_with_sampling(spec):
    random = np.random.default_rng(1)
    repairs = LawSpec(**spec).to_law().age_at(-np.log1p(-(np.arange(4000) + 0.5) / 4000))
    overrun = repairs - random.uniform(100, 500, (50, 4000))
    answer = reserve(
        time_between_failures=1000, repair=spec, reserve={"law": "uniform", "low": 100, "high": 500}, compare=[]
    )
    assert answer["counted_share"] == approx(np.mean(overrun > 0), rel=0.006)
    assert answer["counted_downtime"] == approx(overrun[overrun > 0].mean(), rel=0.006)


def test_closed_forms_of_the_needed_reserve_and_the_comparison():
    answer = example("reserve", reserve={"law": "exponential", "rate": 0.2}, compare=["fixed", "exponential"])
    fixed, exponential = answer["comparison"]
    assert (fixed["counted_share"], fixed["needed_reserve"]) == approx((1 - math.exp(-2), 10 - 2.1))
    assert (exponential["counted_share"], exponential["needed_reserve"]) == approx((2 / 3, 10 * math.log(10 / 2.1)))
    both = example("reserve", repair={"law": "exponential", "mean": 10}, reserve={"law": "exponential", "mean": 5})
    assert both["needed_mean_reserve"] == approx(100 / 2.1 - 10)
    assert example("reserve", wanted_availability=0.9)["needed_reserve"] == 0


@pytest.mark.parametrize("repair", [5, {"law": "uniform", "low": 1, "high": 4}, {"law": "rayleigh", "mean": 0.01}])
def test_a_reserve_longer_than_any_repair(repair):
    answer = example("reserve", repair=repair, compare=[])
    assert [answer[key] for key in KEYS] == [None, None, 1]
    assert "longer than" in str(answer)


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"repair": 0}, "takes no time"),
        ({"repair": {"law": "exponential", "rate": 0}}, "no finite mean"),
        ({"repair": {"law": "weibull", "shape": 2, "scale": 1, "mean": 1}}, "not both"),
        ({"repair": {"law": "weibull", "mean": 1}}, "needs shape"),
        ({"repair": {"law": "raleigh", "mean": 1}}, "Did you mean 'rayleigh'"),
        ({"reserve": {"law": "uniform", "low": 3, "high": 1}}, "is above high"),
        ({"reserve": -1}, "at least 0"),
        ({"wanted_availability": 1}, "below 1"),
    ],
)
def test_refusals(changes, cause):
    with pytest.raises(InputError, match=cause):
        example("reserve", **changes)
