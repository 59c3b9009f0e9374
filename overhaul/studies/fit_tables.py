"""The tables of fitted laws, from the values that `fit` returns."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import groupby
from operator import itemgetter
from typing import Any

from overhaul.tables.table import Cell, Table
from overhaul.translation import tr, translatable

_HEADINGS = {"element": translatable("Element"), "mode": translatable("Mode"), "law": translatable("Law")}


def _naming_columns(values: Sequence[Mapping[str, Any]]) -> list[str]:
    return [key for key in ("element", "mode", "law") if any(value[key] for value in values)]


def _names(value: Mapping[str, Any], columns: Sequence[str]) -> list[Cell]:
    located = {"law": tr("weibull with location")} if "location" in value["parameters"] else {}
    return [located.get(key, value[key]) for key in columns]


def ranking_table(values: Sequence[Mapping[str, Any]]) -> Table:
    names = _naming_columns(values)
    rows = [
        [*_names(value, names), *(round(value[key], 2) for key in ("log_likelihood", "aic", "delta_aic"))]
        for value in values
    ]
    return Table(
        tr("Ranking"),
        [*(tr(_HEADINGS[name]) for name in names), tr("Log-likelihood"), "AIC", tr("AIC above the best")],
        rows,
    )


def parameter_table(values: Sequence[Mapping[str, Any]]) -> Table:
    names = _naming_columns(values)
    rows = [[*_names(value, names), *row] for value in values for row in _parameter_rows(value)]
    return Table(
        tr("Parameters"),
        [*(tr(_HEADINGS[name]) for name in names), tr("Parameter"), tr("Estimate"), tr("95 % from"), tr("95 % to")],
        rows,
    )


def _parameter_rows(value: Mapping[str, Any]) -> Iterator[list[Cell]]:
    for name, estimate in value["parameters"].items():
        limits = value["intervals"].get(name, (tr("fixed"),) * 2)
        yield [name, estimate, *(tr("none found") if limit is None else limit for limit in limits)]


def best_table(values: Sequence[Mapping[str, Any]]) -> Table:
    """In the columns of a problem's `elements`, ready to paste there."""
    best = [next(fits) for _, fits in groupby(values, itemgetter("element", "mode"))]
    names = _naming_columns(values)
    parameters = list(dict.fromkeys(name for value in best for name in value["parameters"]))
    rows = [[*(value[key] for key in names), *map(value["parameters"].get, parameters)] for value in best]
    return Table(tr("Best laws"), [*names, *parameters], rows)
