import numpy as np
import pytest
from pytest import approx
from scipy import stats

from overhaul.errors import InputError, InputWarning
from overhaul.fitting.elements import fit_elements
from overhaul.loading.load import load
from overhaul.logs.reading import read_records
from tests.fitting.support import histories, lives

pytestmark = pytest.mark.filterwarnings("ignore::overhaul.errors.InputWarning")

LOGS = stats.norm.ppf(np.linspace(0.005, 0.995, 100), 5, 0.8)
AGES = np.exp(LOGS)


def pump(records, settings=None, **row):
    return fit_elements(read_records(records), {"Pump": row}, ["Pump"], **settings or {})["Pump"]


def test_the_best_law_is_taken():
    fields, summary = pump(lives(AGES, element="pump"))
    assert fields == {"law": "lognormal", "mu": approx(5), "sigma": approx(LOGS.std())}
    assert summary.startswith("lognormal law with mu 5, sigma 0.7")
    assert "100 failures" in summary


def test_a_problem_takes_its_laws_from_its_records():
    elements = [{"name": "Pump", "law": "fit", "shape": 2}, {"name": "Fan", "law": "exponential", "rate": 0.1}]
    problem = load({"settings": {"horizon": 100}, "elements": elements, "records": lives([30], [40], element="Pump")})
    assert (problem.elements[0].law, problem.elements[0].parameters) == ("weibull", approx({"shape": 2, "scale": 50}))
    assert [note.element for note in problem.fitted] == ["Pump"]


def test_restoration_is_estimated_unless_it_is_stated():
    log = histories(1, 20)
    assert pump(log, shape=3).fields["restoration"] == approx(0.6, abs=0.1)
    assert pump(log, shape=3, restoration=0.25).fields["restoration"] == 0.25


def test_every_mode_counts_towards_the_rate():
    fields, summary = pump(lives(AGES[::2], mode="seal") + lives(AGES[1::2], mode="shaft"))
    assert fields == {"law": "lognormal", "mu": approx(5), "sigma": approx(LOGS.std())}
    assert "in 2 modes" in summary


def test_modes_that_no_one_law_describes_are_refused():
    random = np.random.default_rng(1)
    early, worn = random.weibull(0.3, 300) * 3000, random.weibull(12, 300) * 1000
    with pytest.raises(InputError, match="modes age so differently"):
        pump(lives(early[early < worn], mode="flaw") + lives(worn[worn <= early], mode="wear"))


def test_a_history_of_an_element_that_is_renewed_on_failure_is_a_row_of_lives():
    log = lives(np.cumsum(AGES), asset="a", entry_age=0)
    assert pump(log, on_failure="renewal").fields == {"law": "lognormal", "mu": approx(5), "sigma": approx(LOGS.std())}


def test_a_stated_shape_lets_one_failure_do():
    assert pump(lives([30], [40]), shape=2).fields == {"law": "weibull", "shape": 2, "scale": approx(50)}


@pytest.mark.parametrize(("settings", "scale"), [({"unit": "days"}, 1461), ({"usage_per_year": 50}, 200)])
def test_dates_become_the_problems_usage(settings, scale):
    log = [{"in_service": "2020-01-01", "date": "2024-01-01", "event": "F"}]
    assert pump(log, settings, shape=2).fields["scale"] == approx(scale)


@pytest.mark.parametrize(
    ("records", "row", "message"),
    [
        (lives(AGES, element="Pmup"), {}, "no records. Did you mean 'Pmup'"),
        (lives([900], [410]), {}, "1 failure cannot show"),
        (lives([900] * 5, [410]), {}, "no finite Weibull"),
        (lives((), [410]), {}, "no failure"),
        (lives(AGES), {"scale": 100}, "gives scale too"),
        (lives(AGES), {"shape": -1}, "above 0"),
        ([{"in_service": "2020-01-01", "date": "2024-01-01", "event": "F"}], {}, "usage_per_year"),
    ],
)
def test_refusals(records, row, message):
    with pytest.raises(InputError, match=message):
        pump(records, **row)


def test_records_of_several_elements_must_name_them():
    with pytest.raises(InputError, match="'element' is needed"):
        fit_elements(read_records(lives(AGES)), {"a": {}, "b": {}}, ["a", "b"])


def test_another_unit_is_pointed_out():
    with pytest.warns(InputWarning, match="in 'km', but .* 'thousand km'"):
        pump([{"km": 5000, "event": "F"}], {"unit": "thousand km"}, shape=2)
