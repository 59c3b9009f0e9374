"""One figure for a fleet's state: the principal components of its indicators, weighted by their variance."""

import warnings
from typing import Annotated, Any, Literal

import numpy as np
from plotly.graph_objects import Figure
from pydantic import Field

from overhaul.arrays import Floats
from overhaul.errors import InputWarning
from overhaul.input_model import InputModel, Share
from overhaul.results.labels import listed
from overhaul.studies.answer import Answer
from overhaul.studies.standalone import charts, keywords
from overhaul.studies.standalone.inputs import Label, check_distinct, or_pairs, up_to
from overhaul.studies.standalone.periods import Names, Periods, PeriodsInput
from overhaul.studies.standalone.study import study
from overhaul.studies.standalone.wording import as_percent
from overhaul.tables.numbers import readable
from overhaul.tables.table import Table

_ROUNDING = 1e-9
_DRIVERS = 3
_WEIGHTS = {
    "variance": "Each component is weighted by its variance (weights = variance).",
    "published": "Each component is weighted inversely to its variance, as in the source (weights = published).",
}


class Division(InputModel):
    indicator: Label
    column: Label


class IndexInput(PeriodsInput):
    higher_is_better: Names = ()
    divide_by: Annotated[tuple[Division, ...], up_to(optional=True), or_pairs("indicator", "column")] = ()
    variance_share: Annotated[Share, Field(gt=0)] = 0.85
    weights: Literal["variance", "published"] = "variance"


@study(keywords.Index, IndexInput)
def index(given: IndexInput) -> Answer:
    """Is the fleet's state getting better, and which depot is worst?

    Args:
        rows: One for each period or depot, which the first column names. The other columns are indicators.
        ignore: Columns to leave out.
        higher_is_better: The indicators that are not worse when higher.
        divide_by: For an indicator, the column to divide it by, such as `{"Faults": "km"}`. "*" stands for all.
        variance_share: Principal components are kept until they hold this share of the variance.
        weights: "variance" weights each component by its variance. "published" does so inversely, as in the source.
        unit, currency, note: Text to show in the answer. Nothing is converted.
    """
    periods = Periods(given)
    names, indicators = _indicators(given, periods)
    indicators /= abs(indicators).max(axis=0)  # Or the squares of very large figures would overflow.
    standard = (indicators - indicators.mean(axis=0)) / indicators.std(axis=0, ddof=1)
    if not np.isfinite(standard).all():
        raise OverflowError
    shares, loadings = _components(standard, given.variance_share)
    # What the pairwise ratios of the analytic hierarchy process come to.
    by_rule = {rule: shares**power / np.sum(shares**power) for rule, power in (("variance", 1), ("published", -1))}
    indices = {rule: standard @ loadings.T @ weights for rule, weights in by_rule.items()}
    weights, figures = by_rule[given.weights], indices[given.weights].tolist()
    pulls = abs(weights @ loadings)
    influence = dict(sorted(zip(names, (100 * pulls / pulls.sum()).tolist(), strict=True), key=lambda pair: -pair[1]))
    disagreements = _disagreements(periods.labels, indices["variance"], indices["published"])
    components = [
        {
            "share": float(share),
            "weight": float(weight),
            "drivers": [names[column] for column in np.argsort(-abs(row), kind="stable")[:_DRIVERS]],
            "loadings": dict(zip(names, row.tolist(), strict=True)),
        }
        for share, weight, row in zip(shares, weights, loadings, strict=True)
    ]
    by_indicator = [[name, *row] for name, row in zip(names, loadings.T.tolist(), strict=True)]
    return Answer(
        "index",
        "The fleet's index",
        [*_sentences(periods, figures, shares, len(names)), _WEIGHTS[given.weights], *_cautions(disagreements)],
        {"rows": periods.labels, "index": figures, "components": components}
        | {"weights": given.weights, "influence": influence, "disagreements": disagreements},
        [
            Table("Index", [periods.label, "Index"], list(zip(periods.labels, figures, strict=True))),
            _table(components),
            Table("Influence on the index", ["Indicator", "Influence (%)"], list(influence.items())),
        ],
        lambda: [_plot(periods, figures)],
        [Table("Loadings", ["Indicator", *(f"Component {n + 1}" for n in range(len(shares)))], by_indicator)],
    )


def _indicators(given: IndexInput, periods: Periods) -> tuple[list[str], Floats]:
    """Their names, and their values as [row, indicator], turned so that higher is worse."""
    check_distinct((each.indicator for each in given.divide_by), "indicator in divide_by")
    divide_by = {each.indicator: each.column for each in given.divide_by}
    periods.expect(given.higher_is_better, "higher_is_better")
    periods.expect(sorted({*divide_by.values(), *divide_by.keys() - {"*"}}), "divide_by")
    divisors = {name: periods.numbers(name) for name in divide_by.values()}
    for name, divisor in divisors.items():
        periods.refuse_rows(name, divisor == 0, "is 0, and cannot be divided by.")
    columns = {name: periods.numbers(name) for name in periods.columns if name not in divisors or name in divide_by}
    for name in sorted(set(given.higher_is_better) & divisors.keys() - columns.keys()):
        periods.refuse(name, "it only divides other columns, so it cannot be in higher_is_better.")
    if len(periods.labels) < 2 or not columns:
        periods.refuse(None, "an index needs at least two rows and one indicator.")
    periods.check()
    for name in columns:
        if divisor_name := divide_by.get(name, divide_by.get("*")):
            columns[name] = columns[name] / divisors[divisor_name]
        if np.ptp(values := columns[name]) <= 1e-12 * abs(values).max():
            message = f"it is {readable(values[0])} in every row, so it cannot be standardised. List it under ignore."
            periods.refuse(name, message)
    periods.check()
    return list(columns), np.column_stack([-v if name in given.higher_is_better else v for name, v in columns.items()])


def _components(standard: Floats, wanted_share: float) -> tuple[Floats, Floats]:
    """The kept components' shares of the variance, and their loadings as [component, indicator]."""
    _, spreads, loadings = np.linalg.svd(standard, full_matrices=False)
    shares = spreads**2 / np.sum(spreads**2)
    kept = int(np.searchsorted(np.cumsum(shares), wanted_share - _ROUNDING)) + 1
    loadings, sums = loadings[:kept], loadings[:kept].sum(axis=1)
    balanced = abs(sums) < _ROUNDING
    if balanced.any() or (np.diff(shares[: kept + 1]) > -_ROUNDING).any():
        message = (
            "a component has no direction of its own: its loadings sum to 0, or another holds the same variance. "
            "The index then depends on the order of the columns. Check higher_is_better, or add indicators."
        )
        warnings.warn(message, InputWarning, stacklevel=1)
    first_loadings = loadings[np.arange(kept), np.argmax(abs(loadings) > _ROUNDING, axis=1)]
    return shares[:kept], loadings * np.sign(np.where(balanced, first_loadings, sums))[:, None]


def _disagreements(labels: list[str], one: Floats, other: Floats) -> list[dict[str, str]]:
    """The neighbouring rows between which one index rises and the other falls."""
    opposed = np.flatnonzero(np.diff(one) * np.diff(other) < -_ROUNDING).tolist()
    return [{"from": labels[row], "to": labels[row + 1]} for row in opposed]


def _cautions(disagreements: list[dict[str, str]]) -> list[str]:
    changes = listed([f"from {pair['from']} to {pair['to']}" for pair in disagreements])
    caution = f"Warning: the two kinds of weights disagree on whether it got better or worse {changes}."
    return [f"{caution} Do not rely on the index there."] if disagreements else []


def _sentences(periods: Periods, figures: list[float], shares: Floats, indicators: int) -> list[str]:
    worst, best = (
        f"{periods.labels[row]} ({readable(figures[row])})" for row in (np.argmax(figures), np.argmin(figures))
    )
    return [
        f"By {periods.label}, the worst is {worst} and the best is {best}. Higher is worse, and 0 is the mean.",
        f"Indicators: {indicators}. Components kept: {len(shares)}, with {as_percent(shares.sum())} of the variance.",
    ]


def _table(components: list[dict[str, Any]]) -> Table:
    def drivers(component: dict[str, Any]) -> str:
        return "; ".join(f"{name} ({component['loadings'][name]:+.2f})" for name in component["drivers"])

    rows = [[number, each["share"], each["weight"], drivers(each)] for number, each in enumerate(components, start=1)]
    return Table("Components", ["Component", "Share of variance", "Weight", "Driven by"], rows)


def _plot(periods: Periods, figures: list[float]) -> Figure:
    figure = charts.chart("The index: higher is worse", periods.label, "Index", charts.columns(figures))
    return charts.labelled(figure, periods.labels)
