"""The most likely parameters of one law, or the reason why there are none."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import product
from operator import attrgetter

from overhaul.fitting import bathtub
from overhaul.fitting.axes import log_age_spread
from overhaul.fitting.likelihood import Likelihood, Parameters, Point, cause
from overhaul.fitting.sample import Sample
from overhaul.laws.base import Law

_RESTORATIONS = (0.1, 0.6, 0.95)
_SPREADS = {"shape", "sigma", "sd"}
_ROUGH, _NO_GAIN, _FINE = 1e-4, 1e-8, 1e-12  # Log-likelihood for each failure.
_CONDENSING_ERROR = 3e-5  # The same.
_MOST_RESTARTS = 4
_BY_LIKELIHOOD = attrgetter("log_likelihood")


class NoEstimateError(Exception):
    """The records do not settle this law's parameters. The message says why."""


@dataclass(frozen=True)
class Estimate:
    likelihood: Likelihood
    peak: Point
    log_likelihood: float

    @property
    def law(self) -> str:
        return self.likelihood.law

    @property
    def parameters(self) -> Parameters:
        return self.likelihood.parameters(self.peak.coords)

    @property
    def cause(self) -> tuple[Law, float]:
        return cause(self.law, self.parameters)

    @property
    def aic(self) -> float:
        return 2 * len(self.likelihood.axes) - 2 * self.log_likelihood


def estimate(sample: Sample, law: str, fixed: Mapping[str, float]) -> Estimate:
    """Search on a condensed sample, and on finer ones for as long as the whole sample disagrees with the result."""
    likelihood = Likelihood(sample.coarse, law, fixed)
    _check_estimable(sample, likelihood)
    peak = _best_start(likelihood)
    for fineness in (1, 4, 16, 64):
        if fineness > 1:
            parameters = likelihood.parameters(peak.coords)
            likelihood = Likelihood(sample.condensed(fineness), law, fixed)
            peak = likelihood.point(parameters)
        peak = _refined(likelihood, peak)
        peak = (
            likelihood.point(likelihood.parameters(peak.coords)) if law == "bathtub" else peak
        )  # As `tidied` leaves it.
        _check_finite(likelihood, peak)
        exact = sample.log_likelihood(cause(law, likelihood.parameters(peak.coords)))
        if abs(exact - peak.log_likelihood) <= _CONDENSING_ERROR * sample.failure_count:
            return Estimate(likelihood, peak, exact)
    raise NoEstimateError("its likelihood cannot be computed accurately for these ages")


def _check_estimable(sample: Sample, likelihood: Likelihood) -> None:
    if len(likelihood.axes.keys() - {"restoration"}) > 2 and sample.failure_count < bathtub.LEAST_FAILURES:
        raise NoEstimateError(f"its parameters take at least {bathtub.LEAST_FAILURES} failures to settle")
    can_narrow = likelihood.axes.keys() & _SPREADS and likelihood.axes.keys() & {"scale", "mu", "mean"}
    if can_narrow and sample.failures.ages(0).min() >= sample.oldest and not sample.has_repairs:
        raise NoEstimateError(
            "no failure came before the greatest age on record, so the narrower the law is drawn around that age, "
            "the better it fits"
        )


def _check_finite(likelihood: Likelihood, peak: Point) -> None:
    sample = likelihood.sample
    rates = sample.rates(*cause(likelihood.law, likelihood.parameters(peak.coords)))
    if peak.log_likelihood < -1e200 or rates.min() * sample.oldest < 1e-250:
        raise NoEstimateError("under this law some of the records are all but impossible")
    for (name, axis), coord in zip(likelihood.axes.items(), peak.coords, strict=True):
        if axis.is_infinite(coord):
            way = "grows" if coord > 0 else "falls"
            raise NoEstimateError(f"the fit keeps improving as {name} {way}, past any plausible value")


def _best_start(likelihood: Likelihood) -> Point:
    """Restoration and the bathtub's corners can make local maxima, so several guesses are roughly maximised."""
    sample, is_bathtub = likelihood.sample, likelihood.law == "bathtub"
    starts = []
    for restoration in (
        _RESTORATIONS if "restoration" in likelihood.axes else [likelihood.fixed.get("restoration", 0.0)]
    ):
        guesses = bathtub.guesses(sample, restoration) if is_bathtub else _guesses(sample, likelihood.law)
        points = [likelihood.point(guess | {"restoration": restoration}) for guess in guesses]
        starts += sorted(points, key=_BY_LIKELIHOOD, reverse=True)[: 3 if is_bathtub and not sample.has_repairs else 1]
    if len(starts) > 1:
        starts = [
            likelihood.maximise(start.coords, step=0.2, precision=_ROUGH * sample.failure_count) for start in starts
        ]
    return max(starts, key=_BY_LIKELIHOOD)


def _guesses(sample: Sample, law: str) -> Iterator[Parameters]:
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


def _refined(likelihood: Likelihood, point: Point) -> Point:
    """The maximum: by the gradient where that is safe, or else by Nelder-Mead, which can stall and so is restarted."""
    sample, failures = likelihood.sample, likelihood.sample.failure_count
    is_smooth = sample.has_many_failures and likelihood.axes and likelihood.law != "bathtub" and not sample.has_repairs
    if is_smooth and (peak := likelihood.maximise_by_gradient(point.coords, precision=_NO_GAIN * failures / 10)):
        return peak
    for _ in range(_MOST_RESTARTS):
        point = likelihood.maximise(point.coords, step=0.1, precision=_FINE * failures)
        if len(point.coords) < 2:
            break
        before, point = point, likelihood.maximise(point.coords, step=0.1, precision=_NO_GAIN * failures / 10)
        if point.log_likelihood - before.log_likelihood < _NO_GAIN * failures:
            break
    return point
