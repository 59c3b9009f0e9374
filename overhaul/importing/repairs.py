"""An element's repairs and their costs. A failure costs the element's own repair, plus what the failure adds."""

from typing import Any, NamedTuple

from overhaul.arrays import Ints
from overhaul.importing.basis import Basis, rounded
from overhaul.importing.jobs import Jobs, Mean
from overhaul.logs.events import FAILURE
from overhaul.logs.labels import BLANK
from overhaul.logs.records import Records
from overhaul.tables.numbers import readable
from overhaul.tables.text import quoted
from overhaul.translation import tr

_FIGURES = ("cost", "hours")
_SLACK = 1.1  # Means this close are as good as equal.


class ElementRepairs(NamedTuple):
    fields: dict[str, Any]  # For the element's row.
    others: list[dict[str, Any]]  # For the table `repairs`.
    names: dict[int, str]  # The repair that each kind became.
    shared: set[int]  # The kinds that are logged for the whole machine, with one cost for all its elements.


def problem_name(text: str) -> str:
    """In a problem, | divides names and * stands for all."""
    return "(*)" if text == "*" else text.replace("|", "/")


def repair_name(element: str, kind: str) -> str:
    return problem_name(f"{element}: {kind or 'planned'}")


def element_repairs(
    log: Records, jobs: Jobs, name: str, rows: Ints, restorations: dict[int, float], basis: Basis
) -> ElementRepairs:
    is_own = (log.element.codes[rows] != BLANK) | (not log.element.names)
    failure = jobs.mean(rows[log.event[rows] == FAILURE])
    means = {kind: jobs.mean(rows[is_own & (log.kind.codes[rows] == kind)]) for kind in restorations}
    own = _own_kind(log, restorations, means, failure)
    names = {kind: name if kind == own else repair_name(name, log.kind.names[kind]) for kind in restorations}
    others = [
        {"name": names[kind], "element": name, "restoration": round(restorations[kind], 4)} | _stated(means[kind])
        for kind in restorations
        if kind != own
    ]
    for kind, mean in means.items():
        if mean.jobs:
            basis.add(names[kind], "cost, hours", _planned_basis(log.kind.names[kind], mean))
    fields: dict[str, Any] = {"on_failure": log.on_failure}
    if own is not None:
        fields |= {"restoration": round(restorations[own], 4)} | _stated(means[own])
        fields |= _added_by_failure(name, means[own], failure, basis)
    elif restorations and log.on_failure == "minimal":
        fields |= {"restoration": 0} | _stated(failure)
        text = tr(
            "Its own row is the mending of a failure, which restores nothing. Its planned repairs are in repairs."
        )
        basis.add(
            name, "cost, hours", tr("The mean of its failures ({jobs:,} in all). {text}", jobs=failure.jobs, text=text)
        )
    else:
        fields |= _stated(failure)
        text = tr(
            "The log has no planned renewal of it, so as a fallback one is taken to cost as much as a failure. Put "
            "the true figures in cost and hours, and the rest in failure_cost and failure_hours."
        )
        basis.warn(name, "cost, hours", text)
    return ElementRepairs(fields, others, names, {kind for kind, mean in means.items() if not mean.jobs})


def _own_kind(log: Records, restorations: dict[int, float], means: dict[int, Mean], failure: Mean) -> int | None:
    """The deepest kind that a failure's figures can include. A failure cannot add less than nothing."""
    kinds = sorted((kind for kind in reversed(restorations) if means[kind].jobs), key=lambda kind: -restorations[kind])
    if log.on_failure == "renewal":
        return next((kind for kind in reversed(kinds) if restorations[kind] == 1), None)
    for kind in kinds:
        pairs = zip(means[kind][:2], failure[:2], strict=True)
        if all(planned is None or whole is None or planned <= _SLACK * whole for planned, whole in pairs):
            return kind
    return None


def _stated(mean: Mean) -> dict[str, float]:
    return {figure: value for figure in _FIGURES if (value := getattr(mean, figure)) is not None}


def _planned_basis(kind: str, mean: Mean) -> str:
    text = tr(
        "The mean of the log's repairs of the kind {kind} ({jobs:,} in all).",
        kind=quoted(kind or "planned"),
        jobs=mean.jobs,
    )
    return text if _stated(mean) else tr("The log gives no cost or hours for these repairs.")


def _added_by_failure(name: str, planned: Mean, failure: Mean, basis: Basis) -> dict[str, float]:
    fields = {}
    for figure in _FIGURES:
        own, whole, column = getattr(planned, figure), getattr(failure, figure), f"failure_{figure}"
        if whole is None and own is not None:
            basis.warn(
                name,
                column,
                tr(
                    "No failure of it gives a figure for {figure}, so {column} is 0. Fill it in.",
                    figure=figure,
                    column=column,
                ),
            )
        elif whole is not None and own is None:
            fields[figure] = whole
            basis.warn(
                name,
                figure,
                tr("No planned repair of it gives a figure for {figure}, so a failure's is taken.", figure=figure),
            )
        elif whole is not None:
            fields[column] = rounded(max(whole - own, 0))
            text = tr(
                "The mean of {jobs:,} failures, {whole}, less the repair's {own}.",
                jobs=failure.jobs,
                whole=readable(whole),
                own=readable(own),
            )
            if whole * _SLACK < own:
                basis.warn(
                    name,
                    column,
                    tr(
                        "{text} That is below 0, so {column} is 0, and failures seem too dear.",
                        text=text,
                        column=column,
                    ),
                )
            else:
                basis.add(name, column, text)
    return fields
