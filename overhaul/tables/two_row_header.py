"""Headers in two rows, as when "Failure" is merged over `cost` and `hours`."""

import re
from dataclasses import replace

from overhaul.tables.cells import text_of
from overhaul.tables.columns import Headings, is_unit
from overhaul.tables.sheet import Sheet
from overhaul.tables.text import name_key

_FAILURE = re.compile(r"fail|unplanned|unscheduled|corrective|breakdown|відмов|неплан|позаплан|аварій")
_PLANNED = re.compile(r"planned|scheduled|preventive|планов")


def with_joined_header(sheet: Sheet, row: int, headings: Headings) -> tuple[Sheet, int]:
    """The sheet and its header's row, after joining `row` to the one above or below it if that reads better."""
    if sheet.keyed or not sheet.rows:
        return sheet, row
    alone = [_name(text_of(cell), headings) for cell in sheet.rows[row]]
    for upper in (row - 1, row):
        if upper < 0 or upper + 1 >= len(sheet.rows) or not _is_subheader(sheet, upper + 1, headings):
            continue
        joined = _joined(sheet, upper, headings)
        names = [_name(heading, headings) for heading in joined]
        gain = len(set(names) - {None}) - len(set(alone) - {None})
        is_qualified = any(new and old and new != old for new, old in zip(names, alone, strict=False))
        if gain > 0 or (gain == 0 and is_qualified and upper < row):
            return replace(sheet, rows=sheet.rows_with(upper + 1, joined)), upper + 1
    return sheet, row


def _name(heading: str, headings: Headings) -> str | None:
    column = headings.find(heading)[0] if heading else None
    return column.name if column else None


def _is_subheader(sheet: Sheet, row: int, headings: Headings) -> bool:
    """A row of data has numbers or dates, and a row of units is dealt with elsewhere."""
    texts = [text for text in map(text_of, sheet.rows[row]) if text]
    has_values = any(not re.search(r"[^\W\d_]", text) and text not in "№#%" for text in texts)
    return len(texts) > 1 and not has_values and not all(is_unit(text) and not _name(text, headings) for text in texts)


def _joined(sheet: Sheet, upper: int, headings: Headings) -> list[str]:
    width = max(map(len, sheet.rows[upper : upper + 2]))
    tops, lows = ([*map(text_of, row), *[""] * (width - len(row))] for row in sheet.rows[upper : upper + 2])
    merged = {left: right for row, left, right in sheet.merged_across if row == upper}
    if sum(map(bool, tops)) == 1 and tops[[bool(low) for low in lows].index(True)]:
        return lows  # Alone above the first column, it is a title.
    joined, group, last = [], "", -1
    for position, (top, low) in enumerate(zip(tops, lows, strict=True)):
        if top:  # A CSV file keeps no merges, so there a group runs on to the next one.
            group, last = top, merged.get(position, position if merged else width) if low and low != top else position
        joined.append(_heading(group if position <= last else "", low, headings))
        last = last if low else -1
    return joined


def _heading(top: str, low: str, headings: Headings) -> str:
    if not top or not low or top == low:
        return low or top
    for qualifier, noun in ((top, low), (low, top)):
        name = _name(noun, headings)
        if name and _FAILURE.search(name_key(qualifier)):
            if _name(f"failure_{name}", headings) == f"failure_{name}":
                return f"failure_{name}{f', {unit}' if (unit := headings.find(noun)[1]) else ''}"
        elif name and _PLANNED.search(name_key(qualifier)):
            return noun
    if is_unit(low) and _name(top, headings):
        return f"{top}, {low}"
    return next((text for text in (f"{top} {low}", f"{low} {top}", low) if _name(text, headings)), f"{top} {low}")
