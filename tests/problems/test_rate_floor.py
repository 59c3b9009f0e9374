"""The floor under the peak rate, against closed forms."""

import pytest

from overhaul.problems.model import model_of
from overhaul.problems.model.rate_floor import rate_floor
from overhaul.problems.schema import Problem

RISING = {"law": "linear", "rate": 1, "slope": 0.1}
DIP = {"law": "table", "ages": [0, 15, 30], "rates": [4, 1, 4]}


@pytest.mark.parametrize(
    ("element", "settings", "floor"),
    [
        (RISING, {}, 1 + 0.1 * 10),
        (RISING, {"min_interval": 25}, 1 + 0.1 * 30),
        (RISING, {"min_interval": 500}, 1 + 0.1 * 100),
        (RISING | {"age": 40}, {}, 1 + 0.1 * 50),
        (RISING | {"restoration": 0.5}, {}, 1 + 0.1 * (90 / 2 + 10)),
        (RISING | {"restoration": 0.5}, {"horizon": 92}, 1 + 0.1 * (80 / 2 + 10)),
        (DIP, {}, 4),
    ],
)
def test_one_element(element, settings, floor):
    data = {"settings": {"horizon": 100, "step": 10} | settings, "elements": [{"name": "A"} | element]}
    assert rate_floor(model_of(Problem.model_validate(data))) == pytest.approx(floor)


def test_a_system_is_as_old_as_its_weighted_elements():
    data = {
        "settings": {"horizon": 100, "step": 10, "shift_model": "system"},
        "elements": [{"name": "A", "age_weight": 3}, {"name": "B", "restoration": 0}],
        "system": RISING,
    }
    assert rate_floor(model_of(Problem.model_validate(data))) == pytest.approx(1 + 0.1 * (3 * 10 + 100) / 4)
