"""One law's log-likelihood as a surface over its free parameters, and the climb to its top."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
from scipy import optimize

from overhaul.arrays import Floats
from overhaul.fitting import bathtub
from overhaul.fitting.axes import parameter_axes
from overhaul.fitting.sample import Sample
from overhaul.laws.base import Law
from overhaul.laws.spec import LAWS

Parameters = dict[str, float]

_LOWEST = -1e300  # In place of −∞, which the simplex method cannot subtract.


def parameter_names(law: str, sample: Sample) -> tuple[str, ...]:
    return LAWS[law].parameters + (("restoration",) if sample.has_repairs else ())


def cause(law: str, parameters: Parameters) -> tuple[Law, float]:
    """The law and the restoration, as a sample takes them."""
    kind = LAWS[law]
    return kind.build(*(parameters[name] for name in kind.parameters)), parameters.get("restoration", 0.0)


def is_sharp(covariance: Floats) -> bool:
    """Whether every standard error is a small part of a step on its axis."""
    return bool((np.abs(np.diag(covariance)) <= 0.05**2).all())


class Point(NamedTuple):
    height: float
    places: Floats


class Surface:
    def __init__(self, sample: Sample, law: str, fixed: Mapping[str, float]) -> None:
        self.sample, self.law, self.fixed = sample, law, fixed
        self.names = parameter_names(law, sample)
        axes = parameter_axes(sample)
        self.axes = {name: axes[name] for name in self.names if name not in fixed}

    def parameters(self, places: Floats) -> Parameters:
        free = {name: axis.value(place) for (name, axis), place in zip(self.axes.items(), places, strict=True)}
        parameters = {name: free[name] if name in free else self.fixed[name] for name in self.names}
        return bathtub.tidied(self.sample, parameters, free) if self.law == "bathtub" else parameters

    def point(self, parameters: Parameters) -> Point:
        places = np.array([axis.clip(axis.place(parameters[name])) for name, axis in self.axes.items()])
        return Point(self.height(places), places)

    def height(self, places: Floats) -> float:
        parameters = self.parameters(places)
        if "wear_start" in self.axes and not bathtub.wear_is_seen(self.sample, parameters):
            return _LOWEST
        return max(self.sample.log_likelihood(cause(self.law, parameters)), _LOWEST)

    def covariance(self, places: Floats) -> Floats:
        """From the information of a point process: the sum over failures of the squared gradient of the log rate."""
        step, weight = 1e-7, self.sample.failures.weight

        def log_rates(at: Floats) -> Floats:
            return np.log(self.sample.rates(*cause(self.law, self.parameters(at))))

        here = log_rates(places)
        inward = np.where(places + step < [axis.high for axis in self.axes.values()], step, -step)
        gradient = np.array([log_rates(places + move) - here for move in np.diag(inward)])
        gradient = gradient.reshape(len(places), len(weight)) / inward[:, None]
        gradient[[place in axis.closed for place, axis in zip(places, self.axes.values(), strict=True)]] = 0
        # The ridge gives a vast error to a parameter at the end of its range, or one that the records leave open.
        information = (gradient * weight) @ gradient.T
        return np.linalg.inv(information + np.diag(1e-8 + 1e-12 * np.diag(information)))

    def follow_slope(self, start: Floats, *, precision: float) -> Point | None:
        """The top of a sharp, smooth hill, far sooner than `climb`. None on a ridge, where the slope misleads."""
        low, high = np.array([(axis.low, axis.high) for axis in self.axes.values()]).T
        failures = self.sample.failure_count
        with np.errstate(all="ignore"):
            found = optimize.minimize(
                lambda places: -self.height(places.clip(low, high)) / failures, start, method="BFGS"
            )
            if not (found.success and (low + 0.01 < found.x).all() and (found.x < high - 0.01).all()):
                return None
            slope, covariance = found.jac * failures, self.covariance(found.x)
        is_top = is_sharp(covariance) and slope @ covariance @ slope / 2 < precision
        return Point(-found.fun * failures, found.x) if is_top else None

    def climb(self, start: Floats, *, step: float, precision: float, held: int | None = None) -> Point:
        """The nearest top. `precision` is in log-likelihood; the axis numbered `held` does not move."""
        moving = np.array([index != held for index in range(len(start))], dtype=bool)
        if not moving.any():
            return Point(self.height(start), start)
        low, high = np.array([(axis.low, axis.high) for axis in self.axes.values()])[moving].T

        # A simplex that is clipped to the ends sticks to them, so each axis is folded smoothly instead, as in MINUIT.
        def places(angles: Floats) -> Floats:
            shares = np.sin(angles) ** 2
            result = start.copy()
            result[moving] = low + (high - low) * np.where(np.abs(shares - 0.5) > 0.5 - 1e-11, shares.round(), shares)
            return result

        corner = start[moving]
        corners = np.vstack([corner, corner + np.diag(np.where(corner + step < high, step, -step))])
        simplex = np.arcsin(np.sqrt(np.clip((corners - low) / (high - low), 0, 1)))
        found = optimize.minimize(
            lambda angles: -self.height(places(angles)),
            simplex[0],
            method="Nelder-Mead",
            options={"initial_simplex": simplex, "fatol": precision, "xatol": step * precision**0.5},
        )
        return Point(-found.fun, places(found.x))
