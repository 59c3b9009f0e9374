"""A problem from a log, or an existing problem moved to the log's last day."""

import os
import warnings
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from datetime import date
from functools import partial
from pathlib import Path
from typing import Any

from overhaul.errors import InputWarning
from overhaul.files import PathLike
from overhaul.fitting.groups import element_rows, group_of, groups, understanding
from overhaul.importing.basis import NOT_IN_A_LOG, Basis
from overhaul.importing.elements import imported_element
from overhaul.importing.fleet import Fleet
from overhaul.importing.imported import Imported
from overhaul.importing.jobs import Jobs
from overhaul.importing.moved_history import logged_element
from overhaul.importing.moving import changes_for
from overhaul.importing.new_problem import problem_data
from overhaul.importing.own_files import edited_files
from overhaul.loading.load import load
from overhaul.logs.options import LogOptions, log_options
from overhaul.logs.reading import read_records
from overhaul.logs.records import Records
from overhaul.problems.files.as_tables import problem_document
from overhaul.problems.schema import Problem
from overhaul.tables.validation import validate
from overhaul.translation import in_problems_language, tr


@in_problems_language
def import_log(
    log: Any,
    *,
    unit: str | None = None,
    into: Problem | PathLike | Mapping[str, Any] | None = None,
    column: Mapping[str, str | Sequence[str]] | None = None,
    event: Mapping[str, str] | None = None,
    since: date | str | None = None,
    until: date | str | None = None,
    ages: str | None = None,
    on_failure: str | None = None,
    meter_change: Iterable[str] | None = None,
    encoding: str | None = None,
    decimal: str | None = None,
    dates: str | None = None,
) -> Imported:
    """Make a problem from a maintenance log. Nothing is written until the result's `save` is called.

    Args:
        log: A path, a list of rows or a DataFrame.
        unit: The one machine to plan for. The laws still come from all.
        into: An existing problem to move to the log's last day. Its ages, history, start and past bookings change.
        column: As for `fit`.
        event: As for `fit`.
        since: As for `fit`.
        until: As for `fit`. It is also the problem's start.
        ages: As for `fit`.
        on_failure: As for `fit`. With `into`, each element's own `on_failure` holds.
        meter_change: As for `fit`.
        encoding: Of a text file, such as "cp1251"; by default, it is detected.
        decimal: "point" or "comma", for numbers that can be read either way.
        dates: "day-first" or "month-first", for dates that can be read either way.
    """
    options = log_options(
        column=column, event=event, since=since, until=until, ages=ages, on_failure=on_failure,
        meter_change=meter_change, encoding=encoding, decimal=decimal, dates=dates,
    )  # fmt: skip
    if into is None:
        options = replace(options, needs_costs=True, needs_dates=True)
        return _new(read_records(log, options), options, unit)
    problem = into if isinstance(into, Problem) else load(into, encoding=encoding, decimal=decimal, dates=dates)
    renews = all(element.on_failure == "renewal" for element in problem.elements)
    options = replace(options, needs_dates=True, on_failure=options.on_failure or ("renewal" if renews else None))
    return _moved(problem, into, read_records(log, options), options, unit)


def _new(log: Records, options: LogOptions, unit: str | None) -> Imported:
    jobs, basis, fleet = Jobs(log), Basis(), Fleet.of(log, options)
    if fleet and unit is not None:
        fleet.find(unit)  # Refuse a wrong name before the long part.
    found = groups(log)
    sentences = understanding(log, found)
    basis.rows += [(tr("The log"), "", sentence) for sentence in understanding(log, found, by_element=False)]
    elements = [
        imported_element(log, jobs, group, rows, basis)
        for group, rows in zip(found, element_rows(log).values(), strict=True)
    ]
    problem = validate(Problem, problem_data(log, jobs, elements, fleet, unit, basis))
    sentences.append(
        tr(
            "The problem has elements: {count:,}; machines: {units_count:,}; earlier repairs: {history_count:,}; "
            "levels of today's practice: {current_count:,}.",
            count=len(problem.elements),
            units_count=len(problem.units) or 1,
            history_count=len(problem.history),
            current_count=len(problem.current),
        )
    )
    sentences.append(
        tr(
            "The log could not tell these, so add the ones that you need: {not_in_a_log}.",
            not_in_a_log=", ".join(NOT_IN_A_LOG),
        )
    )
    return Imported(problem, sentences, basis.table())


def _moved(problem: Problem, source: Any, log: Records, options: LogOptions, unit: str | None) -> Imported:
    found, basis = [], Basis()
    for name, rows in element_rows(log).items():
        element = logged_element(problem, name)
        # No law is fitted. With no kind taken to renew, every repair that may matter to the problem is kept.
        found.append(group_of(log, name, rows, {"restoration": 0.5}, element.on_failure if element else "minimal"))
    changes = changes_for(problem, Fleet.of(log, options), found, unit, basis)
    with warnings.catch_warnings(action="ignore", category=InputWarning):  # They were given when it was first loaded.
        moved = load(changes.made_in(problem_document(problem)))
    sentences = [
        *understanding(log, found, by_element=False),
        *(f"{figure}: {text}" for about, figure, text in basis.rows if not about),
    ]
    sentences.append(tr("Each machine's age is now that on this day. Laws, costs and all else stay as they were."))
    path = Path(source) if isinstance(source, str | os.PathLike) else None
    return Imported(moved, sentences, basis.table(), partial(edited_files, path, changes, moved, options.reading))
