"""Newton's method, for a log-likelihood that many failures have made close to a quadratic."""

from itertools import combinations
from typing import NamedTuple

import numpy as np

from overhaul.arrays import Bools, Floats
from overhaul.fitting.likelihood import Likelihood, Point

_STEP = 1e-4  # For derivatives.
_MOST_ROUNDS, _MOST_HALVINGS = 25, 12
_CONVERGED = 0.005  # The log-likelihood still to gain. One more step is then taken, which gains nearly all of it.
_WIDEST_ERROR = 0.3  # On an axis, where a step of 1 is a long one.


class Quadratic(NamedTuple):
    peak: Point
    gradient: Floats  # 0, but for a parameter that is held at an end of its range.
    information: Floats
    is_free: Bools

    def limits(self, z: float) -> Floats:
        """[parameter, side]: where the log-likelihood has fallen by z²/2, with the free parameters following."""
        limits, regular = np.empty((len(self.gradient), 2)), self.information + 1e-9 * np.eye(len(self.gradient))
        for index, (coord, slope) in enumerate(zip(self.peak.coords, np.abs(self.gradient), strict=True)):
            moving = self.is_free | (np.arange(len(limits)) == index)
            variance = abs(np.linalg.inv(regular[np.ix_(moving, moving)]).diagonal()[moving[:index].sum()])
            reach = z**2 / (slope + np.sqrt(slope**2 + z**2 / max(variance, 1e-300)))
            limits[index] = coord - reach, coord + reach
        return limits


def sharp_maximum(likelihood: Likelihood, start: Point) -> Quadratic | None:
    """None on a flat ridge, or wherever else the derivatives mislead."""
    low, high = np.array([(axis.low, axis.high) for axis in likelihood.axes.values()]).T
    point = start
    for _ in range(_MOST_ROUNDS):
        gradient, information = _derivatives(likelihood, point, low, high)
        if not np.isfinite(information).all():
            return None
        is_free = ~(((point.coords <= low) & (gradient < 0)) | ((point.coords >= high) & (gradient > 0)))
        curvatures, directions = np.linalg.eigh(information[np.ix_(is_free, is_free)])
        step = np.zeros(len(low))
        step[is_free] = directions @ (directions.T @ gradient[is_free] / np.maximum(np.abs(curvatures), 1e-6))
        is_last = gradient @ step / 2 < _CONVERGED
        better = _uphill(
            likelihood, point, step / max(1, np.abs(step).max()), low, high, 1 if is_last else _MOST_HALVINGS
        )
        if is_last:
            is_sharp = (curvatures > 0).all() and (directions**2 @ (1 / curvatures) < _WIDEST_ERROR**2).all()
            return Quadratic(better or point, gradient * ~is_free, information, is_free) if is_sharp else None
        if better is None:
            return None
        point = better
    return None


def _uphill(likelihood: Likelihood, point: Point, step: Floats, low: Floats, high: Floats, tries: int) -> Point | None:
    for halvings in range(tries):
        coords = np.clip(point.coords + step / 2**halvings, low, high)
        if (value := likelihood.log_at(coords)) >= point.log_likelihood:
            return Point(value, coords)
    return None


def _derivatives(likelihood: Likelihood, point: Point, low: Floats, high: Floats) -> tuple[Floats, Floats]:
    """The gradient and minus the Hessian, by differences about a centre that is kept off the ends of the axes."""
    centre = np.clip(point.coords, low + _STEP, high - _STEP)
    here = point.log_likelihood if (centre == point.coords).all() else likelihood.log_at(centre)
    moves = _STEP * np.eye(len(centre))
    up, down = (
        np.array([likelihood.log_at(np.clip(centre + way * move, low, high)) for move in moves]) for way in (1, -1)
    )
    with np.errstate(all="ignore"):
        hessian = np.diag(up + down - 2 * here)
        for one, other in combinations(range(len(centre)), 2):
            both = likelihood.log_at(np.clip(centre + moves[one] + moves[other], low, high))
            hessian[one, other] = hessian[other, one] = both - up[one] - up[other] + here
        hessian /= _STEP**2
        return (up - down) / (2 * _STEP) + hessian @ (point.coords - centre), -hessian
