"""The law of each element of a problem that says `law = fit`."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from overhaul.errors import InputError, suggestion
from overhaul.fitting.catalogue import law_title, stated_name
from overhaul.fitting.doubts import doubts
from overhaul.fitting.estimate import Estimate
from overhaul.fitting.groups import Group, element_rows, group_of
from overhaul.fitting.ranking import Ranking, failures_in_words, parameters_in_words, rank, rank_all, usual_laws
from overhaul.fitting.sample import is_restoration
from overhaul.laws.spec import PARAMETERS
from overhaul.logs.records import Records
from overhaul.tables.durations import YEAR
from overhaul.tables.layout import warn
from overhaul.tables.text import folded, name_key, quoted
from overhaul.tables.typed import raise_faults
from overhaul.tables.units import Unit
from overhaul.translation import tr

_LEAST_FAILURES = 3
_DECISIVE_AIC = 10
_DAYS_IN = dict.fromkeys(("day", "days", "d", "день", "дні", "днів", "доба", "доби", "діб"), 1.0) | dict.fromkeys(
    ("year", "years", "рік", "роки", "років"), YEAR
)


class ElementFit(NamedTuple):
    fields: dict[str, Any]  # To lay over the element's row.
    summary: str


class _UnfitError(Exception):
    """No law that these records give is safe to plan with. The message says why."""


def fit_elements(
    records: Records,
    wanted: Mapping[str, Mapping[str, Any]],
    known: Sequence[str],
    *,
    unit: str = "",
    usage_per_year: float | None = None,
    is_flexible: bool = False,
) -> dict[str, ElementFit]:
    """`wanted` holds the rows of the elements to fit, `known` every element's name; the rest are the settings.

    `is_flexible` allows the laws that only format 2 can state.
    """
    if not records.element.names and len(wanted) > 1:
        raise InputError(records.table.fault(tr("a column 'element' is needed, since several elements say 'fit'.")))
    if records.is_dated:
        records = records.in_units_of(_days_in_unit(records, unit, usage_per_year))
    _warn_of_mismatches(records, known, unit)
    by_name = {name_key(name or next(iter(wanted), "")): rows for name, rows in element_rows(records).items()}
    found, faults = {}, []
    for name, row in wanted.items():
        try:
            if name_key(name) not in by_name:
                raise _UnfitError(tr("it has no records.{hint}", hint=suggestion(name, records.element.names)))
            fixed, on_failure = _fixed(row), row.get("on_failure") or "minimal"
            group = group_of(records, name, by_name[name_key(name)], fixed, on_failure)
            ranking = _ranking(group, fixed, is_flexible)
        except _UnfitError as error:
            faults.append(
                records.table.fault(tr("the law of {name} cannot be fitted: {error}", name=quoted(name), error=error))
            )
            continue
        for doubt in doubts(ranking):
            warn(records.table.fault(f"{quoted(name)}: {doubt}"))
        best = ranking.estimates[0]
        found[name] = ElementFit(_fields(group, best), _summary(group, ranking))
    raise_faults(faults)
    return found


def _fields(group: Group, best: Estimate) -> dict[str, Any]:
    """Of several kinds of planned repair, the element's own is taken to be the deepest."""
    fields = {"law": stated_name(best.law)} | {
        name: v for name, v in best.parameters.items() if not is_restoration(name)
    }
    if group.is_history and (restorations := group.restorations(best.parameters)):
        return fields | {"restoration": max(restorations.values())}
    return fields


def _days_in_unit(records: Records, unit: str, usage_per_year: float | None) -> float:
    if usage_per_year:
        return YEAR / usage_per_year
    if folded(unit) in _DAYS_IN:
        return _DAYS_IN[folded(unit)]
    message = tr("dates give ages in days. To turn them into the problem's usage, add the setting 'usage_per_year'.")
    raise InputError(records.table.fault(message, name="date"))


def _warn_of_mismatches(records: Records, known: Sequence[str], unit: str) -> None:
    keys = {name_key(name) for name in known}
    for name in [name for name in records.element.names if name_key(name) not in keys][:20]:
        message = tr(
            "{name} is not an element, so its records are not used.{hint}",
            name=quoted(name),
            hint=suggestion(name, known),
        )
        warn(records.table.fault(message, name="element"))
    if not records.is_dated and unit and records.unit and Unit.of(unit) != Unit.of(records.unit):
        message = tr(
            "these ages are in {unit}, but are taken to be in the problem's {problem_unit}.",
            unit=quoted(records.unit),
            problem_unit=quoted(unit),
        )
        warn(records.table.fault(message, name="age"))


def _ranking(group: Group, fixed: Mapping[str, float], is_flexible: bool) -> Ranking:
    """The plan needs the element's whole failure rate, so its modes are fitted together."""
    count = group.whole.failure_count
    laws = ("weibull",) if "shape" in fixed else usual_laws(group.is_history)
    is_open = is_flexible and "shape" not in fixed
    ranking = rank_all(group.whole, fixed, is_history=group.is_history) if is_open else rank(group.whole, laws, fixed)
    if 0 < count < _LEAST_FAILURES and "shape" not in fixed:
        raise _UnfitError(
            tr(
                "{failures} cannot show how it ages. State a law, or a Weibull 'shape' beside 'fit'.",
                failures=failures_in_words(count),
            )
        )
    if not ranking.estimates or all(len(found.likelihood.names) < 2 for found in ranking.estimates):
        raise _UnfitError(" ".join(ranking.refusals))
    if len(group.modes) > 1 and "shape" not in fixed and not _covers_modes(ranking.estimates[0], group, fixed):
        ranking = rank(group.whole, ("bathtub",), fixed)
        if not ranking.estimates or not _covers_modes(ranking.estimates[0], group, fixed):
            raise _UnfitError(
                tr(
                    "its modes age so differently that no one law describes them together. See `overhaul fit` for "
                    "each mode's law, and make each mode an element of its own."
                )
            )
    return ranking


def _fixed(row: Mapping[str, Any]) -> dict[str, float]:
    if stated := [name for name in PARAMETERS if name != "shape" and row.get(name) is not None]:
        raise _UnfitError(
            tr(
                "its row gives {stated} too. Beside 'fit', only a Weibull 'shape' may be given.",
                stated=", ".join(stated),
            )
        )
    fixed = {name: row[name] for name in ("shape", "restoration") if row.get(name) is not None}
    is_numeric = all(isinstance(value, int | float) for value in fixed.values())
    if not (is_numeric and fixed.get("shape", 1) > 0 and 0 <= fixed.get("restoration", 0) <= 1):
        raise _UnfitError(tr("its 'shape' must be a number above 0, and its 'restoration' one from 0 to 1."))
    return fixed


def _covers_modes(single: Estimate, group: Group, fixed: Mapping[str, float]) -> bool:
    """Whether one law explains the failures about as well as the sum of the modes' own best laws."""
    rankings = [rank(sample, usual_laws(group.is_history), fixed) for sample in group.modes.values()]
    parts = [ranking.estimates[0] for ranking in rankings if ranking.estimates]
    log_likelihood = group.whole.log_likelihood(*(part.cause for part in parts))
    aic = 2 * sum(len(part.likelihood.axes) for part in parts) - 2 * log_likelihood
    return len(parts) == len(rankings) and single.aic <= aic + _DECISIVE_AIC


def _summary(group: Group, ranking: Ranking) -> str:
    best, count = ranking.estimates[0], len(ranking.estimates)
    held = [name for name in best.likelihood.names if name not in best.likelihood.axes]
    return (
        tr(
            "{law} law with {parameters}, fitted to {failures}",
            law=law_title(best.law),
            parameters=parameters_in_words(best),
            failures=failures_in_words(group.whole.failure_count),
        )
        + (tr(" in {count} modes", count=len(group.modes)) if len(group.modes) > 1 else "")
        + (tr(", with {held} as given", held=tr(" and ").join(held)) if held else "")
        + (tr("; the best of {count} laws by AIC.", count=count) if count > 1 else ".")
        + "".join(f" {note[0].upper()}{note[1:]}" for note in group.notes)
    )
