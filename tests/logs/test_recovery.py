"""Large logs from mid-life give back their laws. `benchmarks/log_recovery.py` measures the coverage on small ones."""

import numpy as np
import pytest
from pytest import approx
from scipy import optimize, stats

from benchmarks.depot_logs import SINCE, UNTIL, Part
from overhaul.errors import InputWarning
from overhaul.studies.fit import fit
from tests.fitting.support import lives
from tests.logs.support import simulated, weibull

pytestmark = pytest.mark.filterwarnings("ignore::overhaul.errors.InputWarning", "error::RuntimeWarning")


@pytest.mark.parametrize(
    ("part", "flags", "ages", "more"),
    [
        (Part(), {}, (3e5, 1.2e6), {}),
        (Part(), {}, (0, 3e5), {}),
        (Part(failure_renews=True), {"on_failure": "renewal"}, (3e5, 1.2e6), {}),
        (Part(scale=4e5, interval=None), {}, (3e5, 1.2e6), {}),
        (Part(scale=4e5, interval=None), {"since": SINCE}, (3e5, 1.2e6), {}),
        (Part(scale=2.5e5, restoration=0.8), {}, (3e5, 1.2e6), {"restoration": 0.8}),
        (Part(scale=1e5, light=0.4), {}, (3e5, 1.2e6), {"restoration (cleaning)": 0.4}),
    ],
)
def test_the_true_law_is_recovered(part, flags, ages, more):
    (found,) = fit(simulated(part, 400, ages=ages), law="weibull", until=UNTIL, **flags).values
    for name, true in ({"shape": part.shape, "scale": part.scale} | more).items():
        low, high = found["intervals"][name]
        assert found["parameters"][name] == approx(true, abs=0.8 * (high - low))  # Three standard errors.
        assert high - low < 0.35 * true


def test_a_repair_that_does_little_is_not_taken_for_a_renewal():
    assert weibull(simulated(Part(scale=4.2e5, restoration=0.4), 120), until=UNTIL)["restoration"] < 0.9


def test_dates_alone_give_the_law_in_days():
    log = simulated(machines=300).drop(columns="Odometer, km")
    assert weibull(log, until=UNTIL) == approx({"shape": 2.5, "scale": 150_000 / 360}, rel=0.1)


def test_patched_failures_found_at_inspections_are_poisson_counts():
    log = [
        {"asset": "a", "event": "F", "last_ok_age": 10 * k, "age": 10 * k + 10, "count": n}
        for k, n in enumerate((2, 5, 9))
    ]

    def minus_log_likelihood(logs):
        return -stats.poisson.logpmf(
            [2, 5, 9], np.diff((np.arange(0, 31, 10) / np.exp(logs[1])) ** np.exp(logs[0]))
        ).sum()

    expected = np.exp(optimize.minimize(minus_log_likelihood, [0, 2]).x)
    assert list(weibull(log, since="new").values()) == approx(expected, rel=1e-4)


def test_a_law_that_fits_badly_is_pointed_out():
    ages = np.concatenate([np.linspace(10, 11, 40), np.linspace(50, 51, 40), np.linspace(90, 91, 40)])
    with pytest.warns(InputWarning, match="No law fits well"):
        fit(lives(ages), law="weibull")
