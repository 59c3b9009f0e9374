import numpy as np
import pandas as pd
import pytest
from pytest import approx

from overhaul import InputError, InputWarning
from overhaul.studies import index
from tests.studies.standalone.examples import example


@pytest.fixture
def depots():
    random = np.random.default_rng(3)
    frame = pd.DataFrame(random.uniform(1, 9, (12, 1)) + random.uniform(0, 6, (12, 4)), columns=list("abcd"))
    frame.insert(0, "depot", [f"Депо {number}" for number in range(12)])
    return frame


def test_worked_values():
    answer = example("index")
    assert [each["share"] for each in answer["components"]] == approx(
        [0.3825, 0.2118, 0.1380, 0.0975, 0.0625], abs=5e-5
    )
    assert answer["rows"] == [str(year) for year in range(2008, 2016)]
    assert answer["index"] == approx([1.347, 1.558, 1.719, 1.619, -1.150, -1.451, -2.150, -1.491], abs=5e-4)


def test_the_published_weights_show_the_worsening_of_2014():
    published, default = example("index", weights="published"), example("index")
    assert published["index"][5:7] == approx([-1.04, 0.80], abs=5e-3)
    assert {"from": "2013", "to": "2014"} in default["disagreements"] == published["disagreements"]
    assert "weights = published" in str(published) and "weights = variance" in str(default)
    assert "disagree on whether it got better or worse" in str(default)


def test_an_indicators_influence_is_its_share_of_the_index_s_coefficients(depots):
    answer, table = index(rows=depots), depots.set_index("depot")
    coefficients = abs(np.linalg.lstsq((table - table.mean()) / table.std(), answer["index"])[0])
    assert answer["influence"] == approx(dict(zip(table, 100 * coefficients / coefficients.sum(), strict=True)))


def test_it_agrees_with_the_correlation_matrix_and_pairwise_ratios(depots):
    table = depots.set_index("depot")
    variances, vectors = np.linalg.eigh(table.corr())
    roots, priorities = np.linalg.eig(variances[:, None] / variances)
    weights = priorities[:, roots.real.argmax()].real
    scores = ((table - table.mean()) / table.std()).to_numpy() @ (vectors * np.sign(vectors.sum(axis=0)))
    assert index(rows=depots, variance_share=1)["index"] == approx(scores @ weights / weights.sum())
    assert index(rows=table).values == index(rows=depots).values


def test_units_directions_and_divisors(depots):
    km = np.linspace(1e6, 3e6, 12)
    expected = index(rows=depots)["index"]
    assert index(rows=depots.assign(a=depots.a * 8760, b=100 - depots.b), higher_is_better="b")["index"] == approx(
        expected
    )
    assert index(rows=depots.assign(c=depots.c * km, km=km), divide_by={"c": "km"})["index"] == approx(expected)
    counts = depots.assign(**{name: depots[name] * km for name in "abcd"}, km=km, chief="Коваль")
    assert index(rows=counts, divide_by={"*": "km"}, ignore=["chief"])["index"] == approx(expected)


@pytest.mark.parametrize("unit", [1e-200, 1e200])
def test_an_indicator_counts_however_large_or_small_its_figures(depots, unit):
    assert index(rows=depots.assign(a=depots.a * unit))["index"] == approx(index(rows=depots)["index"])


def test_a_component_with_no_direction_is_warned_of(depots):
    with pytest.warns(InputWarning, match="no direction"):
        index(rows=depots.assign(b=-depots.a), ignore=["c", "d"])


@pytest.mark.parametrize(
    ("columns", "inputs", "cause"),
    [
        ({"b": 7}, {}, "b: it is 7 in every row"),
        ({"c": [1, 2, None] * 4}, {}, "c: the cell for 'Депо 2' is empty"),
        ({"c": [1, 2, "many"] * 4}, {}, "'many' is not a number"),
        ({"km": [0, 1] * 6}, {"divide_by": {"a": "km"}}, "cannot be divided by"),
        ({"uptime": range(12)}, {"higher_is_better": ["up time"]}, "Did you mean 'uptime'"),
        ({}, {"divide_by": {"a": "b"}, "higher_is_better": "b"}, "only divides"),
        ({}, {"ignore": list("abcd")}, "one indicator"),
    ],
)
def test_refusals(depots, columns, inputs, cause):
    with pytest.raises(InputError, match=cause):
        index(rows=depots.assign(**columns), **inputs)


def test_the_size_of_the_table_is_limited():
    with pytest.raises(InputError, match="limit is 100,000"):
        index(rows=pd.DataFrame(np.ones((300, 400))))


def test_an_unheaded_first_column_is_refused_lest_an_indicator_name_the_rows():
    with pytest.raises(InputError, match="needs a heading"):
        index(rows=",a,b,c\nx,1,2,3\ny,2,1,5\nz,3,7,4")


def test_the_year_names_the_rows_wherever_it_stands():
    assert index(rows="a,b,Рік\n1,2,2020\n2,5,2021\n4,6,2022")["rows"] == ["2020", "2021", "2022"]
