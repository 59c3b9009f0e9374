"""Laws as engineers state them, and the two that have more than one part."""

import numpy as np
import pytest
from pytest import approx
from scipy import stats

from overhaul.errors import InputError, InputWarning
from overhaul.laws.mixture import Mixture
from overhaul.laws.spec import LawSpec
from overhaul.loading.load import load
from overhaul.problems.files.saving import save

MIXTURE = {"law": "mixture", "share": 0.2, "shape": 1.3, "scale": 200, "shape2": 4.7, "scale2": 5000}


def problem(*laws, file_format=2, **settings):
    elements = [{"name": f"part {number}"} | law for number, law in enumerate(laws)]
    return load({"format": file_format, "settings": {"horizon": 1000} | settings, "elements": elements})


@pytest.mark.parametrize("life", ["mean", "b10"])
@pytest.mark.parametrize(
    ("stated", "family"),
    [
        ({"law": "weibull", "shape": 2.5}, stats.weibull_min(2.5)),
        ({"law": "gamma", "shape": 3}, stats.gamma(3)),
        ({"law": "lognormal", "sigma": 0.6}, stats.lognorm(0.6)),
        ({"law": "rayleigh"}, stats.rayleigh()),
        ({"law": "exponential"}, stats.expon()),
    ],
)
def test_a_mean_or_a_b10_stands_for_the_scale(stated, family, life):
    scale, ages = 700 / (family.mean() if life == "mean" else family.ppf(0.1)), np.array([100, 700, 2000])
    assert LawSpec(**stated, **{life: 700}).to_law().survival(ages) == approx(family.sf(ages / scale))


def test_a_location_counts_towards_a_stated_life():
    assert LawSpec(law="weibull", shape=2, location=300, b10=700).to_law().survival([299, 700]) == approx([1, 0.9])
    assert LawSpec(law="weibull", shape=2, location=300, mean=700).to_law().mean_life() == approx(700)


@pytest.mark.parametrize(
    ("law", "message"),
    [
        ({"law": "weibull", "mean": 700}, "needs shape, which says how a part ages.* 2 for gradual wear"),
        ({"law": "lognormal", "b10": 700}, "needs sigma"),
        ({"law": "weibull", "shape": 2, "mean": 700, "b10": 300}, "not both"),
        ({"law": "exponential", "mean": 0}, "must be above 0"),
        ({"law": "weibull", "shape": 2, "b10": 700, "location": 800}, "must be above 800"),
        ({"law": "weibull", "shape": 0.5, "scale": 700, "location": 10}, "at least 1"),
        ({"law": "normal", "mean": 700, "sd": 50, "b10": 300}, "but not b10"),
        (MIXTURE | {"share": 1}, "between 0 and 1"),
    ],
)
def test_refusals(law, message):
    with pytest.raises(InputError, match=message):
        problem(law)


@pytest.mark.parametrize("name", ["problem.json", "folder"])
def test_laws_are_saved_as_they_were_typed(tmp_path, name):
    stated = problem(
        MIXTURE, {"law": "weibull", "shape": 2, "b10": 700, "location": 30}, {"law": "rayleigh", "mean": 90}
    )
    save(stated, tmp_path / name)
    assert load(tmp_path / name) == stated
    assert stated.elements[1].parameters == {"shape": 2, "b10": 700, "location": 30}


def test_a_mixture_agrees_with_scipy():
    weak, sound, ages = stats.weibull_min(1.3, scale=200), stats.weibull_min(4.7, scale=5000), np.geomspace(1, 9000, 9)
    survival, law = 0.2 * weak.sf(ages) + 0.8 * sound.sf(ages), LawSpec(**MIXTURE).to_law()
    assert law.survival(ages) == approx(survival)
    assert law.rate(ages) == approx((0.2 * weak.pdf(ages) + 0.8 * sound.pdf(ages)) / survival)


def test_a_mixtures_rate_turns_only_at_its_corners():
    random, ages, turning = np.random.default_rng(1), np.geomspace(1e-2, 1e3, 20_000), 0
    for _ in range(40):
        shapes, scales = np.exp(random.uniform(-1, 3, 2)), np.exp(random.uniform(0, 4, 2))
        law = Mixture(random.uniform(0.01, 0.99), shapes[0], scales[0], shapes[1], scales[1])
        inside = ages[np.maximum(*((ages / scales[:, None]) ** shapes[:, None])) < 1e10]
        for piece in np.split(law.rate(inside), np.searchsorted(inside, law.corners())):
            steps = np.diff(piece) / piece[1:]
            assert (steps > -1e-9).all() or (steps < 1e-9).all()
        turning += len(law.corners()) > 1
    assert turning > 10


def test_a_weak_batch_between_two_grid_points_is_pointed_out():
    with pytest.warns(InputWarning, match="has a hump at age 2"):
        problem(MIXTURE | {"shape": 6, "scale": 25}, step=100)
