"""Failure laws from a log: every suitable law for each element and mode, ranked."""

import warnings
from collections.abc import Iterable, Mapping, Sequence
from datetime import date
from typing import Any

from overhaul.errors import Fault, InputError, InputWarning
from overhaul.fitting.groups import Group, groups, understanding
from overhaul.fitting.request import Request
from overhaul.fitting.sample import is_restoration
from overhaul.logs.options import log_options
from overhaul.logs.reading import read_records
from overhaul.logs.records import Records
from overhaul.studies.answer import Answer
from overhaul.studies.fit_cases import Case, fitted_case
from overhaul.studies.fit_tables import best_table, parameter_table, ranking_table
from overhaul.tables.text import quoted
from overhaul.translation import tr


def fit(
    records: Any,
    *,
    law: str | None = None,
    fix: Mapping[str, float] | None = None,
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
) -> Answer:
    """Fit failure laws to a log by maximum likelihood.

    The answer's first `sentences` say how the log was understood. Its `values` are a list of fits, the best first
    within each element and mode. A law with no estimate is left out, with an `InputWarning`.

    Args:
        records: A path, a list of rows or a DataFrame.
        law: The only law to try; by default, all that suit the records.
        fix: Parameters to hold at given values, such as `{"shape": 2}`.
        column: The heading that has each role, such as `{"asset": "Equipment"}`. "" says that none has.
        event: What words mean: "failure", "repair", "running" or "ignore". The word "*" stands for all unknown ones.
        since: When observation began: a date, "new", or "first-row" for each asset's own first row.
        until: The date on which observation ended.
        ages: "since-new" or "between-failures": what the column of usage counts.
        on_failure: "minimal" if a failed element is patched, which is the default; "renewal" if it is replaced.
        meter_change: Changed meters, each as "ASSET=USAGE" or "ASSET@DATE=USAGE". USAGE is added to later readings.
        encoding: Of a text file, such as "cp1251"; by default, it is detected.
        decimal: "point" or "comma", for numbers that can be read either way.
        dates: "day-first" or "month-first", for dates that can be read either way.
    """
    request = Request.of(law, fix or {})
    options = log_options(
        column=column, event=event, since=since, until=until, ages=ages, on_failure=on_failure,
        meter_change=meter_change, encoding=encoding, decimal=decimal, dates=dates,
    )  # fmt: skip
    log = read_records(records, options)
    found = groups(log, request.fixed)
    _check_restorations(log, found, request)
    cases = [fitted_case(log, group, mode, request) for group in found for mode in group.modes]
    if not any(case.values for case in cases):
        raise InputError(*(log.table.fault(case.about(why)) for case in cases for why in case.cautions))
    return _answer(log, found, cases)


def _check_restorations(log: Records, found: Sequence[Group], request: Request) -> None:
    repaired = [group for group in found if group.whole.has_repairs or group.model.renewing]
    known = [
        "restoration",
        *(f"restoration ({kind or 'planned'})" for kind in log.kind.names if len(log.kind.names) > 1),
    ]
    for name in filter(is_restoration, request.fixed):
        if not repaired and not (log.on_failure == "renewal" and log.kind.names):
            raise InputError(
                log.table.fault(tr("restoration is fixed, but no usage follows a planned repair in the records."))
            )
        if name not in known:
            raise InputError(
                Fault(tr("{name} is not one of {known}.", name=quoted(name), known=", ".join(known)), field="fix")
            )
        if log.on_failure == "renewal" and 0 < request.fixed[name] < 1:
            raise InputError(Fault(tr("where a failure renews, a restoration must be 0 or 1."), field="fix"))


def _answer(log: Records, found: Sequence[Group], cases: Sequence[Case]) -> Answer:
    for case in cases:
        for caution in case.cautions:
            warnings.warn(case.about(caution), InputWarning, stacklevel=3)

    def figures() -> list[Any]:
        from overhaul.studies.fit_figures import fit_figures

        return [
            figure
            for case in cases
            for figure in fit_figures(case.ranking, case.label, log.unit, is_history=case.group.is_history)
        ]

    premises, values = understanding(log, found), [value for case in cases for value in case.values]
    sentences = [*premises, *(case.about(case.verdict) for case in cases)]
    tables, details = [ranking_table(values), parameter_table(values)], [best_table(values)]
    return Answer(
        "fit", tr("Failure laws fitted to the records"), sentences, values, tables, figures, details, premises
    )
