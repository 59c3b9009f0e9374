"""Printing to a terminal or a pipe. Users' text stays text: no markup or control code in it takes effect."""

import json
import re
import shutil
import sys
import textwrap
from collections.abc import Iterable
from typing import Any

from overhaul.results.mixed_table import MixedTable
from overhaul.tables.numbers import cell_text, column_texts, is_number
from overhaul.tables.table import Table

# Control codes, and the marks that reverse the direction of what follows.
_CONTROLS = re.compile("[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069]")
_WIDEST_PROSE, _WIDEST_WORD, _UNLIMITED = 110, 30, 100_000


def print_notice(text: str) -> None:
    """One line on standard error: progress, a warning or an error."""
    print(_printable(text), file=sys.stderr)


def print_sentences(sentences: Iterable[str]) -> None:
    """Each on its own line, wrapped only on a terminal."""
    width = min(_width(), _WIDEST_PROSE)
    for sentence in map(_printable, sentences):
        wrap = sys.stdout.isatty()
        print(textwrap.fill(sentence, width, break_long_words=False, break_on_hyphens=False) if wrap else sentence)


def print_table(table: Table) -> None:
    """A blank line, the title and the table. On a narrow terminal text wraps, but a number is never cut."""
    from rich import box, cells
    from rich.console import Console
    from rich.table import Table as RichTable
    from rich.text import Text

    shown, columns, needed = RichTable(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False), [], 0
    for header, values in zip(map(_printable, table.columns), table.by_column(), strict=True):
        rounded = map(cell_text, values) if isinstance(table, MixedTable) else column_texts(values)
        columns.append(texts := [_printable(text) for text in rounded])
        words = (word for text in (header, *texts) for word in text.split())
        least = min(max(map(cells.cell_len, words), default=1), _WIDEST_WORD)
        numeric = any(map(is_number, values))
        shown.add_column(Text(header), justify="right" if numeric else "left", min_width=least, overflow="fold")
        needed += least + 3
    for row in zip(*columns, strict=True):
        shown.add_row(*map(Text, row))
    console = Console(width=max(_width(), needed), force_jupyter=False)
    console.print()
    if table.title:
        console.print(Text(_printable(table.title), style="bold"))
    console.print(shown, crop=False)


def print_json(value: Any) -> None:
    print(json.dumps(value, indent=2, allow_nan=False))


def _printable(text: str) -> str:
    """One line of text, with nothing in it that a terminal would obey."""
    return _CONTROLS.sub(" ", text)


def _width() -> int:
    return shutil.get_terminal_size().columns if sys.stdout.isatty() else _UNLIMITED
