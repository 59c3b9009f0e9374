"""A law as users state it: its name and its parameters, side by side in one row."""

from collections.abc import Callable
from itertools import pairwise
from typing import Annotated, Any, NamedTuple, Self

from pydantic import BaseModel, ConfigDict, Field, field_validator, model_validator

from overhaul.errors import suggestion
from overhaul.laws import catalogue
from overhaul.laws.base import Law

Positive = Annotated[float, Field(gt=0)]
Amount = Annotated[float, Field(ge=0)]
Share = Annotated[float, Field(ge=0, le=1)]


class Stated(BaseModel):
    """The base of everything that users state: it cannot change, and takes no unknown key and no NaN."""

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False)


class LawKind(NamedTuple):
    build: Callable[..., Law]
    parameters: tuple[str, ...]
    optional: tuple[str, ...] = ()


LAWS = {
    "exponential": LawKind(catalogue.Linear, ("rate",)),
    "linear": LawKind(catalogue.Linear, ("rate", "slope"), optional=("rate",)),
    "weibull": LawKind(catalogue.Weibull, ("shape", "scale")),
    "bathtub": LawKind(catalogue.Bathtub, ("rate", "early_slope", "early_end", "wear_start", "wear_slope")),
    "rayleigh": LawKind(catalogue.rayleigh, ("scale",)),
    "gamma": LawKind(catalogue.Gamma, ("shape", "scale")),
    "lognormal": LawKind(catalogue.Lognormal, ("mu", "sigma")),
    "normal": LawKind(catalogue.Normal, ("mean", "sd")),
    "table": LawKind(catalogue.Tabulated, ("ages", "rates")),
}
PARAMETERS = tuple(dict.fromkeys(name for kind in LAWS.values() for name in kind.parameters))


class OptionalLawSpec(Stated):
    law: str | None = None
    shape: Positive | None = None
    scale: Positive | None = None
    rate: Amount | None = None
    slope: Amount | None = None
    early_slope: Amount | None = None
    early_end: Amount | None = None
    wear_start: Amount | None = None
    wear_slope: Amount | None = None
    mu: float | None = None
    sigma: Positive | None = None
    mean: float | None = None
    sd: Positive | None = None
    ages: tuple[Amount, ...] | None = None
    rates: tuple[Amount, ...] | None = None

    @property
    def parameters(self) -> dict[str, Any]:
        return {name: value for name in PARAMETERS if (value := getattr(self, name)) is not None}

    def to_law(self) -> Law:
        kind = LAWS[str(self.law)]
        return kind.build(*(self.parameters.get(name, 0.0) for name in kind.parameters))

    @field_validator("law")
    @classmethod
    def _known_law(cls, law: str | None) -> str | None:
        if law is not None and law not in LAWS:
            raise ValueError(f"{law!r} is not a law.{suggestion(law, LAWS)} The laws are {', '.join(LAWS)}.")
        return law

    @model_validator(mode="after")
    def _parameters_fit_law(self) -> Self:
        given = self.parameters
        if self.law is None:
            if given:
                raise ValueError(f"{', '.join(given)} given, but no law.")
            return self
        kind = LAWS[self.law]
        if missing := [name for name in kind.parameters if name not in given and name not in kind.optional]:
            raise ValueError(f"the {self.law} law needs {' and '.join(missing)}.")
        if foreign := [name for name in given if name not in kind.parameters]:
            raise ValueError(f"the {self.law} law takes {', '.join(kind.parameters)}, but not {', '.join(foreign)}.")
        if self.ages is not None and self.rates is not None:
            if not self.ages or len(self.ages) != len(self.rates):
                raise ValueError(
                    f"a table needs one rate for each age: {len(self.ages)} ages, {len(self.rates)} rates."
                )
            if any(later <= earlier for earlier, later in pairwise(self.ages)):
                raise ValueError(f"the ages {list(self.ages)} must rise.")
        return self


class LawSpec(OptionalLawSpec):
    law: str
