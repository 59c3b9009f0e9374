"""95 % confidence intervals for the parameters of a fitted law."""

import math
from collections.abc import Iterator
from functools import cache
from itertools import product

import numpy as np
from scipy import optimize

from overhaul.arrays import Floats
from overhaul.fitting.estimate import Estimate

Interval = tuple[float | None, float | None]  # None where no limit was found.

Z = 1.959963984540054


def intervals(found: Estimate) -> dict[str, Interval]:
    """Likelihood-ratio limits, which hold with few failures and at the end of a parameter's range.

    With many failures the normal approximation gives the same for far less work. The bathtub law always takes it,
    since its many local maxima leave no single profile to follow.
    """
    likelihood = found.likelihood
    if found.quadratic:
        limits = found.quadratic.limits(Z)
    elif likelihood.law == "bathtub":
        errors = np.sqrt(np.abs(np.diag(likelihood.covariance(found.peak.coords))))
        limits = found.peak.coords[:, None] + np.outer(errors, [-Z, Z])
    else:
        sides = product(range(len(likelihood.axes)), (-1, 1))
        limits = np.reshape([_profile_limit(found, index, way) for index, way in sides], (-1, 2))
    result: dict[str, Interval] = {}
    for (name, axis), ends in zip(likelihood.axes.items(), limits, strict=True):
        low, high = (None if axis.is_infinite(coord) else axis.value(coord) for coord in map(axis.clip, ends))
        result[name] = (low, high)
    return result


def _profile_limit(found: Estimate, index: int, way: int) -> float:
    """How far one parameter can go, the others following as best they can, before the likelihood falls too far."""
    likelihood, peak = found.likelihood, found.peak
    axis, inside = list(likelihood.axes.values())[index], peak.coords
    only = np.arange(len(inside)) == index

    @cache
    def excess(coord: float) -> float:
        nonlocal inside
        start = max(_starts(found, index, coord, inside), key=likelihood.log_at)
        best = likelihood.maximise(start, step=step, precision=1e-4, held=index)
        distance = math.sqrt(2 * min(max(peak.log_likelihood - best.log_likelihood, 0), 100))
        if distance < Z:
            inside = best.coords
        return distance - Z

    near, step = peak.coords[index], 0.5
    least = peak.log_likelihood - Z**2
    while step > 1e-9 and likelihood.log_at(np.where(only, axis.clip(near + way * step), inside)) < least:
        step /= 2
    while (far := axis.clip(near + way * step)) != near:
        if excess(far) > 0:
            return optimize.brentq(lambda x: -Z if x == peak.coords[index] else excess(x), near, far, xtol=step / 500)
        near, step = far, min(2 * step, 1.0)
    return near


def _starts(found: Estimate, index: int, coord: float, inside: Floats) -> Iterator[Floats]:
    """Beside the last point found; and in line with it and the maximum, so as not to fall off a narrow ridge."""
    peak = found.peak.coords
    yield np.where(np.arange(len(peak)) == index, coord, inside)
    if inside[index] != peak[index]:
        ahead = peak + (inside - peak) * (coord - peak[index]) / (inside[index] - peak[index])
        yield np.array([axis.clip(x) for axis, x in zip(found.likelihood.axes.values(), ahead, strict=True)])
