"""Input that once passed in silence, or failed without a reason."""

import copy
import pickle

import numpy as np
import pytest

import overhaul
from overhaul.laws.base import Law
from overhaul.problems.model.rate_floor import least_rate
from overhaul.problems.model.wear import Curve
from overhaul.problems.schema import Element
from tests.fronts import pump

BATHTUB = "name,law,rate,early_slope,early_end{},wear_start{},wear_slope\nA,bathtub,0.1,0.1,5,20,0.1\n"


@pytest.mark.parametrize("headings", [(" (km)", ""), ("", " (km)")])
def test_any_usage_in_another_unit_draws_a_warning(headings, tmp_path):
    (tmp_path / "settings.csv").write_text("setting,value\nhorizon,100\nunit,thousand km\n")
    (tmp_path / "elements.csv").write_text(BATHTUB.format(*headings))
    with pytest.warns(overhaul.InputWarning, match="Nothing is converted"):
        overhaul.load(tmp_path)


def test_so_does_a_schedules_interval():
    with pytest.warns(overhaul.InputWarning, match="Nothing is converted"):
        overhaul.load_schedule(pump(), [{"interval (km)": 50, "scope": "Seal"}])


def test_too_many_elements_are_refused_before_any_is_checked(monkeypatch):
    monkeypatch.setattr(Element, "_conflicts", lambda _: pytest.fail("a row was checked"))
    with pytest.raises(overhaul.InputError, match="at most 5,000"):
        overhaul.load({"settings": {"horizon": 9}, "elements": [{"name": f"E{k}"} for k in range(5_001)]})


def test_check_shows_a_limit_of_0():
    assert ("max_eco", "0") in overhaul.check(pump(settings={"max_eco": 0})).tables[0].rows


def test_an_operations_resources_cannot_change():
    problem = pump()
    for same in (problem, copy.deepcopy(problem), pickle.loads(pickle.dumps(problem))):
        assert same == problem
        with pytest.raises(TypeError, match="cannot be changed"):
            same.operations[0].resources["Water"] = 1


def test_visits_may_be_mappings():
    problem = pump()
    assert overhaul.evaluate(problem, [{"at": 100, "scope": ["Seal"]}]) == overhaul.evaluate(problem, [(100, ["Seal"])])


@pytest.mark.parametrize("visit", [{"at": 100}, ("soon", ["Seal"]), 100, (100, None)], ids=str)
def test_a_visit_of_another_shape_is_refused_by_its_row(visit):
    with pytest.raises(overhaul.InputError, match="row 2: a visit must be"):
        overhaul.evaluate(pump(), [(50, ["Seal"]), visit])


def test_a_bound_takes_corners_from_the_law_itself():
    class Valley(Law):
        _rate = _cumulative = staticmethod(lambda age: abs(age - 5) + 1)
        corners = staticmethod(lambda: np.array([5.0]))

    assert least_rate(Curve.of(Valley(), 1), [0.0], [9.0]) == [1]
