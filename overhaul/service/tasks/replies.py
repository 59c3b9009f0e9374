"""Turning an answer into the bytes of a reply, so that the server has only to pass them on."""

import json
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

from overhaul.errors import InputWarning
from overhaul.results.writers.figures.style import TEMPLATE
from overhaul.results.writers.html.page import caption, shown
from overhaul.service.requests import AnswerFormat
from overhaul.studies.answer import Answer
from overhaul.tables.table import Table
from overhaul.translation import in_language, tr

MAX_SHOWN_ROWS = 500


@contextmanager
def noting_warnings(reword: Callable[[str], str] = str) -> Iterator[list[str]]:
    """Collect what the user should be warned of. Python's filters are global, but a worker does one task at a time."""
    noted: list[str] = []

    def note(message: Warning | str, *_: object, **__: object) -> None:
        if isinstance(message, InputWarning) and (text := reword(str(message))) not in noted:
            noted.append(text)

    with warnings.catch_warnings(action="always", category=InputWarning):
        warnings.showwarning = note
        yield noted


def answer_bytes(answer: Answer, noted: list[str], form: AnswerFormat) -> bytes:
    with in_language(answer.language):
        return _answer_bytes(answer, noted, form)


def _answer_bytes(answer: Answer, noted: list[str], form: AnswerFormat) -> bytes:
    if form in ("xlsx", "html"):
        warned = replace(
            answer, sentences=[*answer.sentences, *(tr("Warning: {message}", message=text) for text in noted)]
        )
        return warned.to_workbook() if form == "xlsx" else warned.to_html().encode()
    words = {"sentences": list(answer.sentences), "warnings": noted}
    reply = {**answer.values, **words} if form == "json" else {**_displayed(answer), **words}
    return json.dumps(reply, allow_nan=False).encode()


def _displayed(answer: Answer) -> dict[str, Any]:
    return {
        "title": answer.title,
        "values": answer.values,
        "tables": [_table(table) for table in answer.tables],
        "figures": [_figure(figure) for figure in answer.figures()],
    }


def _table(table: Table) -> dict[str, Any]:
    numeric, rows = shown(table, MAX_SHOWN_ROWS, unrounded=False)
    return {"title": table.title, "columns": table.columns, "numeric": numeric, "rows": rows, "total": len(table.rows)}


def _figure(figure: Any) -> dict[str, Any]:
    spec = figure if isinstance(figure, dict) else json.loads(figure.to_json())
    layout = spec["layout"] | {"template": TEMPLATE, "title": {}}
    return {"caption": caption(spec), "data": spec["data"], "layout": layout}
