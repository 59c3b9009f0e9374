"""A law as users state it: its name and its parameters, side by side in one row."""

import math
import re
from collections.abc import Callable, Iterator
from itertools import pairwise
from typing import Annotated, Any, NamedTuple

from pydantic import AfterValidator, Field

from overhaul.errors import suggestion
from overhaul.input_model import Conflict, InputModel, Number, Positive, Share, about
from overhaul.laws import catalogue
from overhaul.laws.base import Law
from overhaul.laws.mixture import Mixture
from overhaul.quantities import PositiveUsage, Quantity, Rate, Usage
from overhaul.translation import tr, translatable


class LawKind(NamedTuple):
    build: Callable[..., Law]
    parameters: tuple[str, ...]
    optional: tuple[str, ...] = ()
    size: str | None = None  # The parameter that only stretches the law. `mean` or `b10` may stand for it.


LAWS = {
    "exponential": LawKind(catalogue.Linear, ("rate",), size="rate"),
    "linear": LawKind(catalogue.Linear, ("rate", "slope"), optional=("rate",)),
    "weibull": LawKind(catalogue.weibull, ("shape", "scale", "location"), optional=("location",), size="scale"),
    "bathtub": LawKind(catalogue.Bathtub, ("rate", "early_slope", "early_end", "wear_start", "wear_slope")),
    "rayleigh": LawKind(catalogue.rayleigh, ("scale",), size="scale"),
    "gamma": LawKind(catalogue.Gamma, ("shape", "scale"), size="scale"),
    "lognormal": LawKind(catalogue.Lognormal, ("mu", "sigma"), size="mu"),
    "normal": LawKind(catalogue.Normal, ("mean", "sd")),
    "table": LawKind(catalogue.Tabulated, ("ages", "rates")),
    "mixture": LawKind(Mixture, ("share", "shape", "scale", "shape2", "scale2")),
}
PARAMETERS = (*dict.fromkeys(name for kind in LAWS.values() for name in kind.parameters), "b10")
_LIVES = ("mean", "b10")
_AS_FACTOR: dict[str, Callable[[float], float]] = {"scale": float, "rate": lambda size: 1 / size, "mu": math.log}
_SPREADS = {
    "shape": translatable(
        "the {law} law needs shape, which says how a part ages. At 1 it fails at random, and planned repair prevents "
        "nothing. About 1.5 is usual for rolling bearings, 2 for gradual wear, and 3 or more for fatigue or "
        "corrosion. If you have failure records, `overhaul fit` estimates it."
    ),
    "sigma": translatable(
        "the {law} law needs sigma, which says how widely lives scatter. About 0.3 is narrow, as with steady wear, "
        "and 1 is wide. If you have failure records, `overhaul fit` estimates it."
    ),
}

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
    "mixture": "weibullmixture$|mixedweibull$|суміш",
    "table": "tabulated$|таблиц|табличн",
}


def law_name(text: str) -> str | None:
    """The law that the text names, in English or Ukrainian and in any letter case."""
    word = re.sub(r"[\W_]+|закон|розподіл|distribution|law", "", text.casefold())
    return next((law for law, stems in _STEMS.items() if word == law or re.match(stems, word)), None)


def _known_law(text: str) -> str:
    if law := law_name(text):
        return law
    raise ValueError(
        tr(
            "{text!r} is not a law.{hint} The laws are {laws}.",
            text=text[:80],
            hint=suggestion(text, LAWS),
            laws=", ".join(LAWS),
        )
    )


LawName = Annotated[str, AfterValidator(_known_law)]


class OptionalLawSpec(InputModel):
    law: LawName | None = Field(
        None, description="How the failure rate depends on age. Fill in only its own parameters."
    )
    shape: Positive | None = Field(None, description="weibull, gamma, mixture: above 1 if the part wears out.")
    scale: PositiveUsage | None = Field(
        None, description="weibull, gamma, rayleigh, mixture: in usage. By a Weibull scale, 63% fail."
    )
    rate: Rate | None = Field(None, description="exponential, linear, bathtub: failures per unit of usage.")
    slope: Rate | None = Field(None, description="linear: what each unit of age adds to the rate.")
    early_slope: Rate | None = Field(None, description="bathtub: how fast the rate falls during running-in.")
    early_end: Usage | None = Field(None, description="bathtub: the age at which running-in ends.")
    wear_start: Usage | None = Field(None, description="bathtub: the age at which wear begins.")
    wear_slope: Rate | None = Field(None, description="bathtub: how fast the rate rises with wear.")
    mu: Number | None = Field(None, description="lognormal: the mean of the natural logarithm of life.")
    sigma: Positive | None = Field(None, description="lognormal: the standard deviation of the logarithm of life.")
    mean: Annotated[Number, Quantity.USAGE] | None = Field(
        None, description="The mean life, or MTBF. For normal; or instead of scale, rate or mu."
    )
    sd: PositiveUsage | None = Field(None, description="normal: the standard deviation of life, in usage.")
    ages: tuple[Usage, ...] | None = Field(None, description="table: rising ages, such as 0 | 100 | 200.")
    rates: tuple[Rate, ...] | None = Field(None, description="table: the failure rate at each of those ages.")
    b10: PositiveUsage | None = about("The age by which 10% fail, instead of scale, rate or mu.", None, since=2)
    location: Usage | None = about("weibull: no failure comes before this age. If empty: 0.", None, since=2)
    share: Share | None = about("mixture: the share of parts that follow shape and scale.", None, since=2)
    shape2: Positive | None = about("mixture: the Weibull shape of the other parts.", None, since=2)
    scale2: PositiveUsage | None = about("mixture: the Weibull scale of the other parts.", None, since=2)

    @property
    def parameters(self) -> dict[str, Any]:
        return {name: value for name in PARAMETERS if (value := getattr(self, name)) is not None}

    def to_law(self) -> Law:
        kind, given = LAWS[str(self.law)], self.parameters
        if kind.size and kind.size not in given:
            # Any life is in proportion to the size, so the law of size 1 gives the factor.
            plain = _built(kind, given | {kind.size: _AS_FACTOR[kind.size](1), "location": 0.0})
            life = plain.mean_life() if "mean" in given else float(plain.age_at(-math.log(0.9)))
            wanted = given["mean" if "mean" in given else "b10"] - (self.location or 0)
            given[kind.size] = _AS_FACTOR[kind.size](min(max(wanted / max(life, 1e-300), 1e-300), 1e300))
        return _built(kind, given)

    def _conflicts(self) -> Iterator[Conflict]:
        given = self.parameters
        if self.law is None and given:
            yield ("law",), tr("there is no law for {given} to belong to.", given=tr(" and ").join(given))
        if (kind := LAWS.get(str(self.law))) is None:
            return
        lives = [name for name in _LIVES if name in given and kind.size]
        for name in kind.parameters:
            if name not in given and name not in kind.optional and not (name == kind.size and lives):
                yield (
                    (name,),
                    tr(_SPREADS.get(name, translatable("the {law} law needs {name}.")), law=self.law, name=name),
                )
        for name in given:
            if name not in (*kind.parameters, *lives):
                yield (
                    (name,),
                    tr(
                        "the {law} law takes {parameters}, but not {name}.",
                        law=self.law,
                        parameters=", ".join(kind.parameters),
                        name=name,
                    ),
                )
        if len(sizes := [name for name in (kind.size, *lives) if name in given]) > 1:
            yield (
                (str(sizes[-1]),),
                tr(
                    "give the {law} law its {sizes} or its {life}, not both.",
                    law=self.law,
                    sizes=sizes[1],
                    life=sizes[0],
                ),
            )
        for name in lives:
            if given[name] <= (self.location or 0):
                yield (
                    (name,),
                    tr("{given:.12g} must be above {location:.12g}.", given=given[name], location=self.location or 0),
                )
        if self.law == "weibull" and self.location and self.shape is not None and self.shape < 1:
            yield ("shape",), tr("with a location, the shape must be at least 1, or the rate would be infinite there.")
        if self.law == "mixture" and self.share in (0, 1):
            yield ("share",), tr("the share must be between 0 and 1. For one population, use the weibull law.")
        if isinstance(self.ages, tuple) and isinstance(self.rates, tuple):
            if not self.ages or len(self.ages) != len(self.rates):
                yield (
                    ("rates",),
                    tr(
                        "a table needs one rate for each age: {count} ages, {rates_count} rates.",
                        count=len(self.ages),
                        rates_count=len(self.rates),
                    ),
                )
            for earlier, later in pairwise(self.ages):
                if later <= earlier:
                    yield (
                        ("ages",),
                        tr(
                            "the ages must rise, but {later:.12g} follows {earlier:.12g}.", later=later, earlier=earlier
                        ),
                    )


def _built(kind: LawKind, parameters: dict[str, Any]) -> Law:
    return kind.build(*(parameters.get(name, 0.0) for name in kind.parameters))


class LawSpec(OptionalLawSpec):
    law: LawName = Field(description="How the failure rate depends on age. Fill in only its own parameters.")
