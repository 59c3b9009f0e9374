"""Which laws a user asks for, and which parameters are to be held fixed."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from numbers import Real

from overhaul.errors import Fault, InputError, suggestion
from overhaul.fitting.catalogue import FITTED_LAWS, IRREGULAR_LAWS
from overhaul.fitting.ranking import Ranking, rank, rank_all, usual_laws
from overhaul.fitting.sample import Sample, is_restoration
from overhaul.laws.spec import law_name
from overhaul.tables.text import folded, quoted
from overhaul.translation import tr

_LAWS = tuple(FITTED_LAWS)
_POSITIVE, _SIGNED, _LARGEST = ("shape", "scale", "shape2", "scale2", "sigma", "sd"), ("mu", "mean"), 1e100


@dataclass(frozen=True)
class Request:
    allowed: tuple[str, ...]
    fixed: dict[str, float]

    @classmethod
    def of(cls, law: str | None, fix: Mapping[str, float]) -> "Request":
        """A fixed parameter narrows the laws to those that have it."""
        laws: tuple[str, ...] = _LAWS if law is None else (law_name(law) or folded(law),)
        if law is not None and laws[0] not in _LAWS:
            message = tr("{law} is not a law that can be fitted.{hint}", law=quoted(law), hint=suggestion(law, _LAWS))
            raise InputError(
                Fault(tr("{message} They are {laws}.", message=message, laws=", ".join(_LAWS)), field="law")
            )
        laws = ("weibull3",) if laws == ("weibull",) and "location" in fix else laws
        if faults := [Fault(message, field="fix") for message in _objections(laws, fix)]:
            raise InputError(*faults)
        own = {name for name in fix if not is_restoration(name)}
        allowed = tuple(name for name in laws if own <= set(FITTED_LAWS[name]))
        if not allowed:
            raise InputError(Fault(tr("no law has all of {fix}.", fix=", ".join(fix)), field="fix"))
        return cls(allowed, {name: float(value) for name, value in fix.items()})

    def rank(self, sample: Sample, *, is_brief: bool) -> Ranking:
        is_history = not sample.failure_ends_life
        if self.allowed == _LAWS:
            return rank_all(sample, self.fixed, is_history=is_history, is_brief=is_brief)
        usual = [law for law in usual_laws(is_history) if law in self.allowed]
        return rank(
            sample, usual or [law for law in self.allowed if law not in IRREGULAR_LAWS] or self.allowed, self.fixed
        )


def _objections(laws: tuple[str, ...], fix: Mapping[str, float]) -> Iterator[str]:
    known = [*dict.fromkeys(name for law in laws for name in FITTED_LAWS[law]), "restoration"]
    for name, value in fix.items():
        if name not in known and not str(name).startswith("restoration ("):
            yield tr(
                "{name} is not one of {known}.{hint}",
                name=quoted(name),
                known=", ".join(known),
                hint=suggestion(str(name), known),
            )
        elif isinstance(value, bool) or not isinstance(value, Real) or not abs(value) < _LARGEST:
            yield tr("{name} cannot be {value}: it must be an ordinary number.", name=name, value=quoted(value))
        elif name in _POSITIVE and value <= 0:
            yield tr("{name} cannot be {value:g}: it must be above 0.", name=name, value=value)
        elif (is_restoration(name) and not 0 <= value <= 1) or (name == "share" and not 0 < value < 1):
            yield tr("{name} cannot be {value:g}: it must be from 0 to 1.", name=name, value=value)
        elif name not in _SIGNED and value < 0:
            yield tr("{name} cannot be {value:g}: it must be at least 0.", name=name, value=value)
