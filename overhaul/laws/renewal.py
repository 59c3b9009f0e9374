"""The renewal function H(t): the failures expected by t, when each failed element is swapped for a new one.

The first failure comes straight from the law. For the later ones, each life is spread over the nodes of an even
lattice so that its first three moments are kept; the renewal equation is then a division of power series. One lattice
cannot serve both the first moments of use and hundreds of lives, so usage is cut into bands, each `_BAND_RATIO` times
as long as the one before, and each band's lattice is refined until the answer stops changing.
"""

from typing import NamedTuple

import numpy as np
import scipy  # Its modules load on first use, and most problems need none of these.
from numpy.polynomial import legendre, polynomial

from overhaul.arrays import Floats
from overhaul.errors import InputError
from overhaul.laws.base import Law
from overhaul.laws.residual import Residual
from overhaul.translation import tr

_BAND_RATIO, _MOST_BANDS = 8, 40
_FEWEST_CELLS, _MOST_CELLS = 128, 2**21
_SPARE_NODES = 4  # Past the band's end, for the stencils that reach there.
_TOLERANCE = 1e-5  # Between a lattice and one twice as fine, whose own error is about a tenth of that.
_NEGLIGIBLE, _ROUNDING = 1e-12, 1e-9

# Survival is integrated in pieces that end at these values of Λ, and at these shares of the band.
_PIECE_HAZARDS = np.concatenate([np.geomspace(1e-12, 0.02, 50), np.linspace(0.16, 2, 100) ** 2, np.arange(4.5, 45)])
_PIECE_SHARES = np.geomspace(1e-9, 1, 60)
_GAUSS_NODES, _GAUSS_WEIGHTS = legendre.leggauss(4)
# [power, node]: the slopes of the four cubics that interpolate between the nodes 0, 1, 2 and 3.
_CUBIC_SLOPES = polynomial.polyder(np.linalg.inv(polynomial.polyvander(np.arange(4.0), 3)))


def renewal_law(law: Law, upto: float, start_age: float = 0) -> Law:
    """A law whose Λ is H and whose λ is its slope, for usage from 0 to `upto`, with the first life at `start_age`."""
    first = Residual(law, start_age) if start_age else law
    if start_age and not np.isfinite(law.cumulative(start_age) + law.rate(start_age)):
        raise InputError(tr("the failure rate at age {start_age:.12g} is too large to compute.", start_age=start_age))
    return _Renewal(first, _later_failures(law, first, upto))


class _Samples(NamedTuple):
    """The failures after the first: how many are expected by each usage, and their rate there."""

    usage: Floats
    failures: Floats
    rate: Floats

    def between(self, start: float, end: float) -> "_Samples":
        inside = (self.usage > start) & (self.usage <= end)
        return _Samples(*(column[inside] for column in self))


class _Renewal(Law):
    """Past its last sample, the later failures keep their rate."""

    def __init__(self, first: Law, later: _Samples) -> None:
        self._first, self._upto = first, later.usage[-1]
        self._last_rate = max(later.rate[-1], 0.0)
        # Usage is counted in shares of the whole, so that the splines' cubes neither overflow nor underflow.
        shares, count, slopes = later.usage / self._upto, np.maximum.accumulate(later.failures), later.rate * self._upto
        self._slope = scipy.interpolate.CubicHermiteSpline(shares, slopes, _curvatures(shares, slopes))
        # No slope may pass three times a neighbouring secant, or the count could fall between samples (Hyman's filter).
        secants = np.pad(np.diff(count) / np.diff(shares), 1, mode="edge")
        steepest = 3 * np.minimum(secants[:-1], secants[1:])
        self._count = scipy.interpolate.CubicHermiteSpline(shares, count, np.clip(slopes, 0, steepest))

    def _rate(self, age: Floats) -> Floats:
        survival = self._first.survival(age)
        later = np.maximum(self._slope(np.clip(age / self._upto, 0, 1)), 0) / self._upto
        return np.where(survival > 0, self._first.rate(age) * survival, 0.0) + later

    def _cumulative(self, age: Floats) -> Floats:
        beyond = np.maximum(age - self._upto, 0) * self._last_rate
        return _failed(self._first, age) + self._count(np.clip(age / self._upto, 0, 1)) + beyond


def _curvatures(shares: Floats, slopes: Floats) -> Floats:
    """The derivative of `slopes`. The gap from 0 is left out of the spline: it is far wider than the next."""
    return np.append(0.0, scipy.interpolate.CubicSpline(shares[1:], slopes[1:])(shares[1:], 1))


class _Life:
    def __init__(self, law: Law) -> None:
        self.law = law
        self.quantiles = law.age_at(_PIECE_HAZARDS)

    def survival_weights(self, step: float, nodes: int) -> Floats:
        """1 − p(z), where p's coefficients are the life's chances on the lattice, by cubic interpolation.

        It is integrated by parts, since survival stays tame where the density is infinite or very narrow.
        """
        end = min(nodes + 1.0, self.quantiles[-1] / step)
        edges = np.concatenate([np.arange(end), self.quantiles / step, end * _PIECE_SHARES])
        edges = np.unique(edges[edges <= end])
        stencils = np.maximum(edges[:-1].astype(int) - 1, 0)
        half_widths = np.diff(edges)[:, None] / 2
        points = edges[:-1, None] + half_widths * (_GAUSS_NODES + 1)
        areas, offsets = self.law.survival(points * step) * half_widths * _GAUSS_WEIGHTS, points - stencils[:, None]
        moments = np.column_stack([np.einsum("ij,ij->i", areas, power) for power in (offsets**0, offsets, offsets**2)])
        targets = stencils[:, None] + np.arange(4)
        return -np.bincount(targets.ravel(), (moments @ _CUBIC_SLOPES).ravel(), minlength=nodes)[:nodes].astype(float)


def _later_failures(law: Law, first: Law, upto: float) -> _Samples:
    life = _Life(law)
    first_life = life if first is law else _Life(first)
    ends = upto / float(_BAND_RATIO) ** np.arange(_MOST_BANDS)
    matters = _failed(first, ends) * _failed(law, ends) > _NEGLIGIBLE
    if not matters.any():
        return _Samples(np.linspace(0, upto, 3), *np.zeros((2, 3)))
    bands = [_Samples(*np.zeros((3, 1)))]
    for end in ends[matters][::-1]:
        bands.append(_band(life, first_life, end, bands[-1]))
    return _Samples(*map(np.concatenate, zip(*bands, strict=True)))


def _band(life: _Life, first: _Life, end: float, previous: _Samples) -> _Samples:
    start, cells = end / _BAND_RATIO, _FEWEST_CELLS
    # Two coarse lattices can agree by smoothing away the same waves, so the band before is a witness too.
    witness = previous.between(start / 2, start)
    coarse = _on_lattice(life, first, end, cells)
    while (cells := 2 * cells) <= _MOST_CELLS:
        fine = _on_lattice(life, first, end, cells)
        band = fine.between(start, end)
        if _agree(coarse, band, first.law) and _agree(fine, witness, first.law):
            return band
        coarse = fine
    raise InputError(
        tr("the life is too nearly fixed to count its renewals up to {end:.12g}. Give the law a wider spread.", end=end)
    )


def _on_lattice(life: _Life, first: _Life, end: float, cells: int) -> _Samples:
    step, nodes = end / cells, cells + _SPARE_NODES
    # Damping the series keeps the transform from wrapping their tails round to the start.
    size = scipy.fft.next_fast_len(3 * nodes, real=True)
    damping = 1e-13 ** (np.arange(nodes) / size)
    lasts = scipy.fft.rfft(life.survival_weights(step, nodes) * damping, size)
    first_lasts = lasts if first is life else scipy.fft.rfft(first.survival_weights(step, nodes) * damping, size)
    chances = scipy.fft.irfft((1 - first_lasts) * (1 - lasts) / lasts, size)[:nodes] / damping
    # The trapezoid rule, with its Euler-Maclaurin correction.
    count = np.cumsum(chances) - chances / 2 - np.gradient(chances) / 12
    return _Samples(np.arange(cells + 1) / cells * end, count[: cells + 1], chances[: cells + 1] / step)


def _agree(lattice: _Samples, samples: _Samples, first: Law) -> bool:
    """To `_TOLERANCE` of a failure; or to that share of H, where less than one failure is expected."""
    end = lattice.usage[-1]
    count = scipy.interpolate.CubicHermiteSpline(lattice.usage / end, lattice.failures, lattice.rate * end)
    found = count(samples.usage / end)
    total = np.abs(samples.failures) + _failed(first, samples.usage)
    allowed = _TOLERANCE * np.maximum(np.minimum(total, 1), total / 100) + _ROUNDING
    return bool(np.all(np.abs(found - samples.failures) <= allowed))


def _failed(law: Law, age: Floats) -> Floats:
    return -np.expm1(-law.cumulative(age))
