"""The look that all figures share, and users' text made safe for plotly."""

import re
import textwrap
from typing import Any

from overhaul.translation import ENGLISH, current_language, month_names, number_text, tr, translatable

Spec = dict[str, Any]  # A figure, a trace or a layout.

# Told apart with any colour vision.
BLUE, ORANGE, RED, GREEN, PURPLE, SKY = "#1f66a8", "#e8a020", "#c2402a", "#12876a", "#8e5aa8", "#79b2de"
INK, GREY, FAINT = "#1c2733", "#7b8794", "#e6eaee"
NUMBER = ",.4~r"  # For hovers: four significant digits.

_BUTTONS = (
    translatable("Download plot as a PNG"),
    translatable("Zoom"),
    translatable("Pan"),
    translatable("Reset axes"),
)
_AXIS = {
    "gridcolor": FAINT,
    "linecolor": GREY,
    "zeroline": False,
    "automargin": True,
    "separatethousands": True,
    "exponentformat": "power",
    "minexponent": 7,
    "title": {"standoff": 8, "font": {"size": 13}},
    "tickfont": {"size": 12},
    "ticklabelstandoff": 3,
}
TEMPLATE: Spec = {
    "layout": {
        "font": {"family": "'Segoe UI', Roboto, Helvetica, Arial, sans-serif", "size": 13, "color": INK},
        "colorway": [BLUE, ORANGE, RED, GREEN, PURPLE, SKY, GREY],
        "paper_bgcolor": "white",
        "plot_bgcolor": "white",
        "hovermode": "closest",
        "hoverlabel": {"bgcolor": "white", "bordercolor": GREY, "font": {"color": INK}, "align": "left"},
        "legend": {"orientation": "h", "x": 0, "y": 1, "yanchor": "bottom"},
        "margin": {"l": 60, "r": 20, "t": 40, "b": 50},
        "xaxis": _AXIS | {"showline": True},
        "yaxis": _AXIS,
    }
}


def plain(text: str) -> str:
    """Users' text for any label or hover. Plotly would act on its tags, entities, `%{fields}` and `$maths$`."""
    return re.sub(r"[&<>%$]", lambda sign: f"&#{ord(sign[0])};", " ".join(text.split()))


def shortened(text: str, most: int = 40) -> str:
    """`plain`, for an axis. The middle goes, since long names tend to differ in a number at the end."""
    tail = most // 3
    return plain(text if len(text) <= most else f"{text[: most - tail - 1]}…{text[-tail:]}")


def wrapped(text: str, width: int = 60) -> str:
    """`plain`, in lines that fit a hover."""
    return "<br>".join(map(plain, textwrap.wrap(text, width, max_lines=8, placeholder="…")))


def axis_title(text: str) -> Spec:
    return {"title": {"text": shortened(text, 48)}}


def spans(panels: int, gap: float) -> list[list[float]]:
    """The shares of a figure's width that panels side by side take."""
    width = (1 + gap) / panels
    return [[round(panel * width, 4), round((panel + 1) * width - gap, 4)] for panel in range(panels)]


def plot_locale() -> Spec:
    """The part of plotly's `config` that gives its numbers, months and buttons in the language in use."""
    if (language := current_language()) == ENGLISH:
        return {}
    formats = {"decimal": number_text("."), "thousands": number_text(",")}
    months = {"months": month_names("wide"), "shortMonths": month_names("abbreviated")}
    buttons = {name: tr(name) for name in _BUTTONS}
    return {"locale": language, "locales": {language: {"format": formats | months, "dictionary": buttons}}}
