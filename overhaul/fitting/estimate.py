"""The most likely parameters of one law, or the reason why there are none."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from overhaul.fitting import bathtub
from overhaul.fitting.catalogue import IRREGULAR_LAWS
from overhaul.fitting.guesses import best_start
from overhaul.fitting.likelihood import Likelihood, Parameters, Point, cause
from overhaul.fitting.newton import Quadratic, sharp_maximum
from overhaul.fitting.sample import Restoration, Sample, is_restoration
from overhaul.laws.base import Law
from overhaul.translation import tr

_SPREADS = {"shape", "sigma", "sd"}
_NO_GAIN, _FINE = 1e-8, 1e-12  # Log-likelihood for each failure.
_CONDENSING_ERROR = 3e-5  # The same.
_MOST_RESTARTS = 4


class NoEstimateError(Exception):
    """The records do not settle this law's parameters. The message says why."""


@dataclass(frozen=True)
class Estimate:
    likelihood: Likelihood
    peak: Point
    log_likelihood: float
    quadratic: Quadratic | None = None  # Where the log-likelihood is close to one.

    @property
    def law(self) -> str:
        return self.likelihood.law

    @property
    def parameters(self) -> Parameters:
        return self.likelihood.parameters(self.peak.coords)

    @property
    def cause(self) -> tuple[Law, Restoration]:
        return cause(self.law, self.parameters)

    @property
    def aic(self) -> float:
        return 2 * len(self.likelihood.axes) - 2 * self.log_likelihood


def estimate(sample: Sample, law: str, fixed: Mapping[str, float], start: Parameters | None = None) -> Estimate:
    """`start` is a good guess, if one is known. Raises `NoEstimateError`."""
    if (key := (law, *fixed.items())) not in sample.estimates:
        sample.estimates[key] = _searched(sample, law, fixed, start)
    return sample.estimates[key]


def _searched(sample: Sample, law: str, fixed: Mapping[str, float], start: Parameters | None) -> Estimate:
    """Search on a condensed sample, and on finer ones for as long as the whole sample disagrees with the result."""
    likelihood = Likelihood(sample.coarse, law, fixed)
    _check_estimable(sample, likelihood)
    is_smooth = sample.has_many_failures and bool(likelihood.axes) and law not in IRREGULAR_LAWS
    peak = likelihood.point(start) if start and is_smooth else best_start(likelihood, is_quick=is_smooth)
    for fineness in (1, 4, 16, 64):
        if fineness > 1:
            parameters = likelihood.parameters(peak.coords)
            likelihood = Likelihood(sample.condensed(fineness), law, fixed)
            peak = likelihood.point(parameters)
        quadratic = sharp_maximum(likelihood, peak) if is_smooth else None
        if is_smooth and not quadratic and fineness == 1:
            peak = best_start(likelihood, is_quick=False)
        peak = quadratic.peak if quadratic else _refined(likelihood, peak)
        if law == "bathtub":  # As `tidied` leaves it.
            peak = likelihood.point(likelihood.parameters(peak.coords))
        elif law == "mixture" and not fixed.keys() - {"restoration"}:
            peak = likelihood.point(_weaker_first(likelihood.parameters(peak.coords)))
        _check_finite(likelihood, peak)
        exact = sample.log_likelihood(cause(law, likelihood.parameters(peak.coords)))
        if abs(exact - peak.log_likelihood) <= _CONDENSING_ERROR * sample.failure_count:
            return Estimate(likelihood, peak, exact, quadratic)
    raise NoEstimateError(tr("its likelihood cannot be computed accurately for these ages"))


def _weaker_first(found: Parameters) -> Parameters:
    if found["scale"] <= found["scale2"]:
        return found
    swapped = {"shape": "shape2", "shape2": "shape", "scale": "scale2", "scale2": "scale"}
    return {name: found[swapped.get(name, name)] for name in found} | {"share": 1 - found["share"]}


def _check_estimable(sample: Sample, likelihood: Likelihood) -> None:
    if sum(not is_restoration(name) for name in likelihood.axes) > 2 and sample.failure_count < bathtub.LEAST_FAILURES:
        raise NoEstimateError(
            tr(
                "its parameters take at least {least} failures to settle",
                least=bathtub.LEAST_FAILURES,
            )
        )
    can_narrow = likelihood.axes.keys() & _SPREADS and likelihood.axes.keys() & {"scale", "mu", "mean"}
    if can_narrow and sample.fails_only_at_the_end and not sample.has_repairs:
        raise NoEstimateError(
            tr(
                "no failure came before the greatest age on record, so the narrower the law is drawn around that age, "
                "the better it fits"
            )
        )


def _check_finite(likelihood: Likelihood, peak: Point) -> None:
    sample = likelihood.sample
    with np.errstate(all="ignore"):
        least_rate = np.exp(sample.log_rates(cause(likelihood.law, likelihood.parameters(peak.coords))).min())
    if peak.log_likelihood < -1e200 or least_rate * sample.oldest < 1e-250:
        raise NoEstimateError(tr("under this law some of the records are all but impossible"))
    for (name, axis), coord in zip(likelihood.axes.items(), peak.coords, strict=True):
        if axis.is_infinite(coord):
            if coord > 0:
                raise NoEstimateError(
                    tr("the fit keeps improving as {name} grows, past any plausible value", name=name)
                )
            raise NoEstimateError(tr("the fit keeps improving as {name} falls, past any plausible value", name=name))


def _refined(likelihood: Likelihood, point: Point) -> Point:
    """The maximum by Nelder-Mead, which can stall and so is restarted."""
    failures = likelihood.sample.failure_count
    for _ in range(_MOST_RESTARTS):
        point = likelihood.maximise(point.coords, step=0.1, precision=_FINE * failures)
        if len(point.coords) < 2:
            break
        before, point = point, likelihood.maximise(point.coords, step=0.1, precision=_NO_GAIN * failures / 10)
        if point.log_likelihood - before.log_likelihood < _NO_GAIN * failures:
            break
    return point
