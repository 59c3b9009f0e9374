"""The scale on which each parameter is searched: free of the unit of usage, and with a step of 1 a long one."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from overhaul.fitting.sample import Sample

_STEEPEST_POPULATION = 40


class Axis(NamedTuple):
    """`value` turns a coordinate on the axis into the parameter, and `coord` turns it back.

    An end is either a value that the parameter may really take, listed in `closed`, or stands for infinity.
    """

    value: Callable[[float], float]
    coord: Callable[[float], float]
    low: float
    high: float
    closed: tuple[float, ...] = ()

    def is_infinite(self, coord: float) -> bool:
        return any(abs(coord - end) < 0.01 and end not in self.closed for end in (self.low, self.high))

    def clip(self, coord: float) -> float:
        return min(max(coord, self.low), self.high)


def log_age_spread(sample: Sample) -> tuple[float, float]:
    """The mean and the standard deviation of the logarithms of the ages at failure."""
    logs, count = np.log(sample.failures.ages(0)), sample.failures.weight
    mean = np.average(logs, weights=count)
    return float(mean), math.sqrt(np.average((logs - mean) ** 2, weights=count))


def parameter_axes(sample: Sample, law: str) -> dict[str, Axis]:
    log_age = log_age_spread(sample)[0]
    age, rate = math.exp(log_age), sample.failure_count / sample.usage
    far = math.asinh(1e3 * max(sample.oldest, 1 / rate) / age)
    mu = Axis(lambda x: log_age + math.sinh(x), lambda mu: math.asinh(mu - log_age), -5.3, 5.3)  # e^±100 times `age`
    scale = mu._replace(value=lambda x: math.exp(mu.value(x)), coord=lambda scale: mu.coord(math.log(scale)))
    first = float(sample.failures.ages(0).min())
    # Below a shape of 1, a location at the first failure has unbounded likelihood. So has a very narrow population.
    shapes = {
        "weibull3": _logarithmic(1, 1, 1e3)._replace(closed=(0,)),
        "mixture": _logarithmic(1, 0.05, _STEEPEST_POPULATION),
    }
    return {
        **dict.fromkeys(("shape", "shape2"), shapes.get(law, _logarithmic(1, 1e-3, 1e6))),
        "location": Axis(lambda x: -first * math.expm1(-x), lambda age: -math.log1p(-age / first), 0, 16, (0, 16)),
        "share": Axis(lambda x: 1 / (1 + math.exp(-x)), lambda share: math.log(share / (1 - share)), -9, 9),
        "sigma": _logarithmic(1, 1e-6, 1e3),
        "sd": _logarithmic(age, 1e-6, math.exp(far)),
        "mu": mu,
        **dict.fromkeys(("scale", "scale2"), scale),
        "mean": _from_zero(age)._replace(low=-far, high=far, closed=()),
        "rate": _from_zero(rate),
        **dict.fromkeys(("slope", "early_slope", "wear_slope"), _from_zero(rate / age)),
        **dict.fromkeys(("early_end", "wear_start"), _from_zero(age)),
        **dict.fromkeys(sample.restorations, Axis(float, float, 0, 1, closed=(0, 1))),
    }


def _logarithmic(unit: float, least: float, most: float) -> Axis:
    return Axis(lambda x: unit * math.exp(x), lambda value: math.log(value / unit), math.log(least), math.log(most))


def _from_zero(unit: float) -> Axis:
    return Axis(lambda x: unit * math.sinh(x), lambda value: math.asinh(value / unit), 0, 20, closed=(0,))
