"""The cascade graph: primary failures on the left, joined to what they damage on the right.

Two columns leave room for long names, and show direction without arrows, however many cycles there are.
"""

from collections import defaultdict
from math import sqrt
from statistics import fmean

import numpy as np

from overhaul.problems.model import Model
from overhaul.problems.model.cascades import Links, dependency_links
from overhaul.results.cost_split import dependents_cost, spreads
from overhaul.results.writers.figures.style import GREY, RED, Spec, plain, shortened, wrapped
from overhaul.tables.numbers import readable
from overhaul.translation import tr, translatable

MOST_PRIMARIES, MOST_DEPENDENTS, _LISTED = 30, 50, 12
# The least probability of each kind of line, its name and its look.
_LINES = (
    (1.0, translatable("Always"), {"color": "rgba(28,39,51,0.45)", "width": 1.8}),
    (0.5, translatable("At least half the time"), {"color": "rgba(31,102,168,0.45)", "width": 1.1}),
    (0.0, translatable("Less often"), {"color": "rgba(31,102,168,0.55)", "width": 1.1, "dash": "dot"}),
)
_ALONG = np.linspace(0, 1, 17)
_EASED = _ALONG**2 * (3 - 2 * _ALONG)

Rows = dict[int, float]  # Each element's height in its column, from 0 at the top to 1.


def cascade_figure(model: Model) -> Spec | None:
    """None where no failure spreads."""
    if not spreads(model):
        return None
    links = dependency_links(model.problem)
    if model.settings.cascade == "certain":
        links = [dict.fromkeys(dependents, 1.0) for dependents in links]
    added = dependents_cost(model)[:, 0].tolist()
    left, right = _columns(links, added)
    names, largest = model.problem.names, max(added) or 1.0
    primaries = _nodes(0, left, RED, [7 + 13 * sqrt(added[element] / largest) for element in left])
    primaries["hovertext"] = [_primary_hover(model, links, element, added[element]) for element in left]
    primaries["customdata"] = list(left)
    dependents = _nodes(1, right, GREY, 7)
    dependents["hovertext"] = [f"<b>{wrapped(names[element])}</b>" for element in right]

    drawn, total = sum(len(links[element].keys() & right) for element in left), sum(map(len, links))
    title = tr("What a failure damages")
    if drawn < total:
        title += tr(
            ": {drawn:,} of the {total:,} dependencies, from the failures that spread at the greatest cost",
            drawn=drawn,
            total=total,
        )
    headings = ((0, "right", tr("When this fails…")), (1, "left", tr("…it can damage")))
    layout = {
        "title": {"text": title},
        "height": 90 + 21 * max(len(left), len(right)),
        "margin": {"l": 130, "r": 130, "t": 40, "b": 10},  # Room for the headings, however short the names.
        "dragmode": False,
        "legend": {"x": 0.5, "xanchor": "center", "y": 0, "yanchor": "top"},
        "xaxis": {"visible": False, "range": [-0.03, 1.03]},
        "yaxis": _name_axis(names, left),
        "yaxis2": _name_axis(names, right) | {"overlaying": "y", "side": "right"},
        "annotations": [
            {"text": f"<b>{text}</b>", "x": x, "xanchor": side, "y": 1, "yanchor": "bottom", "showarrow": False}
            | {"xref": "paper", "yref": "paper"}
            for x, side, text in headings
        ],
    }
    return {"data": [*_lines(links, left, right), primaries, dependents | {"yaxis": "y2"}], "layout": layout}


def _columns(links: Links, added: list[float]) -> tuple[Rows, Rows]:
    """The dearest primaries first, and each dependent level with its primaries, so that few lines cross."""
    primaries = sorted((element for element, found in enumerate(links) if found), key=lambda element: -added[element])
    sources: defaultdict[int, list[int]] = defaultdict(list)
    for rank, primary in enumerate(primaries[:MOST_PRIMARIES]):
        for dependent in links[primary]:
            sources[dependent].append(rank)
    dependents = list(sources)[:MOST_DEPENDENTS]
    joined = [primary for primary in primaries[:MOST_PRIMARIES] if links[primary].keys() & dependents]
    return _spaced(joined), _spaced(sorted(dependents, key=lambda dependent: fmean(sources[dependent])))


def _spaced(elements: list[int]) -> Rows:
    return {element: round((row + 0.5) / len(elements), 4) for row, element in enumerate(elements)}


def _lines(links: Links, left: Rows, right: Rows) -> list[Spec]:
    """A trace for each kind of line from each primary. Its `meta` lets the page pick out one primary's."""
    traces: dict[tuple[int, int], Spec] = {}
    for primary, start in left.items():
        for dependent in sorted(links[primary].keys() & right):
            kind = sum(links[primary][dependent] < least for least, _, _ in _LINES)
            trace = traces.setdefault((kind, primary), {"x": [], "y": []})
            trace["x"] += [*_ALONG.tolist(), None]
            trace["y"] += [*(start + (right[dependent] - start) * _EASED).round(4).tolist(), None]
    first = dict(reversed(traces.keys()))  # The first primary with each kind of line.
    return [
        {"type": "scatter", "mode": "lines", "line": _LINES[kind][2], "hoverinfo": "skip", "meta": primary}
        | {"name": tr(_LINES[kind][1]), "legendgroup": str(kind), "showlegend": primary == first[kind]}
        | traces[kind, primary]
        for kind, primary in sorted(traces)
    ]


def _nodes(x: int, rows: Rows, colour: str, size: list[float] | float) -> Spec:
    return {
        "type": "scatter",
        "mode": "markers",
        "x": [x] * len(rows),
        "y": list(rows.values()),
        "marker": {"color": colour, "size": size, "opacity": 1, "line": {"color": "white", "width": 1}},
        "hoverinfo": "text",
        "showlegend": False,
    }


def _name_axis(names: tuple[str, ...], rows: Rows) -> Spec:
    ticks = {"tickvals": list(rows.values()), "ticktext": [shortened(names[element]) for element in rows]}
    return ticks | {"range": [1, 0], "showgrid": False, "fixedrange": True}


def _primary_hover(model: Model, links: Links, primary: int, added: float) -> str:
    names, currency = model.problem.names, plain(model.settings.currency)
    likeliest = sorted(links[primary].items(), key=lambda link: -link[1])
    lines = [
        f"<b>{wrapped(names[primary])}</b>",
        tr(
            "One failure costs {failure_cost} {currency}",
            failure_cost=readable(model.failure_cost[primary, 0]),
            currency=currency,
        ),
        tr("Its dependents account for {added} {currency}", added=readable(added), currency=currency),
        *(f"{readable(100 * chance)} % → {shortened(names[element], 60)}" for element, chance in likeliest[:_LISTED]),
    ]
    if len(likeliest) > _LISTED:
        lines.append(tr("and {count:,} more", count=len(likeliest) - _LISTED))
    return "<br>".join(lines)
