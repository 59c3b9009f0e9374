"""One law's log-likelihood as a function of its free parameters, and its maximisation."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
from scipy import optimize

from overhaul.arrays import Floats
from overhaul.fitting import bathtub
from overhaul.fitting.axes import parameter_axes
from overhaul.fitting.catalogue import FITTED_LAWS, stated_name
from overhaul.fitting.sample import Restoration, Sample, restoration_in
from overhaul.laws.base import Law
from overhaul.laws.spec import LAWS

Parameters = dict[str, float]

_LOWEST = -1e300  # In place of −∞, which the simplex method cannot subtract.


def cause(law: str, parameters: Parameters) -> tuple[Law, Restoration]:
    """The law and the restoration, as a sample takes them."""
    built = LAWS[stated_name(law)].build(*(parameters[name] for name in FITTED_LAWS[law]))
    return built, restoration_in(parameters)


class Point(NamedTuple):
    log_likelihood: float
    coords: Floats


class Likelihood:
    def __init__(self, sample: Sample, law: str, fixed: Mapping[str, float]) -> None:
        if "restoration" in fixed:  # It holds for every kind of repair that has no value of its own.
            fixed = dict.fromkeys(sample.restorations, fixed["restoration"]) | dict(fixed)
        self.sample, self.law, self.fixed = sample, law, fixed
        self.names = FITTED_LAWS[law] + (sample.restorations if sample.has_repairs else ())
        axes = parameter_axes(sample, law)
        self.axes = {name: axes[name] for name in self.names if name not in fixed}

    def parameters(self, coords: Floats) -> Parameters:
        free = {name: axis.value(coord) for (name, axis), coord in zip(self.axes.items(), coords, strict=True)}
        parameters = {name: free[name] if name in free else self.fixed[name] for name in self.names}
        return bathtub.tidied(self.sample, parameters, free) if self.law == "bathtub" else parameters

    def point(self, parameters: Parameters) -> Point:
        coords = np.array([axis.clip(axis.coord(parameters[name])) for name, axis in self.axes.items()])
        return Point(self.log_at(coords), coords)

    def log_at(self, coords: Floats) -> float:
        parameters = self.parameters(coords)
        if "wear_start" in self.axes and not bathtub.wear_is_seen(self.sample, parameters):
            return _LOWEST
        return max(self.sample.log_likelihood(cause(self.law, parameters)), _LOWEST)

    def covariance(self, coords: Floats) -> Floats:
        """From the information of a point process: the sum over failures of the squared gradient of the log rate."""
        step, weight = 1e-7, self.sample.failures.weight

        def log_rates(at: Floats) -> Floats:
            return self.sample.log_rates(cause(self.law, self.parameters(at)))

        here = log_rates(coords)
        inward = np.where(coords + step < [axis.high for axis in self.axes.values()], step, -step)
        gradient = np.array([log_rates(coords + move) - here for move in np.diag(inward)])
        gradient = gradient.reshape(len(coords), len(weight)) / inward[:, None]
        gradient[[coord in axis.closed for coord, axis in zip(coords, self.axes.values(), strict=True)]] = 0
        # The added diagonal gives a vast error to a parameter at its bound, or one that the records leave open.
        information = (gradient * weight) @ gradient.T
        return np.linalg.inv(information + np.diag(1e-8 + 1e-12 * np.diag(information)))

    def maximise(self, start: Floats, *, step: float, precision: float, held: int | None = None) -> Point:
        """The nearest local maximum. `precision` is in log-likelihood; the axis numbered `held` does not move."""
        moving = np.array([index != held for index in range(len(start))], dtype=bool)
        if not moving.any():
            return Point(self.log_at(start), start)
        low, high = np.array([(axis.low, axis.high) for axis in self.axes.values()])[moving].T

        # A simplex that is clipped to the ends sticks to them, so each axis is folded smoothly instead, as in MINUIT.
        def coords(angles: Floats) -> Floats:
            shares = np.sin(angles) ** 2
            result = start.copy()
            result[moving] = low + (high - low) * np.where(np.abs(shares - 0.5) > 0.5 - 1e-11, shares.round(), shares)
            return result

        corner = start[moving]
        corners = np.vstack([corner, corner + np.diag(np.where(corner + step < high, step, -step))])
        simplex = np.arcsin(np.sqrt(np.clip((corners - low) / (high - low), 0, 1)))
        found = optimize.minimize(
            lambda angles: -self.log_at(coords(angles)),
            simplex[0],
            method="Nelder-Mead",
            options={"initial_simplex": simplex, "fatol": precision, "xatol": step * precision**0.5},
        )
        return Point(-found.fun, coords(found.x))
