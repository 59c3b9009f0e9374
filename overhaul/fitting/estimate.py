"""The most likely parameters of one law, or the reason why there are none."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import product

from overhaul.fitting import bathtub
from overhaul.fitting.axes import log_age_spread
from overhaul.fitting.likelihood import Parameters, Point, Surface, cause
from overhaul.fitting.sample import Sample
from overhaul.laws.base import Law

_RESTORATIONS = (0.1, 0.6, 0.95)
_SPREADS = {"shape", "sigma", "sd"}
_ROUGH, _NO_GAIN, _FINE = 1e-4, 1e-8, 1e-12  # Log-likelihood for each failure.
_CONDENSING_ERROR = 3e-5  # The same.
_MOST_RESTARTS = 4


class NoEstimateError(Exception):
    """The records do not settle this law's parameters. The message says why."""


@dataclass(frozen=True)
class Estimate:
    surface: Surface
    top: Point
    log_likelihood: float

    @property
    def law(self) -> str:
        return self.surface.law

    @property
    def parameters(self) -> Parameters:
        return self.surface.parameters(self.top.places)

    @property
    def cause(self) -> tuple[Law, float]:
        return cause(self.law, self.parameters)

    @property
    def aic(self) -> float:
        return 2 * len(self.surface.axes) - 2 * self.log_likelihood


def estimate(sample: Sample, law: str, fixed: Mapping[str, float]) -> Estimate:
    """Search on a condensed sample, and on finer ones for as long as the whole sample disagrees with the result."""
    surface = Surface(sample.coarse, law, fixed)
    _check_estimable(sample, surface)
    top = _best_start(surface)
    for fineness in (1, 4, 16, 64):
        if fineness > 1:
            parameters = surface.parameters(top.places)
            surface = Surface(sample.condensed(fineness), law, fixed)
            top = surface.point(parameters)
        top = _summit(surface, top)
        top = surface.point(surface.parameters(top.places)) if law == "bathtub" else top  # As `tidied` leaves it.
        _check_finite(surface, top)
        exact = sample.log_likelihood(cause(law, surface.parameters(top.places)))
        if abs(exact - top.height) <= _CONDENSING_ERROR * sample.failure_count:
            return Estimate(surface, top, exact)
    raise NoEstimateError("its likelihood cannot be computed accurately for these ages")


def _check_estimable(sample: Sample, surface: Surface) -> None:
    if len(surface.axes.keys() - {"restoration"}) > 2 and sample.failure_count < bathtub.LEAST_FAILURES:
        raise NoEstimateError(f"its parameters take at least {bathtub.LEAST_FAILURES} failures to settle")
    can_narrow = surface.axes.keys() & _SPREADS and surface.axes.keys() & {"scale", "mu", "mean"}
    if can_narrow and sample.failures.ages(0).min() >= sample.oldest and not sample.has_repairs:
        raise NoEstimateError(
            "no failure came before the greatest age on record, so the narrower the law is drawn around that age, "
            "the better it fits"
        )


def _check_finite(surface: Surface, top: Point) -> None:
    sample = surface.sample
    rates = sample.rates(*cause(surface.law, surface.parameters(top.places)))
    if top.height < -1e200 or rates.min() * sample.oldest < 1e-250:
        raise NoEstimateError("under this law some of the records are all but impossible")
    for (name, axis), place in zip(surface.axes.items(), top.places, strict=True):
        if axis.is_infinite(place):
            way = "grows" if place > 0 else "falls"
            raise NoEstimateError(f"the fit keeps improving as {name} {way}, past any plausible value")


def _best_start(surface: Surface) -> Point:
    """Restoration and the bathtub's corners can each make several tops, so several guesses are followed a little."""
    sample, is_bathtub = surface.sample, surface.law == "bathtub"
    starts = []
    for restoration in _RESTORATIONS if "restoration" in surface.axes else [surface.fixed.get("restoration", 0.0)]:
        guesses = bathtub.guesses(sample, restoration) if is_bathtub else _guesses(sample, surface.law)
        points = [surface.point(guess | {"restoration": restoration}) for guess in guesses]
        starts += sorted(points, key=_height, reverse=True)[: 3 if is_bathtub and not sample.has_repairs else 1]
    if len(starts) > 1:
        starts = [surface.climb(start.places, step=0.2, precision=_ROUGH * sample.failure_count) for start in starts]
    return max(starts, key=_height)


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


def _summit(surface: Surface, point: Point) -> Point:
    """By the slope where that is safe. Otherwise by a simplex, which can stall on a ridge and so starts afresh."""
    sample, failures = surface.sample, surface.sample.failure_count
    is_smooth = sample.has_many_failures and surface.axes and surface.law != "bathtub" and not sample.has_repairs
    if is_smooth and (top := surface.follow_slope(point.places, precision=_NO_GAIN * failures / 10)):
        return top
    for _ in range(_MOST_RESTARTS):
        point = surface.climb(point.places, step=0.1, precision=_FINE * failures)
        if len(point.places) < 2:
            break
        before, point = point, surface.climb(point.places, step=0.1, precision=_NO_GAIN * failures / 10)
        if point.height - before.height < _NO_GAIN * failures:
            break
    return point


def _height(point: Point) -> float:
    return point.height
