"""95 % confidence intervals for the parameters of a fitted law."""

import math
from collections.abc import Iterator
from functools import cache

import numpy as np
from scipy import optimize

from overhaul.arrays import Floats
from overhaul.fitting.estimate import Estimate
from overhaul.fitting.surface import cause

Interval = tuple[float | None, float | None]  # None where no limit was found.

Z = 1.959963984540054
_MANY_FAILURES = 1000


def intervals(found: Estimate) -> dict[str, Interval]:
    """Likelihood-ratio limits, which hold with few failures and at the end of a parameter's range.

    With many failures the normal approximation gives the same for far less work. The bathtub law always takes it,
    since its many tops leave no single profile to follow.
    """
    surface = found.surface
    if surface.law == "bathtub" or (surface.sample.failure_count >= _MANY_FAILURES and not _is_vague(found)):
        limits = found.top.places[:, None] + np.outer(_standard_errors(found), [-Z, Z])
    else:
        limits = np.array(
            [[_profile_limit(found, index, way) for way in (-1, 1)] for index in range(len(surface.axes))]
        )
    result: dict[str, Interval] = {}
    for (name, axis), ends in zip(surface.axes.items(), limits, strict=True):
        low, high = (None if axis.is_infinite(place) else axis.value(place) for place in map(axis.clip, ends))
        result[name] = (low, high)
    return result


def _is_vague(found: Estimate) -> bool:
    return bool((_standard_errors(found) > 0.05).any())


def _standard_errors(found: Estimate) -> Floats:
    """From the information of a point process: the sum over failures of the squared gradient of the log rate."""
    surface, places, step = found.surface, found.top.places, 1e-7
    sample = surface.sample

    def log_rates(at: Floats) -> Floats:
        return np.log(sample.rates(*cause(surface.law, surface.parameters(at))))

    inward = np.where(places + step < [axis.high for axis in surface.axes.values()], step, -step)
    gradient = np.array([log_rates(places + move) - log_rates(places) for move in np.diag(inward)])
    gradient = gradient.reshape(len(places), len(sample.failures.weight)) / inward[:, None]
    gradient[[place in axis.closed for place, axis in zip(places, surface.axes.values(), strict=True)]] = 0
    # The ridge gives a vast error to a parameter at the end of its range, or one that the records say nothing about.
    information = (gradient * sample.failures.weight) @ gradient.T
    ridge = np.diag(1e-8 + 1e-12 * np.diag(information))
    return np.sqrt(np.abs(np.diag(np.linalg.inv(information + ridge))))


def _profile_limit(found: Estimate, index: int, way: int) -> float:
    """How far one parameter can go, the others following as best they can, before the likelihood falls too far."""
    surface, top = found.surface, found.top
    axis, inside = list(surface.axes.values())[index], top.places
    only = np.arange(len(inside)) == index

    @cache
    def excess(place: float) -> float:
        nonlocal inside
        start = max(_starts(found, index, place, inside), key=surface.height)
        best = surface.climb(start, step=step, precision=1e-4, held=index)
        distance = math.sqrt(2 * min(max(top.height - best.height, 0), 100))
        if distance < Z:
            inside = best.places
        return distance - Z

    near, step = top.places[index], 0.5
    while step > 1e-9 and top.height - surface.height(np.where(only, axis.clip(near + way * step), inside)) > Z**2:
        step /= 2
    while (far := axis.clip(near + way * step)) != near:
        if excess(far) > 0:
            return optimize.brentq(lambda x: -Z if x == top.places[index] else excess(x), near, far, xtol=step / 500)
        near, step = far, min(2 * step, 1.0)
    return near


def _starts(found: Estimate, index: int, place: float, inside: Floats) -> Iterator[Floats]:
    """Beside the last point found; and in line with it and the top, so as not to fall off a narrow ridge."""
    top = found.top.places
    yield np.where(np.arange(len(top)) == index, place, inside)
    if inside[index] != top[index]:
        ahead = top + (inside - top) * (place - top[index]) / (inside[index] - top[index])
        yield np.array([axis.clip(x) for axis, x in zip(found.surface.axes.values(), ahead, strict=True)])
