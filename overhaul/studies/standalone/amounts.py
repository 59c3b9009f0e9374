"""An amount that may be fixed or random: a repair time, a reserve, a wait, a load."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Annotated, Any, Self

import numpy as np
from numpy.typing import ArrayLike
from pydantic import AfterValidator, model_validator

from overhaul.arrays import Floats
from overhaul.errors import suggestion
from overhaul.input_model import Amount, Conflict, InputModel
from overhaul.laws.base import Law
from overhaul.laws.spec import LAWS, OptionalLawSpec, law_name
from overhaul.studies.standalone.inputs import up_to
from overhaul.tables.numbers import readable
from overhaul.tables.text import quoted

_OWN_LAWS = {"fixed": ("value",), "uniform": ("low", "high")}
# For a law whose scale does not matter.
_UNIT_SCALES = {
    "exponential": {"rate": 1.0},
    "weibull": {"scale": 1.0},
    "rayleigh": {"scale": 1.0},
    "gamma": {"scale": 1.0},
    "lognormal": {"mu": 0.0},
}


@dataclass(frozen=True)
class Uniform(Law):
    """With `low` equal to `high`, a fixed amount."""

    low: float
    high: float

    def _rate(self, age: Floats) -> Floats:
        return np.where(age < self.low, 0.0, 1 / np.maximum(self.high - age, 0))

    def _cumulative(self, age: Floats) -> Floats:
        passed = np.where(age > self.low, (age - self.low) / (self.high - self.low), 0.0)
        return np.where(age >= self.high, np.inf, -np.log1p(-passed))

    def age_at(self, cumulative: ArrayLike) -> Floats:
        return self.low - (self.high - self.low) * np.expm1(-np.asarray(cumulative, dtype=float))

    def mean_life(self) -> float:
        return (self.low + self.high) / 2


@dataclass(frozen=True)
class _Stretched(Law):
    law: Law
    factor: float

    def _rate(self, age: Floats) -> Floats:
        return self.law.rate(age / self.factor) / self.factor

    def _cumulative(self, age: Floats) -> Floats:
        return self.law.cumulative(age / self.factor)

    def age_at(self, cumulative: ArrayLike) -> Floats:
        return self.factor * self.law.age_at(cumulative)


def stretched(law: Law, factor: float) -> Law:
    """The law of `factor` times the amount."""
    return Uniform(factor * law.low, factor * law.high) if isinstance(law, Uniform) else _Stretched(law, factor)


class Life(OptionalLawSpec):
    """A law in a study: a table of rates has a limit on its points, since every integral is cut at each."""

    ages: Annotated[tuple[Amount, ...], up_to(200)] | None = None


def _known_law(text: str) -> str:
    known = [*LAWS, *_OWN_LAWS]
    if (law := law_name(text) or text.casefold()) not in known:
        raise ValueError(f"{quoted(text)} is not a law.{suggestion(text, known)} The laws are {', '.join(known)}.")
    return law


class RandomAmount(Life):
    """A number, or a law: one of the failure laws, or `uniform`. A law's `mean` may be given in place of its scale."""

    law: Annotated[str, AfterValidator(_known_law)]
    value: Amount | None = None
    low: Amount | None = None
    high: Amount | None = None

    def to_law(self) -> Law:
        if self.value is not None:
            return Uniform(self.value, self.value)
        if self.low is not None and self.high is not None:
            return Uniform(self.low, self.high)
        return super().to_law()

    def __str__(self) -> str:
        shapes = (f"{name} {readable(value)}" for name in ("shape", "sigma") if (value := getattr(self, name)))
        return ", ".join([self.law, *shapes])

    def _conflicts(self) -> Iterator[Conflict]:
        own = {name for name in ("value", "low", "high") if getattr(self, name) is not None}
        if self.law not in _OWN_LAWS:
            yield from super()._conflicts()
            yield from (((name,), f"only a fixed or uniform law takes {name}.") for name in sorted(own))
        elif own | set(self.parameters) != set(_OWN_LAWS[self.law]):
            yield (), f"the {self.law} law takes {' and '.join(_OWN_LAWS[self.law])}, and nothing else."
        if self.low is not None and self.high is not None and self.low > self.high:
            yield ("low",), f"{readable(self.low)} is above high, {readable(self.high)}."

    @model_validator(mode="before")
    @classmethod
    def _from_short_form(cls, data: Any) -> Any:
        if isinstance(data, InputModel):
            return data.model_dump(exclude_none=True)
        return data if isinstance(data, Mapping) else {"law": "fixed", "value": data}

    @model_validator(mode="after")
    def _has_a_mean(self) -> Self:
        with np.errstate(all="ignore"):
            if self.law not in _OWN_LAWS and not 0 < self.to_law().mean_life() < np.inf:
                raise ValueError(f"this {self.law} law has no finite mean: its rate ends at 0, or it is too wide.")
        return self


class AmountShape(RandomAmount):
    """A law whose scale does not matter, and so may be left out. Its name alone may be enough."""

    @model_validator(mode="before")
    @classmethod
    def _from_short_form(cls, data: Any) -> Any:
        data = {"law": data} if isinstance(data, str) else data
        if not isinstance(data, Mapping) or "mean" in data or "b10" in data:
            return data
        law = str(data.get("law"))
        return {**(_UNIT_SCALES | {"fixed": {"value": 1.0}}).get(law_name(law) or law, {}), **data}
