"""What quantities and limits are called, with their units, in every output for people."""

import re
from collections.abc import Iterable, Sequence

from overhaul.problems.checks.wording import moment_text, usage_number
from overhaul.problems.files.as_tables import resource_column
from overhaul.problems.model import OBJECTIVES, Breach
from overhaul.problems.model.limits.base import limit_name
from overhaul.problems.schema import Problem, Settings
from overhaul.tables.numbers import DIGITS, readable, with_unit
from overhaul.translation import tr, tr_in, translatable, trn

MEASURES = (*OBJECTIVES, "peak_rate", "failures")  # The numbers of an `Evaluation`.
COMPARED = (*MEASURES, "wear_left")  # A plan is called no worse than today's practice only if none is higher.
_NAMES = {
    "money": translatable("money"),
    "time": translatable("time"),
    "eco": translatable("eco"),
    "peak_rate": translatable("peak failure rate"),
    "failures": translatable("expected failures"),
    "wear_left": translatable("wear left"),
}
PLAN_NAMES = {
    "recommended": translatable("Recommended"),
    "cheapest": translatable("Cheapest"),
    "quickest": translatable("Quickest"),
    "greenest": translatable("Greenest"),
    "balanced": translatable("Balanced"),
}
# The columns that `column_name` knows. A work plan is read back by the translations of these keys.
HEADED = (
    *COMPARED,
    *("schedule", "unit", "visit", "visits", "at", "interval", "date", "printed_date", "last_day", "age", "odometer"),
    *("level", "every", "scope", "elements", "hours", "person_hours", "operation", "times", "crew", "materials"),
    *("resource", "volume", "counted_in", "planned_money", "failure_money", "damaged", "availability"),
    *("broken_limits", "objective", "best", "bound", "gap_percent", "note", "old_at", "new_at"),
)
LIMITED = {"max_failure_rate": "peak_rate", "max_money": "money", "max_time": "time", "max_eco": "eco"}
_HEADINGS = {
    "person_hours": "Person-hours",
    "gap_percent": "Gap (%)",
    "damaged": "Dependents damaged",
    "old_at": "Was at",
    "new_at": "Now at",
}
_PLURAL = re.compile(r"\b(minute|hour|day|week|month|year|mile|kilometre|kilometer|cycle|start|tonne)s$", re.IGNORECASE)
_MULTIPLE = re.compile(r"\d|hundred|thousand|million|\bk\b|\bths\b", re.IGNORECASE)
_USAGES = ("at", "interval", "every", "age", "odometer", "old_at", "new_at")
_AT_ONE_VISIT = {
    "closed": translatable("closed (the visit at {at} is in a closed span)"),
    "booked": translatable("booked (the repairs booked at {at} are not all done)"),
}
_AGAINST = {"handover": translatable("handover (a failure rate of {value} at its end, against {allowed})")}


def title(problem: Problem) -> str:
    return problem.name or tr("Maintenance plan")


def horizon_text(problem: Problem) -> str:
    """What follows "over": a usage, or for a fleet its days."""
    settings = problem.settings
    return days_text(settings.days or 0) if problem.units else amount(settings, "at", settings.horizon)


def days_text(days: float) -> str:
    return trn("{days} day", "{days} days", round(days), days=usage_number(days))


def figure_name(key: str) -> str:
    """One of `COMPARED`, within a sentence."""
    return tr(_NAMES[key])


def stated(problem: Problem, keys: Iterable[str]) -> list[str]:
    """Without those columns that could hold only 0, since the problem gives no figure for them."""
    tasks, elements = (*problem.all_repairs, *problem.operations), problem.elements
    given = {
        "time": any(task.hours for task in tasks) or any(element.failure_hours for element in elements),
        "eco": any(task.eco for task in tasks)
        or any(element.failure_eco for element in elements)
        or any(resource.price for resource in problem.resources),
        "damaged": bool(problem.dependencies),
    }
    given |= dict.fromkeys(("hours", "person_hours", "availability"), given["time"])
    return [key for key in keys if given.get(_quantity(key), True)]


def _quantity(key: str) -> str:
    return key.removesuffix("_saved").removesuffix("_standard_error")


def unit(settings: Settings, quantity: str) -> str:
    """Nothing for a count, for eco, and where the problem names no unit."""
    if quantity in _USAGES:
        return settings.unit
    if quantity in ("money", "materials", "planned_money", "failure_money", "wear_left"):
        return settings.currency
    if quantity == "time":
        return tr("person-h") if settings.time_measure == "labour" else tr("h")
    return per(settings.unit) if quantity == "peak_rate" and settings.unit else ""


def per(usage_unit: str) -> str:
    """A rate's unit: "per hour" for hours, but "per thousand hours"."""
    return tr("per {unit}", unit=usage_unit if _MULTIPLE.search(usage_unit) else _PLURAL.sub(r"\1", usage_unit))


def money_per_usage(settings: Settings) -> str:
    return " ".join([settings.currency, per(settings.unit) if settings.unit else tr("per unit of usage")]).strip()


def column_name(key: str) -> str:
    if key.endswith("_saved"):
        return tr("{figure} saved", figure=column_name(_quantity(key)))
    if key.endswith("_standard_error"):
        return tr("{figure} standard error", figure=column_name(_quantity(key)))
    if (translated := tr_in("heading", key)) != key:
        return translated
    return _HEADINGS.get(key) or key.replace("_", " ").capitalize()


def heading(settings: Settings, key: str, name: str = "") -> str:
    """A column's or an axis's title: "Money (UAH)" for `money`. With a `name`, the key gives only the unit."""
    label = unit(settings, _quantity(key))
    return " ".join(filter(None, [name or column_name(key), label and f"({label})"]))


def column_headings(problem: Problem, keys: Sequence[str]) -> list[str]:
    """As `heading`, and a resource's column has the resource's own name and unit."""
    own = {resource_column(row.name): f"{row.name} ({row.unit})" if row.unit else row.name for row in problem.resources}
    return [own.get(key) or heading(problem.settings, key) for key in keys]


def amount(settings: Settings, quantity: str, value: float, *, digits: int = DIGITS) -> str:
    """A value with its unit: "3,764 UAH"."""
    number = usage_number(value, digits + 1) if quantity in _USAGES else readable(value, digits=digits)
    return with_unit(number, unit(settings, quantity))


def percent(value: float) -> str:
    return f"{readable(value, digits=2)} %"


def visits_text(count: int) -> str:
    return trn("{count:,} visit", "{count:,} visits", count) if count else tr("no visits")


def listed(items: Sequence[str], most: int = 6, *, either: bool = False) -> str:
    """Items as a phrase: "a, b and c", or "a, b and 7 more"."""
    if len(items) > most:
        items = [*items[: most - 1], tr("{count:,} more", count=len(items) - most + 1)]
    return (tr(" or ") if either else tr(" and ")).join(filter(None, [", ".join(items[:-1]), *items[-1:]]))


def breach_text(settings: Settings, breach: Breach) -> str:
    """The limit, and both figures with as many digits as it takes to tell them apart."""
    if breach.limit in _AT_ONE_VISIT and breach.at is not None:
        return tr(_AT_ONE_VISIT[breach.limit], at=moment_text(settings, breach.at))
    digits = DIGITS
    while digits < 12 and readable(breach.value, digits=digits) == readable(breach.allowed, digits=digits):
        digits += 1
    value = amount(settings, breach.quantity, breach.value, digits=digits)
    wording = _AGAINST.get(breach.limit, translatable("{limit} ({value} against {allowed})"))
    return tr(wording, limit=limit_name(breach.limit), value=value, allowed=usage_number(breach.allowed, digits + 1))


def breaches_text(settings: Settings, breaches: Iterable[Breach]) -> str:
    """Each limit once, so that many visits in a closed span do not hide the others."""
    by_limit: dict[str, list[Breach]] = {}
    for breach in breaches:
        by_limit.setdefault(breach.limit, []).append(breach)
    return listed(
        [
            trn(
                "{first} and at {count:,} more visit",
                "{first} and at {count:,} more visits",
                len(more),
                first=breach_text(settings, first),
            )
            if more
            else breach_text(settings, first)
            for first, *more in by_limit.values()
        ]
    )
