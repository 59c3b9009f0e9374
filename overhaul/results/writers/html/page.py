"""A self-contained page of sentences, figures and tables, which works offline and prints well."""

import json
from collections.abc import Iterable, Sequence
from functools import cache
from importlib.resources import files
from itertools import zip_longest
from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from overhaul.results.mixed_table import MixedTable
from overhaul.results.writers.figures.style import TEMPLATE, Spec, plot_locale
from overhaul.results.writers.html.plotly_script import with_plotly
from overhaul.tables.numbers import cell_text, column_texts, exact, is_number, readable
from overhaul.tables.table import Cell, Table
from overhaul.translation import current_language, tr, translation_notice
from overhaul.version import __version__


def page_html(title: str, sentences: Iterable[str], tables: Iterable[Table], figures: Iterable[Any]) -> str:
    """`figures` are plotly's, or their dictionaries. Users' text in them must have gone through `style.plain`."""
    specs = [figure if isinstance(figure, dict) else json.loads(figure.to_json()) for figure in figures]
    page = render("answer.html", title=title, sentences=list(sentences), tables=tables, figures=specs)
    return with_plotly(page).decode()


def table_html(table: Table) -> str:
    return str(vars(_environment().get_template("parts.html").module)["titled"](table))


def load_templates() -> None:
    """All that any page needs, ahead of time."""
    for name in _environment().list_templates(["html"]):
        _environment().get_template(name)


def render(template: str, **values: Any) -> str:
    return _environment().get_template(template).render(values)


@cache
def _environment() -> Environment:
    environment = Environment(
        loader=PackageLoader("overhaul.results.writers.html", "assets"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        auto_reload=False,
    )
    environment.policies["json.dumps_kwargs"] = {"separators": (",", ":"), "ensure_ascii": False}
    environment.globals.update(asset=_asset, theme=TEMPLATE, version=__version__)
    environment.globals.update(tr=tr, language=current_language, notice=translation_notice, plot_locale=plot_locale)
    environment.filters.update(readable=readable, caption=caption, shown=shown, zip=zip)
    return environment


def _asset(name: str) -> Markup:
    return Markup((files("overhaul.results.writers.html") / "assets" / name).read_text(encoding="utf-8"))


def caption(figure: Spec) -> str:
    """A figure's title, which the page sets as text of its own: plotly's would not wrap."""
    return Markup(figure["layout"].get("title", {}).get("text", "").replace("<br>", " ")).striptags()


def shown(table: Table, most: int, unrounded: bool) -> tuple[list[bool], list[tuple[str, ...]]]:
    """Which columns hold numbers, and the first rows as text."""
    columns = [column[1:] for column in zip_longest(table.columns, *table.rows[:most])]
    rounded = _separate_texts if isinstance(table, MixedTable) else column_texts
    texts = map(_exact_texts if unrounded else rounded, columns)
    numeric = [sum(map(is_number, column)) > sum(isinstance(cell, str) for cell in column) for column in columns]
    return numeric, list(zip(*texts, strict=True))


def _separate_texts(cells: Sequence[Cell]) -> list[str]:
    return list(map(cell_text, cells))


def _exact_texts(cells: Sequence[Cell]) -> list[str]:
    return [exact(cell) if is_number(cell) else cell_text(cell) for cell in cells]
