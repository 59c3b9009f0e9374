import pytest
from pytest import approx

from overhaul import InputError
from overhaul.studies import stages
from tests.studies.standalone.examples import example

MIXED = [
    {"phase": "design", "removal": 0.3, "defect_free": 0.95},
    {"phase": "test", "removal": 0.6, "defect_free": 0.8},
    {"phase": "test", "removal": 0.2, "defect_free": 0.9},
]


def programme(rows):
    return stages(initial_reliability=0.5, stages=rows)["programmes"][0]


def test_worked_values():
    basic, thorough = example("stages")["programmes"]
    assert [step["reliability"] for step in basic["stages"]] == approx([0.675, 0.75375, 0.78919, 0.80513], abs=5e-6)
    assert [step["reliability"] for step in thorough["stages"]] == approx([0.855, 0.88695, 0.88983, 0.89008], abs=6e-6)
    assert basic["stages"][0]["limit"] == approx(0.81818, abs=5e-6)
    assert basic["rework_cost"] == approx(0.325 + 2.4625 + 21.081 + 194.87, abs=0.01)


def test_many_stages_reach_the_limit():
    result = programme([MIXED[0] | {"count": 100}])
    assert result["reliability"] == approx(result["stages"][0]["limit"])


@pytest.mark.parametrize("key", ["removal", "defect_free"])
@pytest.mark.parametrize("changed", range(3))
def test_derivatives_agree_with_differences(key, changed):
    moved = [row | {key: row[key] + 0.01} if place == changed else row for place, row in enumerate(MIXED)]
    before = programme(MIXED)
    assert before["stages"][changed][f"derivative_by_{key}"] == approx(
        (programme(moved)["reliability"] - before["reliability"]) / 0.01
    )


def test_a_phase_left_unchecked_still_costs_rework():
    rows = [*(row | {"programme": "Long"} for row in MIXED), MIXED[0] | {"programme": "Short"}]
    short = stages(initial_reliability=0.5, stages=rows, rework_price=2, price_growth=3)["programmes"][1]
    assert list(short["rework_by_phase"].values()) == approx([0.3825 * price for price in (2, 6, 18, 54)])
    assert stages(initial_reliability=0.5, stages=rows[-1:], rework_price=2, price_growth=3)["programmes"] == [short]


def test_a_stage_that_changes_nothing_has_no_limit():
    assert programme([{"phase": "test", "removal": 0, "defect_free": 1}])["stages"][0]["limit"] is None


@pytest.mark.parametrize(
    ("rows", "cause"),
    [([MIXED[0] | {"programme": "A"}, MIXED[1]], "every row"), ([], "empty"), (MIXED * 4000, "limit is 10,000")],
)
def test_refusals(rows, cause):
    with pytest.raises(InputError, match=cause):
        programme(rows)
