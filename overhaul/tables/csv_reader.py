"""Text with commas, semicolons or tabs between its cells."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice

from overhaul.tables.flat_rows import FlatRows
from overhaul.tables.limits import MAX_CELLS, MAX_ROWS
from overhaul.tables.sheet import Sheet, oversize
from overhaul.tables.text import refusal
from overhaul.translation import tr

_DELIMITERS = "\t;,|"
_SAMPLE_CHARACTERS, _SAMPLE_ROWS = 500_000, 200
_NUMBER_WITH_COMMA = re.compile(r"[-+]?[\d\s.]*\d(?:,\d+)+(?:\.\d+)?(?:[eE][-+]?\d+)?\s*%?")


def csv_sheet(text: str, file: str, name: str | None = None) -> Sheet:
    declared = re.match(r'"?sep=([^\w\n"])"?[^\w\n]*\n', text, re.IGNORECASE)
    if declared:
        text = text[declared.end() - 1 :]  # The line end stays, so that rows keep their numbers.
    delimiter = declared[1] if declared else _find_delimiter(text[:_SAMPLE_CHARACTERS])
    if text.count(delimiter) > MAX_CELLS:
        raise refusal(file, tr("it is too large: the limit is {max_cells:,} cells.", max_cells=MAX_CELLS))
    if (flat := FlatRows.of(text, delimiter)) and not oversize(len(flat), len(flat.columns)):
        return Sheet(flat, file, name, delimiter)
    rows: list[tuple[str, ...]] = []  # The garbage collector would visit a million lists again and again.
    try:
        rows.extend(map(tuple, islice(_rows(text, delimiter), MAX_ROWS + 1)))
    except csv.Error as error:
        message = tr('a quotation mark (") is unclosed or out of place, or a cell is too long ({error}).', error=error)
        raise refusal(file, message, row=len(rows) + 1) from None
    if reason := oversize(len(rows), max(map(len, rows), default=0)):
        raise refusal(file, reason)
    return Sheet(rows, file, name, delimiter)


def _rows(text: str, delimiter: str) -> Iterator[list[str]]:
    if '" ' in text:  # Spaces may follow a closing quotation mark, which the strict reader would not allow.
        cell = re.compile(rf'(?:^|(?<={re.escape(delimiter)}))( *+"(?:[^"]++|"")*+") *', re.MULTILINE)
        text = cell.sub(r"\1", text)
    return csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True, strict=True)


def _find_delimiter(sample: str) -> str:
    """The mark that cuts the most rows into equally many cells. A comma may be a decimal mark, so it loses ties."""
    rows = {delimiter: _first_rows(sample, delimiter) for delimiter in _DELIMITERS}
    for delimiter, found in rows.items():
        if len(found) > 1 and all(len(row) == len(found[0]) > 1 for row in found):
            return delimiter
    lines = [",".join(row).strip() for row in rows[","]]
    if lines and "," not in lines[0] and all(_NUMBER_WITH_COMMA.fullmatch(line) for line in lines if "," in line):
        rows[","] = []  # Perhaps a single column, of numbers with decimal commas.
    rows[","] = [row for row in rows[","] if not _has_only_decimal_commas(",".join(row))]
    scores = {delimiter: _regularity(found) for delimiter, found in rows.items()}
    best = max(scores, key=scores.__getitem__)
    return best if scores[best] else ";" if "," in sample else ","


def _first_rows(sample: str, delimiter: str) -> list[list[str]]:
    rows: list[list[str]] = []
    with suppress(csv.Error):
        rows.extend(islice(filter(any, _rows(sample, delimiter)), _SAMPLE_ROWS))
        return rows
    return rows if len(sample) == _SAMPLE_CHARACTERS else [*rows, []]  # Not a cut sample, but a wrong delimiter.


def _regularity(rows: list[list[str]]) -> int:
    widths = Counter(len(row) for row in rows if len(row) > 1)
    return widths.total() + max(widths.values(), default=0)


def _has_only_decimal_commas(line: str) -> bool:
    """Whether its commas all stand inside numbers, and something else divides it."""
    return bool(re.search("[;\t]", line)) and not re.search(r"(?<!\d),|,(?!\d)", line)
