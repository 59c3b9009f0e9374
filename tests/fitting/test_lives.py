import json

import numpy as np
import pytest
from pytest import approx
from scipy import stats

from overhaul.errors import InputError, InputWarning
from overhaul.studies.fit import fit
from tests.fitting.support import fits, lives, weibull
from tests.support import SHARED, needs_shared

pytestmark = pytest.mark.filterwarnings("ignore::overhaul.errors.InputWarning", "error::RuntimeWarning")

REFERENCE = {
    "locomotive-controls": {
        "weibull": (2.33125, 183.399, -237.38251),
        "lognormal": (5.11693, 0.70549, -237.09355),
        "gamma": (3.28345, 54.180, -237.10430),
    },
    "diesel-fans": {
        "weibull": (1.05845, 26296.8, -135.15272),
        "lognormal": (10.14324, 1.67959, -134.54965),
        "gamma": (1.09485, 23400, -135.13265),
    },
    "circuit-breakers": {
        "weibull": (3.72675, 81.1473, -1244.86099),
        "lognormal": (4.4869, 0.5489, -1254.61597),
        "gamma": (5.574, 15.520, -1249.75080),
    },
    "valve-seats": {"weibull": (1.399579, 553.643, -346.49030)},
}
AGES = np.random.default_rng(1).weibull(2.2, 40) * 500


def parameters(found):
    return list(found["parameters"].values())


@needs_shared
@pytest.mark.parametrize("name", REFERENCE)
def test_reference_fits(cli, name):
    ran = cli("fit", SHARED / "records" / f"{name}.csv", "--json")
    found = {entry["law"]: entry for entry in json.loads(ran.out)}
    for law, (*expected, log_likelihood) in REFERENCE[name].items():
        assert parameters(found[law]) == approx(expected, rel=1e-4)
        assert found[law]["log_likelihood"] == approx(log_likelihood, abs=1e-4)
        assert found[law]["aic"] == approx(4 - 2 * log_likelihood, abs=1e-3)
    assert (aics := [entry["aic"] for entry in found.values()]) == sorted(aics)


def test_closed_forms():
    found, logs = fits(lives(AGES)), np.log(AGES)
    assert parameters(found["exponential"]) == approx([1 / AGES.mean()], rel=1e-6)
    assert parameters(found["rayleigh"]) == approx([np.sqrt(np.mean(AGES**2) / 2)], rel=1e-6)
    assert parameters(found["lognormal"]) == approx([logs.mean(), logs.std()], rel=1e-6)


def test_the_normal_law_is_truncated_at_zero():
    found = fits(lives(AGES), law="normal")["normal"]
    mean, sd = parameters(found)
    law = stats.truncnorm(-mean / sd, np.inf, mean, sd)
    assert (law.mean(), law.std()) == approx((AGES.mean(), AGES.std()), rel=1e-5)  # True of an exponential family.
    assert found["log_likelihood"] == approx(law.logpdf(AGES).sum())


def test_many_records_agree_with_scipy():
    random = np.random.default_rng(2)
    life, watched = random.weibull(1.7, 6000) * 300, random.uniform(0, 600, 6000)
    failed, running = life[life < watched], watched[life >= watched]
    shape, _, scale = stats.weibull_min.fit(stats.CensoredData(failed, right=running), 2, floc=0, scale=300)
    found = weibull(lives(failed, running))
    assert parameters(found) == approx([shape, scale], rel=1e-4)
    law = stats.weibull_min(parameters(found)[0], scale=parameters(found)[1])
    assert found["log_likelihood"] == approx(law.logpdf(failed).sum() + law.logsf(running).sum(), abs=1e-6)


@pytest.mark.parametrize("unit", [1e-4, 1, 1e7])
def test_many_failures_give_the_closed_forms(unit):
    ages = np.random.default_rng(3).lognormal(0, 0.4, 3000) * unit
    found = fits(lives(ages))
    assert parameters(found["lognormal"]) == approx([np.log(ages).mean(), np.log(ages).std()], abs=2e-5)
    assert parameters(found["gamma"]) == approx(stats.gamma.fit(ages, floc=0)[::2], rel=1e-4)
    assert parameters(found["exponential"]) == approx([1 / ages.mean()], rel=1e-4)


def test_a_steep_law_among_many_survivors_satisfies_the_likelihood_equation():
    failed, running = np.linspace(996, 999.9, 12), np.linspace(1, 1000, 9000)
    shape = weibull(lives(failed, running))["parameters"]["shape"]
    logs = np.log(np.append(failed, running) / 1000)
    assert 1 / shape == approx(np.average(logs, weights=np.exp(shape * logs)) - logs[:12].mean(), rel=1e-3)


def test_late_entry():
    spans = [(10, 12, "F"), (5, 15, "F"), (18, 22, "F"), (0, 19, "S"), (20, 25, "S")]
    rows = [{"entry_age": entry, "age": age, "event": event} for entry, age, event in spans]
    assert parameters(weibull(rows)) == approx([2.5355, 19.187], rel=1e-4)


def test_counts_are_repeated_rows():
    rows = lives([150, 300, 450]) + lives((), [200, 200], count=20) + lives((), [500], count=25) + lives([9], count=0)
    found = weibull(rows)
    assert parameters(found) == approx([2.2415, 1423.5], rel=1e-4)
    assert found["log_likelihood"] == approx(weibull(lives([150, 300, 450], [200] * 40 + [500] * 25))["log_likelihood"])


def test_each_mode_censors_the_others():
    found = fit(lives([100, 260, 390], mode="A") + lives([180, 300, 450, 520], mode="B"), law="weibull").values
    assert [(entry["mode"], entry["failures"]) for entry in found] == [("A", 3), ("B", 4)]
    assert parameters(found[0]) == approx([1.7238, 549.32], rel=1e-4)


def test_elements_are_fitted_apart_and_one_with_no_failure_stops_no_other():
    rows = lives([10, 30], element="Pump") + lives((), [150], element="Fan") + lives([20], element="pump")
    with pytest.warns(InputWarning, match="'Fan': there is no failure in 150 .* below 0.02"):
        (found,) = fit(rows, law="exponential").values
    assert (found["element"], parameters(found)) == ("Pump", approx([3 / 60]))


@pytest.mark.parametrize("factor", [1e-30, 3600, 1e30])
def test_the_unit_does_not_change_the_answer(factor):
    plain, scaled = (fits(lives(AGES[:15] * size, AGES[15:20] * size)) for size in (1, factor))
    assert list(plain) == list(scaled)
    for law in plain:
        assert scaled[law]["log_likelihood"] + 15 * np.log(factor) == approx(plain[law]["log_likelihood"])
    assert parameters(scaled["gamma"]) == approx(np.multiply(parameters(plain["gamma"]), [1, factor]), rel=1e-5, abs=0)
    assert scaled["weibull"]["intervals"]["shape"] == approx(plain["weibull"]["intervals"]["shape"], rel=1e-3)


@pytest.mark.parametrize("rows", [lives([900], [410, 655, 820]), lives([900]), lives([900, 900, 900], [900])])
def test_failures_only_at_the_greatest_age_give_no_finite_estimate(rows):
    with pytest.raises(InputError, match=r"no finite Weibull estimate: no failure came before the greatest age"):
        fit(rows, law="weibull")
    with pytest.warns(InputWarning, match="no finite Weibull"):
        assert {entry["law"] for entry in fit(rows).values} == {"exponential", "rayleigh"}


def test_a_fixed_shape_gives_the_weibayes_scale():
    found = weibull(lives([900], [410, 655, 820]), fix={"shape": 2.5})
    assert parameters(found) == approx([2.5, sum(age**2.5 for age in (410, 655, 820, 900)) ** 0.4])
    assert found["aic"] == approx(2 - 2 * found["log_likelihood"])
    assert list(found["intervals"]) == ["scale"]


def test_with_every_parameter_fixed_only_the_likelihood_is_left():
    found = weibull(lives(AGES), fix={"shape": 2, "scale": 400})
    assert found["log_likelihood"] == approx(stats.weibull_min.logpdf(AGES, 2, scale=400).sum())


@pytest.mark.parametrize("times", [1, 500])
def test_a_law_whose_best_parameters_are_infinite_is_left_out(times):
    # With a standard deviation above the mean, the truncated normal law has no maximum short of the exponential.
    found = fits(lives([1, 2, 5, 20, 90, 700], count=times))
    assert set(found) == {"exponential", "weibull", "rayleigh", "gamma", "lognormal"}


def test_failures_at_age_zero_are_left_out_with_a_warning():
    with pytest.warns(InputWarning, match="age 0 are left out"):
        (found,) = fit(lives([0, *AGES], [0]), law="weibull").values
    assert parameters(found) == approx(parameters(weibull(lives(AGES))))


def test_nothing_is_fitted_without_a_failure():
    with pytest.raises(InputError, match="no failure in 60"):
        fit(lives((), [10, 20, 30]))


@pytest.mark.parametrize(
    ("ages", "expected"),
    [
        (AGES, []),
        ([90, 100, 105, 120], ["too few"]),
        (stats.expon.ppf(np.linspace(0.01, 0.99, 50)), ["there is no sign of ageing"]),
    ],
)
def test_warnings(ages, expected):
    found = weibull(lives(ages))["warnings"]
    assert len(found) == len(expected)
    assert all(map(str.startswith, found, expected))


@pytest.mark.parametrize("seed", range(3))
def test_awkward_records_give_plain_numbers(seed):
    random = np.random.default_rng(seed)
    ages = np.exp(random.normal(0, [1e-4, 0.05, 8][seed % 3], 5))
    rows = [
        {"age": age, "entry_age": age * random.choice([0, 0.99, 1]), "event": "FFFSS"[i]} for i, age in enumerate(ages)
    ]
    found = fits([*rows, *lives((), ages[:1])])
    assert "exponential" in json.loads(json.dumps(found, allow_nan=False))
    for law in {"weibull", "gamma"} & set(found):  # Both hold the exponential law.
        assert found[law]["log_likelihood"] >= found["exponential"]["log_likelihood"] - 1e-6


@pytest.mark.parametrize("column", ["element", "mode"])
@pytest.mark.parametrize(
    ("one", "other", "warns"),
    [("Pump", "Pump.", True), ("Насос 1", "насос-1", True), ("Seal 1.12", "Seal 11.2", False), ("A+", "A", False)],
)
def test_names_that_differ_only_in_punctuation_get_a_warning(column, one, other, warns):
    with pytest.warns(InputWarning) as caught:
        found = fit(lives([3, 5, 8], **{column: one}) + lives([4, 6, 9], **{column: other}), law="weibull").values
    assert [each[column] for each in found] == [one, other]
    assert any("spell them alike" in str(warning.message) for warning in caught) == warns
