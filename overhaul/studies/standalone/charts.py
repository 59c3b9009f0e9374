"""The few kinds of plot that the studies draw. Users' text goes in as it is, and is made safe here."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike
from plotly.graph_objects import Bar, Figure, Heatmap, Scatter

from overhaul.results.writers.figures.style import BLUE, FAINT, GREY, INK, ORANGE, RED, axis_title, plain, shortened

MOST_BARS = 30


def chart(title: str, x_title: str, y_title: str, *traces: Scatter | Bar | Heatmap, from_zero: bool = True) -> Figure:
    layout = {
        "title": {"text": plain(title)},
        "xaxis": axis_title(x_title),
        "yaxis": axis_title(y_title) | {"rangemode": "tozero" if from_zero else "normal"},
        "template": "none",
    }
    return Figure(traces, layout)


def curve(name: str, x: ArrayLike, y: ArrayLike, *, dotted: bool = False, steps: bool = False) -> Scatter:
    line = {"shape": "hv" if steps else "linear"}
    return Scatter(name=shortened(name), x=_list(x), y=_list(y), mode="lines+markers" if dotted else "lines", line=line)


def points(name: str, x: ArrayLike, y: ArrayLike) -> Scatter:
    return Scatter(name=shortened(name), x=_list(x), y=_list(y), mode="markers", marker={"color": INK, "size": 9})


def level(name: str, start: float, end: float, height: float) -> Scatter:
    line = {"color": GREY, "dash": "dash", "width": 1.5}
    return Scatter(name=shortened(name), x=[start, end], y=[height, height], mode="lines", line=line)


def columns(values: Sequence[float]) -> Bar:
    """Upright bars, red above 0."""
    colours = {"color": [int(value > 0) for value in values], "colorscale": [BLUE, RED], "cmin": 0, "cmax": 1}
    return Bar(y=list(values), marker=colours, hoverinfo="y")


def labelled(figure: Figure, labels: Sequence[str], axis: str = "xaxis") -> Figure:
    """Name the positions 0, 1, 2… of an axis. Plotly's own categories would merge two that are shortened alike."""
    shown = range(0, len(labels), 1 + len(labels) // (MOST_BARS + 1))
    ticks = {"tickvals": list(shown), "ticktext": [shortened(labels[index]) for index in shown], "showgrid": False}
    return figure.update_layout({axis: ticks})


def ranking(title: str, quantity: str, labels: Sequence[str], values: Sequence[float]) -> Figure:
    """Level bars, the first on top."""
    labels, values = labels[:MOST_BARS], values[:MOST_BARS]
    bars = Bar(x=list(values), y=list(range(len(labels))), orientation="h", marker_color=BLUE, hoverinfo="x")
    figure = chart(title, quantity, "", bars.update(texttemplate="%{x:,.4~r}"))
    return labelled(figure, labels, "yaxis").update_layout(yaxis_autorange="reversed", height=140 + 26 * len(labels))


def risk_matrix(title: str, x_title: str, y_title: str, counts: Sequence[Sequence[int]]) -> Figure:
    """`counts[y][x]`, on cells that redden with the product of the two scores."""
    scores = np.arange(1, len(counts) + 1)
    cells = Heatmap(
        x=_list(scores),
        y=_list(scores),
        z=_list(np.outer(scores, scores)),
        text=[[str(count or "") for count in row] for row in counts],
        colorscale=[[0, FAINT], [0.4, ORANGE], [1, RED]],
    )
    cells.update(texttemplate="%{text}", textfont_size=20, showscale=False, xgap=3, ygap=3, hoverinfo="skip")
    ticks = {"dtick": 1, "showgrid": False}
    return chart(title, x_title, y_title, cells, from_zero=False).update_layout(xaxis=ticks, yaxis=ticks)


def _list(values: ArrayLike) -> list[float]:
    return np.asarray(values).tolist()
