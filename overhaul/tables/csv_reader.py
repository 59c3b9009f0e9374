"""Text with commas, semicolons or tabs between its cells."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice

from overhaul.tables.limits import MAX_CELLS, MAX_ROWS
from overhaul.tables.sheet import Sheet, oversize
from overhaul.tables.text import refusal

_DELIMITERS = "\t;,|"
_SAMPLE_CHARACTERS, _SAMPLE_ROWS = 500_000, 200
_NUMBER_WITH_COMMA = re.compile(r"[-+]?[\d\s.]*\d(?:,\d+)+(?:\.\d+)?(?:[eE][-+]?\d+)?\s*%?")


def csv_sheet(text: str, file: str, name: str | None = None) -> Sheet:
    declared = re.match(r'"?sep=([^\w\n"])"?[^\w\n]*\n', text, re.IGNORECASE)
    if declared:
        text = text[declared.end() - 1 :]  # The line end stays, so that rows keep their numbers.
    delimiter = declared[1] if declared else _find_delimiter(text[:_SAMPLE_CHARACTERS])
    if text.count(delimiter) > MAX_CELLS:
        raise refusal(file, f"it is too large: the limit is {MAX_CELLS:,} cells.")
    rows: list[list[str]] = []
    try:
        rows.extend(islice(_rows(text, delimiter), MAX_ROWS + 1))
    except csv.Error as error:
        message = f'a quotation mark (") is unclosed or out of place, or a cell is too long ({error}).'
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
    lines = [line.strip() for line in sample.splitlines()[:_SAMPLE_ROWS] if line.strip()]
    if lines and "," not in lines[0] and all(_NUMBER_WITH_COMMA.fullmatch(line) for line in lines if "," in line):
        candidates = _DELIMITERS.replace(",", "")  # Perhaps a single column, of numbers with decimal commas.
    else:
        candidates = _DELIMITERS
    scores = {delimiter: _regularity(sample, delimiter) for delimiter in candidates}
    best = max(scores, key=scores.__getitem__)
    if scores[best]:
        return best
    return ";" if "," in sample else ","


def _regularity(sample: str, delimiter: str) -> int:
    widths: Counter[int] = Counter()
    with suppress(csv.Error):
        for row in islice(filter(any, _rows(sample, delimiter)), _SAMPLE_ROWS):
            # Commas that only ever stand inside numbers are decimal marks, in a row that something else divides.
            if delimiter != "," or not _has_only_decimal_commas(",".join(row)):
                widths[len(row)] += 1
    del widths[1]
    return widths.total() + max(widths.values(), default=0)


def _has_only_decimal_commas(line: str) -> bool:
    return bool(re.search("[;\t]", line)) and not re.search(r"(?<!\d),|,(?!\d)", line)
