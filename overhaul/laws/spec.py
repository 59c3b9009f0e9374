"""A law as users state it: its name and its parameters, side by side in one row."""

import re
from collections.abc import Callable, Iterator
from itertools import pairwise
from typing import Annotated, Any, NamedTuple

from pydantic import AfterValidator, Field

from overhaul.errors import suggestion
from overhaul.input_model import Conflict, InputModel, Number, Positive
from overhaul.laws import catalogue
from overhaul.laws.base import Law
from overhaul.quantities import PositiveUsage, Quantity, Rate, Usage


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

# How the other names of each law begin: Ukrainian ones end in many ways.
_STEMS = {
    "exponential": "exp$|constant$|експоненц|показников|стал",
    "linear": "лінійн",
    "weibull": "weibullgnedenko$|вейбул",
    "bathtub": "bathtubcurve$|ванн|коритоподібн|uподібн",
    "rayleigh": "реле[йяє]",
    "gamma": "гамм?а",
    "lognormal": "логнормальн|логарифмічнонормальн",
    "normal": "gauss(ian)?$|truncatednormal$|нормальн|усіченийнормальн|гаус",
    "table": "tabulated$|таблиц|табличн",
}


def law_name(text: str) -> str | None:
    """The law that the text names, in English or Ukrainian and in any letter case."""
    word = re.sub(r"[\W_]+|закон|розподіл|distribution|law", "", text.casefold())
    return next((law for law, stems in _STEMS.items() if word == law or re.match(stems, word)), None)


def _known_law(text: str) -> str:
    if law := law_name(text):
        return law
    raise ValueError(f"{text[:80]!r} is not a law.{suggestion(text, LAWS)} The laws are {', '.join(LAWS)}.")


LawName = Annotated[str, AfterValidator(_known_law)]


class OptionalLawSpec(InputModel):
    law: LawName | None = Field(
        None, description="How the failure rate depends on age. Fill in only its own parameters."
    )
    shape: Positive | None = Field(None, description="weibull, gamma: above 1 if the part wears out.")
    scale: PositiveUsage | None = Field(
        None, description="weibull, gamma, rayleigh: in usage. By a Weibull scale, 63% fail."
    )
    rate: Rate | None = Field(None, description="exponential, linear, bathtub: failures per unit of usage.")
    slope: Rate | None = Field(None, description="linear: what each unit of age adds to the rate.")
    early_slope: Rate | None = Field(None, description="bathtub: how fast the rate falls during running-in.")
    early_end: Usage | None = Field(None, description="bathtub: the age at which running-in ends.")
    wear_start: Usage | None = Field(None, description="bathtub: the age at which wear begins.")
    wear_slope: Rate | None = Field(None, description="bathtub: how fast the rate rises with wear.")
    mu: Number | None = Field(None, description="lognormal: the mean of the natural logarithm of life.")
    sigma: Positive | None = Field(None, description="lognormal: the standard deviation of the logarithm of life.")
    mean: Annotated[Number, Quantity.USAGE] | None = Field(None, description="normal: the mean life, in usage.")
    sd: PositiveUsage | None = Field(None, description="normal: the standard deviation of life, in usage.")
    ages: tuple[Usage, ...] | None = Field(None, description="table: rising ages, such as 0 | 100 | 200.")
    rates: tuple[Rate, ...] | None = Field(None, description="table: the failure rate at each of those ages.")

    @property
    def parameters(self) -> dict[str, Any]:
        return {name: value for name in PARAMETERS if (value := getattr(self, name)) is not None}

    def to_law(self) -> Law:
        kind = LAWS[str(self.law)]
        return kind.build(*(self.parameters.get(name, 0.0) for name in kind.parameters))

    def _conflicts(self) -> Iterator[Conflict]:
        given = self.parameters
        if self.law is None and given:
            yield ("law",), f"there is no law for {' and '.join(given)} to belong to."
        if (kind := LAWS.get(str(self.law))) is None:
            return
        for name in kind.parameters:
            if name not in given and name not in kind.optional:
                yield (name,), f"the {self.law} law needs {name}."
        for name in given:
            if name not in kind.parameters:
                yield (name,), f"the {self.law} law takes {', '.join(kind.parameters)}, but not {name}."
        if isinstance(self.ages, tuple) and isinstance(self.rates, tuple):
            if not self.ages or len(self.ages) != len(self.rates):
                yield (
                    ("rates",),
                    f"a table needs one rate for each age: {len(self.ages)} ages, {len(self.rates)} rates.",
                )
            for earlier, later in pairwise(self.ages):
                if later <= earlier:
                    yield ("ages",), f"the ages must rise, but {later:.12g} follows {earlier:.12g}."


class LawSpec(OptionalLawSpec):
    law: LawName = Field(description="How the failure rate depends on age. Fill in only its own parameters.")
