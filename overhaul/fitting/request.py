"""Which laws a user asks for, and which parameters are to be held fixed."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from numbers import Real

from overhaul.errors import Fault, InputError, suggestion
from overhaul.fitting.ranking import HISTORY_LAWS, LIFE_LAWS, usual_laws
from overhaul.laws.spec import LAWS, law_name
from overhaul.tables.text import quoted

_LAWS = tuple(dict.fromkeys(LIFE_LAWS + HISTORY_LAWS))
_POSITIVE, _SIGNED, _LARGEST = ("shape", "scale", "sigma", "sd"), ("mu", "mean"), 1e100


@dataclass(frozen=True)
class Request:
    allowed: tuple[str, ...]
    fixed: dict[str, float]

    @classmethod
    def of(cls, law: str | None, fix: Mapping[str, float]) -> "Request":
        """A fixed parameter narrows the laws to those that have it."""
        laws = _LAWS if law is None else (law_name(law) or law,)
        if law is not None and laws[0] not in _LAWS:
            message = f"{quoted(law)} is not a law that can be fitted.{suggestion(law, _LAWS)}"
            raise InputError(Fault(f"{message} They are {', '.join(_LAWS)}.", field="law"))
        if faults := [Fault(message, field="fix") for message in _objections(laws, fix)]:
            raise InputError(*faults)
        allowed = tuple(name for name in laws if set(fix) <= {*LAWS[name].parameters, "restoration"})
        if not allowed:
            raise InputError(Fault(f"no law has all of {', '.join(fix)}.", field="fix"))
        return cls(allowed, {name: float(value) for name, value in fix.items()})

    def laws(self, is_history: bool) -> tuple[str, ...]:
        return tuple(law for law in usual_laws(is_history) if law in self.allowed) or self.allowed


def _objections(laws: tuple[str, ...], fix: Mapping[str, float]) -> Iterator[str]:
    known = [*dict.fromkeys(name for law in laws for name in LAWS[law].parameters), "restoration"]
    for name, value in fix.items():
        if name not in known:
            yield f"{quoted(name)} is not one of {', '.join(known)}.{suggestion(str(name), known)}"
        elif isinstance(value, bool) or not isinstance(value, Real) or not abs(value) < _LARGEST:
            yield f"{name} cannot be {quoted(value)}: it must be an ordinary number."
        elif name in _POSITIVE and value <= 0:
            yield f"{name} cannot be {value:g}: it must be above 0."
        elif name == "restoration" and not 0 <= value <= 1:
            yield f"{name} cannot be {value:g}: it must be from 0 to 1."
        elif name not in _SIGNED and value < 0:
            yield f"{name} cannot be {value:g}: it must be at least 0."
