"""95 % confidence intervals for the parameters of a fitted law."""

import math
from collections.abc import Iterator
from functools import cache

import numpy as np
from scipy import optimize

from overhaul.arrays import Floats
from overhaul.fitting.estimate import Estimate
from overhaul.fitting.likelihood import is_sharp

Interval = tuple[float | None, float | None]  # None where no limit was found.

Z = 1.959963984540054


def intervals(found: Estimate) -> dict[str, Interval]:
    """Likelihood-ratio limits, which hold with few failures and at the end of a parameter's range.

    With many failures the normal approximation gives the same for far less work. The bathtub law always takes it,
    since its many tops leave no single profile to follow.
    """
    surface = found.surface
    covariance = surface.covariance(found.top.places)
    if surface.law == "bathtub" or (surface.sample.has_many_failures and is_sharp(covariance)):
        limits = found.top.places[:, None] + np.outer(np.sqrt(np.abs(np.diag(covariance))), [-Z, Z])
    else:
        limits = np.array(
            [[_profile_limit(found, index, way) for way in (-1, 1)] for index in range(len(surface.axes))]
        )
    result: dict[str, Interval] = {}
    for (name, axis), ends in zip(surface.axes.items(), limits, strict=True):
        low, high = (None if axis.is_infinite(place) else axis.value(place) for place in map(axis.clip, ends))
        result[name] = (low, high)
    return result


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
