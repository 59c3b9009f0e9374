"""Repairs done against those that the norms call for, and whether keeping the norms goes with fewer failures."""

import warnings
from typing import Annotated, Any

import numpy as np
from plotly.graph_objects import Figure
from scipy import special

from overhaul.arrays import Floats
from overhaul.errors import InputWarning, suggestion
from overhaul.input_model import InputModel, Positive
from overhaul.results.labels import listed
from overhaul.studies.answer import Answer
from overhaul.studies.standalone import charts, keywords
from overhaul.studies.standalone.inputs import Label, check_distinct, or_pairs, up_to
from overhaul.studies.standalone.periods import Periods, PeriodsInput
from overhaul.studies.standalone.study import study
from overhaul.studies.standalone.wording import as_percent, records_table
from overhaul.tables.columns import Column, Headings
from overhaul.tables.numbers import exact
from overhaul.tables.table import Table

_USAGE = Column(
    "usage", synonyms=("km", "distance", "mileage", "miles", "hours", "cycles", "км", "пробіг", "наробіток")
)
_OTHERS = (_USAGE, Column("unplanned", synonyms=("позапланові", "непланові")), Column("index", synonyms=("індекс",)))
_SIGNIFICANT = 0.05
_IMPLAUSIBLE = 20  # Times more repairs, or fewer, than are due.


class Norm(InputModel):
    level: Label
    every: Positive


class ComplianceInput(PeriodsInput):
    norms: Annotated[tuple[Norm, ...], up_to(100), or_pairs("level", "every")]


@study(keywords.Compliance, ComplianceInput)
def compliance(given: ComplianceInput) -> Answer:
    """Are repairs done as often as the norms ask, and does it show in the failures?

    Args:
        rows: One for each period or depot, which the first column names. Then come the repairs done of each level,
            `usage`, and optionally `unplanned` and `index`.
        norms: For each level, the usage between its repairs: a mapping, or rows of `level` and `every`.
        ignore: Columns to leave out.
        unit, currency, note: Text to show in the answer. Nothing is converted.
    """
    periods, rates = Periods(given), _due_rates(given.norms)
    done, others = _columns(periods, list(rates))
    usage = others.pop("usage")
    due = {level: usage * rates[level] for level in done}
    ratios = {level: done[level] / due[level] for level in done}
    if "unplanned" in others:
        others["unplanned"] = others["unplanned"] / usage * 1e6
    levels = [
        {
            "level": level,
            "done": done[level].tolist(),
            "due": due[level].tolist(),
            "compliance": ratios[level].tolist(),
            "overall": float(done[level].sum() / due[level].sum()),
        }
        for level in done
    ]
    values = {
        "rows": periods.labels,
        "levels": levels,
        "unplanned_per_million": others["unplanned"].tolist() if "unplanned" in others else None,
        "correlations": [
            {"level": level, "with": name, **_correlation(ratios[level], other)}
            for name, other in others.items()
            for level in done
        ],
    }
    _warn_of_units(levels)
    per_million = f"Unplanned repairs per million {given.unit or 'units of usage'}"
    counts = {f"{each['level']} {key}": each[key] for each in levels for key in ("done", "due")}
    return Answer(
        "compliance",
        "Repairs against the norms",
        _sentences(values),
        values,
        _tables(periods, values, per_million),
        lambda: _plots(periods, values, per_million),
        [_by_period("Done and due", periods, list(counts.items()))],
    )


def _due_rates(norms: tuple[Norm, ...]) -> dict[str, float]:
    """Repairs due for each unit of usage. One of a higher level takes the place of the lower one that falls with it."""
    check_distinct((norm.level for norm in norms), "level")
    check_distinct((exact(norm.every) for norm in norms), "norm's interval")
    rising = sorted(norms, key=lambda norm: norm.every)
    higher = [*(1 / norm.every for norm in rising[1:]), 0]
    return {norm.level: 1 / norm.every - taken for norm, taken in zip(rising, higher, strict=True)}


def _columns(periods: Periods, levels: list[str]) -> tuple[dict[str, Floats], dict[str, Floats]]:
    """Repairs done by level; and usage, with unplanned repairs and the index if the table has them."""
    known = [*map(Column, levels), *_OTHERS]
    headings, found = Headings(known), dict[str, Floats]()
    for heading in periods.columns:
        column, _ = headings.find(heading)
        if column is None or column.name in found:
            nearest = suggestion(heading, (column.name for column in known if column.name not in found))
            hint = nearest or " List it under ignore, or rename it."
            periods.refuse(heading, f"it is not a level of the norms, nor the one usage, unplanned or index.{hint}")
            continue
        found[column.name] = numbers = periods.numbers(heading, gaps=column.name == "index")
        if column is _USAGE:
            periods.refuse_rows(heading, numbers <= 0, "must be above 0: with no usage, nothing is due.")
        elif column.name != "index":
            periods.refuse_rows(heading, numbers < 0, "is a count, and cannot be below 0.")
    if "usage" not in found:
        periods.refuse(
            None, "it needs a column of usage, headed usage, km or hours, after the one that names the rows."
        )
    if not found.keys() & levels:
        periods.refuse(None, f"it has a column for none of the levels {listed(levels)}.")
    periods.check()
    return {level: found.pop(level) for level in levels if level in found}, found


def _correlation(ratios: Floats, other: Floats) -> dict[str, Any]:
    """Pearson's r, and the chance of one as large if there were no link."""
    pairs = np.array([ratios, other])[:, ~np.isnan(other)]
    if pairs.shape[1] < 3 or (np.ptp(pairs, axis=1) <= 1e-12 * abs(pairs).max(axis=1)).any():
        return {"r": None, "p_value": None}
    r = float(np.corrcoef(pairs)[0, 1])
    return {"r": r, "p_value": float(special.betainc(pairs.shape[1] / 2 - 1, 0.5, 1 - r**2))}


def _warn_of_units(levels: list[dict[str, Any]]) -> None:
    if all(not 1 / _IMPLAUSIBLE < level["overall"] < _IMPLAUSIBLE for level in levels):
        message = "the repairs done are nowhere near those due. Are the norms and the usage in the same unit?"
        warnings.warn(message, InputWarning, stacklevel=1)


def _sentences(values: dict[str, Any]) -> list[str]:
    overall = [f"{level['level']} {as_percent(level['overall'])}" for level in values["levels"]]
    sentences = [f"Repairs done, as a share of those due over all rows: {listed(overall, 10)}."]
    tested = [each for each in values["correlations"] if each["r"] is not None]
    if links := [f"{e['level']} with {e['with']} (r = {e['r']:+.2f})" for e in tested if e["p_value"] < _SIGNIFICANT]:
        sentences.append(f"Correlated, at the 5 % level: {listed(links)}. That alone does not show a cause.")
    elif tested:
        sentences.append("No correlation is stronger than chance would often give with so many rows.")
    if len(tested) < len(values["correlations"]):
        sentences.append("A correlation is left empty where there are fewer than three rows, or a figure is constant.")
    return sentences


def _by_period(title: str, periods: Periods, columns: list[tuple[str, list[float]]]) -> Table:
    headings, cells = zip(*columns, strict=True)
    return Table(title, [periods.label, *headings], list(zip(periods.labels, *cells, strict=True)))


def _tables(periods: Periods, values: dict[str, Any], per_million: str) -> list[Table]:
    columns = [(level["level"], level["compliance"]) for level in values["levels"]]
    if values["unplanned_per_million"]:
        columns.append((per_million, values["unplanned_per_million"]))
    headings = {"level": "Compliance of", "with": "With", "r": "Correlation", "p_value": "p-value"}
    correlations = [records_table("Correlations", headings, values["correlations"])] if values["correlations"] else []
    return [_by_period("Done over due", periods, columns), *correlations]


def _plots(periods: Periods, values: dict[str, Any], per_million: str) -> list[Figure]:
    rows = range(len(periods.labels))
    curves = [charts.curve(level["level"], rows, level["compliance"], dotted=True) for level in values["levels"]]
    norm = charts.level("The norm", 0, rows[-1], 1)
    figures = [charts.chart("Repairs done over repairs due", periods.label, "Done over due", *curves, norm)]
    if unplanned := values["unplanned_per_million"]:
        figures.append(charts.chart(per_million, periods.label, "Repairs", charts.columns(unplanned)))
    return [charts.labelled(figure, periods.labels) for figure in figures]
