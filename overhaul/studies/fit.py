"""Failure laws from failure records: every suitable law for each element and mode, ranked."""

import warnings
from collections.abc import Iterator, Mapping, Sequence
from itertools import groupby
from operator import itemgetter
from typing import Any, NamedTuple

from overhaul.errors import InputError, InputWarning
from overhaul.fitting.estimate import Estimate
from overhaul.fitting.groups import Group, groups, label
from overhaul.fitting.intervals import intervals
from overhaul.fitting.ranking import Ranking, doubts, failures_in_words, law_title, parameters_in_words, rank
from overhaul.fitting.records import Records, read_records
from overhaul.fitting.request import Request
from overhaul.studies.answer import Answer
from overhaul.tables.numbers import readable
from overhaul.tables.options import ReadOptions
from overhaul.tables.table import Cell, Table

_CLOSE_AIC = 2


class _Case(NamedTuple):
    """One element in one mode."""

    group: Group
    mode: str | None
    ranking: Ranking

    @property
    def label(self) -> str:
        return label(self.group.element, self.mode)

    def about(self, text: str) -> str:
        return f"{self.label}: {text}" if self.label else text[0].upper() + text[1:]


def fit(
    records: Any,
    *,
    law: str | None = None,
    fix: Mapping[str, float] | None = None,
    encoding: str | None = None,
    decimal: str | None = None,
    dates: str | None = None,
) -> Answer:
    """Fit failure laws to records by maximum likelihood.

    The answer's `values` are a list of fits, the best first within each element and mode. A law with no estimate is
    left out, with an `InputWarning`.

    Args:
        records: A path, a list of rows or a DataFrame.
        law: The only law to try; by default, all that suit the records.
        fix: Parameters to hold at given values, such as `{"shape": 2}`.
        encoding: Of a text file, such as "cp1251"; by default, it is detected.
        decimal: "point" or "comma", for numbers that can be read either way.
        dates: "day-first" or "month-first", for dates that can be read either way.
    """
    request = Request.of(law, fix or {})
    log = read_records(records, ReadOptions(encoding, decimal, dates))
    found = groups(log)
    if "restoration" in request.fixed and not any(group.whole.has_repairs for group in found):
        raise InputError(log.table.fault("restoration is fixed, but no usage follows a planned repair in the records."))
    cases = [
        _Case(group, mode, rank(sample, request.laws(group.is_history), request.fixed))
        for group in found
        for mode, sample in group.modes.items()
    ]
    if not any(case.ranking.estimates for case in cases):
        raise InputError(*(log.table.fault(case.about(why)) for case in cases for why in case.ranking.refusals))
    return _answer(log, cases)


def _answer(log: Records, cases: Sequence[_Case]) -> Answer:
    sentences, values = [], []
    for case in cases:
        cautions = [*(doubts(case.ranking) if case.ranking.estimates else ()), *case.ranking.refusals]
        for caution in cautions:
            warnings.warn(case.about(caution), InputWarning, stacklevel=3)
        sentences.append(case.about(_verdict(case, cautions) if case.ranking.estimates else " ".join(cautions)))
        values += [_value(case, found, cautions) for found in case.ranking.estimates]
    if log.unit:
        sentences.append(f"Ages are in {log.unit}.")

    def figures() -> list[Any]:
        from overhaul.studies.fit_figures import fit_figures

        return [
            figure
            for case in cases
            for figure in fit_figures(case.ranking, case.label, log.unit, is_history=case.group.is_history)
        ]

    tables, details = [_ranking_table(values), _parameter_table(values)], [_best_table(values)]
    return Answer("fit", "Failure laws fitted to the records", sentences, values, tables, figures, details)


def _verdict(case: _Case, cautions: Sequence[str]) -> str:
    best, *others = case.ranking.estimates
    verdict = (
        f"from {failures_in_words(case.ranking.sample.failure_count)}, the {'best' if others else 'fitted'} law is "
        f"{law_title(best.law)}, with {parameters_in_words(best)}. "
        f"{'By this mode alone, the' if len(case.group.modes) > 1 else 'The'} mean "
        f"{'age at first failure' if case.group.is_history else 'life'} is "
        f"{readable(best.cause[0].mean_life())}."
    )
    close = [law_title(found.law) for found in others if found.aic - best.aic < _CLOSE_AIC]
    if close:
        verdict += f" About as good: {', '.join(close)}."
    if cautions:  # Each has a headline before its colon.
        verdict += f" Note: {'; '.join(caution.partition(':')[0] for caution in cautions)}."
    return verdict


def _value(case: _Case, found: Estimate, cautions: list[str]) -> dict[str, Any]:
    return {
        "element": case.group.element,
        "mode": case.mode,
        "law": found.law,
        "parameters": found.parameters,
        "intervals": {name: list(limits) for name, limits in intervals(found).items()},
        "log_likelihood": found.log_likelihood,
        "aic": found.aic,
        "delta_aic": found.aic - case.ranking.estimates[0].aic,
        "failures": case.ranking.sample.failure_count,
        "warnings": cautions,
    }


def _naming_columns(values: Sequence[Mapping[str, Any]]) -> list[str]:
    return [key for key in ("element", "mode", "law") if any(value[key] for value in values)]


def _ranking_table(values: Sequence[Mapping[str, Any]]) -> Table:
    names = _naming_columns(values)
    rows = [
        [*(value[key] for key in names), *(round(value[key], 2) for key in ("log_likelihood", "aic", "delta_aic"))]
        for value in values
    ]
    return Table("Ranking", [*map(str.title, names), "Log-likelihood", "AIC", "AIC above the best"], rows)


def _parameter_table(values: Sequence[Mapping[str, Any]]) -> Table:
    names = _naming_columns(values)
    rows = [[*(value[key] for key in names), *row] for value in values for row in _parameter_rows(value)]
    return Table("Parameters", [*map(str.title, names), "Parameter", "Estimate", "95 % from", "95 % to"], rows)


def _parameter_rows(value: Mapping[str, Any]) -> Iterator[list[Cell]]:
    for name, estimate in value["parameters"].items():
        limits = value["intervals"].get(name, ("fixed", "fixed"))
        yield [name, estimate, *("none found" if limit is None else limit for limit in limits)]


def _best_table(values: Sequence[Mapping[str, Any]]) -> Table:
    """In the columns of a problem's `elements`, ready to paste there."""
    best = [next(fits) for _, fits in groupby(values, itemgetter("element", "mode"))]
    names = _naming_columns(values)
    parameters = list(dict.fromkeys(name for value in best for name in value["parameters"]))
    rows = [[*(value[key] for key in names), *map(value["parameters"].get, parameters)] for value in best]
    return Table("Best laws", [*names, *parameters], rows)
