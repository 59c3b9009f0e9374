import pytest
from pytest import approx
from scipy.stats import pearsonr

from overhaul import InputError, InputWarning
from overhaul.studies import compliance
from tests.studies.standalone.examples import example

NORMS = {"B": 40, "A": 10, "C": 120}


def test_worked_values():
    answer = example("compliance")
    assert [level["compliance"][0] for level in answer["levels"]] == approx([1.0026, 1.2892, 0.9830, 0.7864], abs=5e-5)
    assert answer["unplanned_per_million"][0] == approx(13.86, abs=0.005)


@pytest.mark.parametrize("unit", [1, 1000])
def test_a_fleet_that_keeps_the_cycle_complies_exactly_in_any_unit(unit):
    done = ["C" if at % 120 == 0 else "B" if at % 40 == 0 else "A" for at in range(10, 1201, 10)]
    row = {"depot": "North", "Пробіг, км": 1200 * unit} | {level: done.count(level) for level in NORMS}
    answer = compliance(rows=[row], norms={level: every * unit for level, every in NORMS.items()})
    assert [level["overall"] for level in answer["levels"]] == approx([1, 1, 1])


def test_correlations_agree_with_scipy_and_pass_over_a_missing_index():
    rows = "year,A,B,km,unplanned,index\n1,7,2,100,5,\n2,9,2,100,3,0.1\n3,6,2,100,9,2\n4,8,2,100,2,-1\n5,5,2,100,6,1"
    answer = compliance(rows=rows, norms=NORMS)
    found = {(each["level"], each["with"]): (each["r"], each["p_value"]) for each in answer["correlations"]}
    assert found["A", "unplanned"] == approx(tuple(pearsonr([7, 9, 6, 8, 5], [5, 3, 9, 2, 6])))
    assert found["A", "index"] == approx(tuple(pearsonr([9, 6, 8, 5], [0.1, 2, -1, 1])))
    assert found["B", "index"] == (None, None)
    assert "constant" in str(answer)


def test_norms_in_another_unit_are_warned_of():
    with pytest.warns(InputWarning, match="same unit"):
        example("compliance", norms={"TO-3": 15, "PR-1": 30, "PR-2": 200, "PR-3": 400})


@pytest.mark.parametrize(
    ("rows", "norms", "cause"),
    [
        ("year,A,km\n1,5,0", NORMS, "nothing is due"),
        ("year,A,km\n1,,9", NORMS, "A: the cell for '1' is empty"),
        ("year,A,B\n1,5,9", NORMS, "needs a column of usage"),
        ("year,PR-1,PR-22,km\n1,5,5,9", {"PR-1": 1, "PR-2": 2}, "Did you mean 'PR-2'"),
        ("year,A,km\n1,5,9", {"A": 5, "B": 5}, "more than once"),
    ],
)
def test_refusals(rows, norms, cause):
    with pytest.raises(InputError, match=cause):
        compliance(rows=rows, norms=norms)
