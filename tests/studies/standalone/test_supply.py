from datetime import time, timedelta

import numpy as np
import pytest
from pytest import approx

from overhaul import InputError
from overhaul.studies import supply
from tests.studies.standalone.examples import example


def store(opens, closes, fill_chance=1):
    return {"name": "Store", "opens": opens, "closes": closes, "fill_chance": fill_chance}


def test_worked_value():
    assert example("supply")["efficiency"] == approx(0.84204, abs=5e-6)


def test_hours_that_pass_midnight_agree_with_simulated_orders():
    random, hours = np.random.default_rng(1), [(22, 6, 0.7), (4, 9.5, 0.5), (19, 1, 0.9)]
    at = random.uniform(20, 36, 200_000) % 24
    filled = [((at - opens) % 24 < (closes - opens) % 24) & (random.random(at.size) < p) for opens, closes, p in hours]
    answer = supply(demand_from=20, demand_to=12, stores=[store(*each) for each in hours])
    assert answer["efficiency"] == approx(np.any(filled, axis=0).mean(), abs=0.004)
    assert "pass midnight" in str(answer) and "No store is open during 09:30–12:00" in str(answer)


@pytest.mark.parametrize("hours", [("18:30", "24:00"), (time(18, 30), timedelta(days=1)), ("18,5", 0)])
def test_hours_may_be_written_as_on_a_clock(hours):
    assert supply(stores=[store(*hours)])["efficiency"] == approx(5.5 / 24)


@pytest.mark.parametrize(
    ("hours", "cause"), [((8, 8), "write 0 and 24"), ((24, 0), "together"), ((8, 25), "at most 24")]
)
def test_refusals(hours, cause):
    with pytest.raises(InputError, match=cause):
        supply(stores=[store(*hours)])


def test_one_missing_hour_is_not_taken_for_midnight():
    with pytest.raises(InputError, match="both opens and closes") as refusal:
        supply(stores="name,opens,closes,fill_chance\nMain,,17,0.9")
    assert len(refusal.value.faults) == 1
