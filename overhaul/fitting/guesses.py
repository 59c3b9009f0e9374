"""Where the search for a law's parameters starts."""

import math
from collections.abc import Iterator
from itertools import product
from operator import attrgetter

import numpy as np

from overhaul.fitting import bathtub
from overhaul.fitting.axes import log_age_spread
from overhaul.fitting.catalogue import IRREGULAR_LAWS
from overhaul.fitting.likelihood import Likelihood, Parameters, Point
from overhaul.fitting.sample import Restoration, Sample, is_restoration, restoration_in

_RESTORATIONS = (0.1, 0.6, 0.95)
_ROUGH = 1e-4  # Log-likelihood for each failure.
_BY_LIKELIHOOD = attrgetter("log_likelihood")


def best_start(likelihood: Likelihood, *, is_quick: bool) -> Point:
    """Restoration and an irregular law can make local maxima, so several guesses are roughly maximised."""
    sample, law = likelihood.sample, likelihood.law
    names = list(filter(is_restoration, likelihood.names))
    starts = []
    for value in _RESTORATIONS if likelihood.axes.keys() & names else (0.0,):
        restorations = {name: likelihood.fixed.get(name, value) for name in names}
        guesses = _guesses(sample, law, restoration_in(restorations))
        points = [likelihood.point(guess | restorations) for guess in guesses]
        starts += sorted(points, key=_BY_LIKELIHOOD, reverse=True)[: 3 if law in IRREGULAR_LAWS and not names else 1]
    if len(starts) > 1 and not is_quick:
        precision = _ROUGH * sample.failure_count
        starts = [likelihood.maximise(start.coords, step=0.2, precision=precision) for start in starts]
    return max(starts, key=_BY_LIKELIHOOD)


def similar_law(sample: Sample, law: str, weibull: Parameters | None) -> Parameters | None:
    """A start for a law of lives, with the mean and the spread of the fitted Weibull law."""
    if not sample.has_many_failures:
        return None
    if law == "exponential":
        return {"rate": sample.failure_count / sample.usage} | dict.fromkeys(sample.restorations, 0.0)
    if weibull is None or sample.has_repairs or not 0.2 < weibull["shape"] < 50 or law in ("linear", *IRREGULAR_LAWS):
        return None
    mean, square = (weibull["scale"] ** power * math.gamma(1 + power / weibull["shape"]) for power in (1, 2))
    variation = square / mean**2 - 1
    scale = math.sqrt(square / 2) if law == "rayleigh" else mean * variation
    logs = {"mu": math.log(weibull["scale"]) - np.euler_gamma / weibull["shape"], "sigma": 1.28 / weibull["shape"]}
    return {"shape": 1 / variation, "scale": scale, "mean": mean, "sd": mean * math.sqrt(variation)} | logs


def _guesses(sample: Sample, law: str, restoration: Restoration) -> Iterator[Parameters]:
    if law == "bathtub":
        return bathtub.guesses(sample, restoration)
    if law == "mixture":
        return _mixtures(sample)
    if law == "weibull3" or (law in ("weibull", "linear") and sample.has_many_failures):
        return _power_laws(sample, restoration, (0, 0.5, 0.9, 0.99) if law == "weibull3" else (0,))
    return _from_moments(sample, law)


def _from_moments(sample: Sample, law: str) -> Iterator[Parameters]:
    log_age, log_spread = log_age_spread(sample)
    lives = (math.exp(log_age), sample.oldest, sample.usage / sample.failure_count)
    for life, spread in product(lives, (max(log_spread, 1e-5), 1.0)):
        yield {
            "shape": 1 / spread**2 if law == "gamma" else 1 / spread,
            "scale": life * spread**2 if law == "gamma" else life,
            "mu": math.log(life),
            "sigma": spread,
            "mean": life,
            "sd": life * spread,
            "rate": 1 / life,
            "slope": 0.0,
        }


def _power_laws(sample: Sample, restoration: Restoration, locations: tuple[float, ...]) -> Iterator[Parameters]:
    """For a given shape and location, the best scale is known. The locations are shares of the first failure's age."""
    first, count = sample.failures.ages(restoration).min(), sample.failure_count
    for share, shape in product(locations, (1.2, 2.0, 4.0)):
        ends, starts = (
            moments.total((np.maximum(moments.ages(restoration) - share * first, 0) / sample.oldest) ** shape)
            for moments in (sample.ends, sample.starts)
        )
        scale = sample.oldest * (max(ends - starts, 1e-300) / count) ** (1 / shape)
        constant = 0.5 if shape < 2 else 0.05  # The linear law's share of failures that are not from wear.
        line = {"rate": constant * count / sample.usage, "slope": 2 * (1 - constant) / scale**2}
        yield {"shape": shape, "scale": scale, "location": share * first} | line


def _mixtures(sample: Sample) -> Iterator[Parameters]:
    """The failures before some age as one population, and all else as the other."""
    order = np.argsort(sample.failures.ages(0))
    logs, weights = np.log(sample.failures.ages(0))[order], sample.failures.weight[order]
    widest_gap = int(np.argmax(np.diff(logs))) + 1 if len(logs) > 1 else 0
    for cut in {widest_gap, *(round(share * len(logs)) for share in (0.1, 0.2, 0.35, 0.5, 0.65, 0.8, 0.9))}:
        if not 0 < cut < len(logs):
            continue
        guess = {"share": min(weights[:cut].sum() / sample.ends.weight.sum(), 0.99)}
        for suffix, part in (("", slice(cut)), ("2", slice(cut, None))):
            mean = np.average(logs[part], weights=weights[part])
            shape = 1.28 / max(math.sqrt(np.average((logs[part] - mean) ** 2, weights=weights[part])), 0.1)
            guess |= {f"shape{suffix}": shape, f"scale{suffix}": math.exp(mean + np.euler_gamma / shape)}
        yield guess
        yield guess | {"shape2": 2.0, "scale2": 1.5 * sample.oldest}  # If most of the other population still runs.
    yield {"share": 0.5, "shape": 1.0, "scale": math.exp(logs[0]), "shape2": 2.0, "scale2": sample.oldest}
