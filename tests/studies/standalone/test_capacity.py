import numpy as np
import pytest
from pytest import approx

from overhaul import InputError, InputWarning
from overhaul.laws.spec import LawSpec
from overhaul.studies import capacity
from tests.studies.standalone.examples import LAWS, example


@pytest.mark.parametrize(
    ("rate", "output"), [(0.1, [21.54, 32.50, 38.25, 41.33]), (0.01, [28.95, 55.90, 81.01, 104.41])]
)
@pytest.mark.parametrize("unit", [1, 3600])
def test_worked_values_in_any_unit(rate, output, unit):
    bays = [{"law": "exponential", "rate": rate / unit, "count": 2}]
    answer = capacity(bays=bays, throughput=[2 / unit, 5 / unit], at=np.array([6, 12, 18, 24]) * unit)
    assert answer["output"] == approx(output, abs=0.005)


def test_bays_of_every_law_agree_with_simulation():
    random, throughput = np.random.default_rng(1), np.arange(10) ** 1.5 + 1
    laws = [LawSpec(**spec).to_law() for spec in LAWS]
    lives = np.array([law.age_at(law.cumulative(100) + random.standard_exponential(4000)) - 100 for law in laws])
    spans = np.diff(np.sort(np.minimum(lives, 600), axis=0), axis=0, prepend=0, append=600)
    answer = capacity(bays=[spec | {"age": 100} for spec in LAWS], throughput=throughput, at=600)
    assert answer["output"] == approx([(throughput[::-1] @ spans).mean()], rel=0.012)


def test_a_line_that_needs_all_of_many_bays():
    answer = capacity(bays=[{"law": "exponential", "rate": 1, "count": 200}], throughput=[0] * 199 + [1], at=1e6)
    assert answer["output"] == approx([1 / 200])


def test_throughput_must_fit_the_bays():
    with pytest.raises(InputError, match="each number of working bays"):
        example("capacity", throughput=[5])
    with pytest.warns(InputWarning, match="rising order"):
        example("capacity", throughput=[5, 2])
