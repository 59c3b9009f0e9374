"""Integrals over a law's ages. They are cut at the law's own quantiles, so no result depends on the unit of usage."""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from overhaul.arrays import Floats
from overhaul.laws.base import Law

_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(8)
_HAZARDS = np.concatenate([np.geomspace(1e-12, 1e-3, 18, endpoint=False), np.geomspace(1e-3, 50, 32)])


def breakpoints(law: Law, hazards: Floats = _HAZARDS) -> Floats:
    """Rising ages, between which the law is smooth and changes little."""
    ages = np.append(law.age_at(hazards), law.corners())
    return np.unique(ages[np.isfinite(ages)])


class Integral:
    """The area under a function that is smooth between `edges`, and level or negligible past them."""

    def __init__(self, function: Callable[[Floats], Floats], edges: Floats) -> None:
        self._function, self._edges = function, np.union1d(edges, [0.0])
        pieces = _areas(function, self._edges[:-1], self._edges[1:])
        self._before = np.append(0.0, np.cumsum(pieces))
        self._after = np.append(np.cumsum(pieces[::-1])[::-1], 0.0)

    def up_to(self, end: ArrayLike) -> Floats:
        edge = np.searchsorted(self._edges, np.asarray(end), side="right") - 1
        return self._before[edge] + _areas(self._function, self._edges[edge], end)

    def beyond(self, start: ArrayLike) -> Floats:
        """Summed from the far end, so that a tiny tail keeps its digits."""
        start = np.minimum(start, self._edges[-1])
        edge = np.searchsorted(self._edges, start)
        return self._after[edge] + _areas(self._function, start, self._edges[edge])


def survival_integral(law: Law) -> Integral:
    return Integral(law.survival, breakpoints(law, np.geomspace(1e-12, 700, 300)))


class Expectation:
    """Means of functions, never below 0, of a random amount."""

    def __init__(self, law: Law) -> None:
        self._law, self._edges = law, breakpoints(law)
        if len(self._edges) > 1:  # Any nearer to 0, a density that is infinite there would overflow.
            self._edges = np.unique(np.maximum(self._edges, 1e-200))

    def of(self, function: Callable[[Floats], Floats], breaks: Floats) -> float:
        """E[function(X)]. `breaks` holds the amounts where the function bends or jumps."""
        return float(self.of_each(lambda amounts, _: function(amounts), np.zeros(1), breaks[None])[0])

    def of_each(self, function: Callable[[Floats, Floats], Floats], ages: Floats, breaks: Floats) -> Floats:
        """E[function(X, age)] for each age. `breaks` has a row for each."""
        least, own = self._edges[0], np.broadcast_to(self._edges, (len(ages), len(self._edges)))
        at_least = function(own[:, 0], ages) * -np.expm1(-self._law.cumulative(least))
        edges = np.sort(np.hstack([own, np.clip(breaks, least, self._edges[-1])]))
        rows, pieces = np.nonzero(np.diff(edges) > 0)
        starts, ends = edges[rows, pieces], edges[rows, pieces + 1]

        def weighted(amounts: Floats) -> Floats:
            values = function(amounts, ages[rows, None])
            matters = values > 0  # Densities are costly, and many pieces need none.
            survival = self._law.survival(amounts[matters])
            values[matters] *= np.where(survival > 0, self._law.rate(amounts[matters]) * survival, 0.0)
            return values

        return at_least + np.bincount(rows, _areas(weighted, starts, ends), len(ages))


def _areas(function: Callable[[Floats], Floats], starts: ArrayLike, ends: ArrayLike) -> Floats:
    half_widths = np.subtract(ends, starts) / 2
    points = np.asarray(starts)[..., None] + half_widths[..., None] * (_NODES + 1)
    return half_widths * (function(points) @ _WEIGHTS)
