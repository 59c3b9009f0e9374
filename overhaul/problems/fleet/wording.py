"""A fleet's breaches in words."""

from overhaul.problems.fleet.limits import FleetBreach
from overhaul.problems.model.limits.base import limit_name
from overhaul.problems.schema import Settings
from overhaul.tables.numbers import DIGITS, readable, with_unit
from overhaul.tables.text import some_names
from overhaul.translation import tr, translatable

_NAMES_TOLD = 6
_SENTENCES = {
    "bays": translatable(
        "From {first} to {last}, up to {value} units are in the depot, but bays is {allowed}: {units}."
    ),
    "min_in_service": translatable(
        "From {first} to {last}, the units in service fall to {value}, but min_in_service is {allowed}. In the depot "
        "then: {units}."
    ),
    "monthly_labour": translatable(
        "The visits that start from {first} to {last} take {value} person-hours, but monthly_labour is {allowed}: "
        "{units}."
    ),
    "yearly_budget": translatable(
        "The visits that start from {first} to {last} cost {value}, but yearly_budget is {allowed}."
    ),
    "overlap": translatable("From {first} to {last}, the visits of {units} overlap."),
    "closed": translatable("The visit of {units} on {first} is in a closed span."),
    "booked": translatable("The repairs booked for {units} on {first} are not all done."),
}
_OWN = translatable("{units} breaks {limit}, with {value} against {allowed}.")
_BUDGET = translatable("The fleet breaks {limit}, with {value} against {allowed}.")


def breach_sentence(settings: Settings, found: FleetBreach) -> str:
    breach, (first, last), digits = found.breach, found.days or (None, None), DIGITS
    while digits < 12 and readable(breach.value, digits=digits) == readable(breach.allowed, digits=digits):
        digits += 1
    label = {"money": settings.currency, "interval": settings.unit}.get(breach.quantity, "")
    value, allowed = (with_unit(readable(each, digits=digits), label) for each in (breach.value, breach.allowed))
    wording = _SENTENCES.get(breach.limit, _OWN if found.is_own else _BUDGET)
    units = some_units(found.units)
    return tr(
        wording, limit=limit_name(breach.limit), value=value, allowed=allowed, first=first, last=last, units=units
    )


def some_units(names: tuple[str, ...], most: int = _NAMES_TOLD) -> str:
    return some_names(names, most)
