"""Finds the cells that calamine gives as empty although they are not: errors, and formulas with no saved value."""

import io
import re
from collections.abc import Iterator
from itertools import product
from xml.etree.ElementTree import Element
from zipfile import ZipFile

from defusedxml.ElementTree import fromstring, iterparse

from overhaul.translation import tr, translatable

Flaw = tuple[str, int, int, str]  # Sheet, row, column and reason.

_UNSAVED = translatable(
    "this formula has no saved value. Open the workbook in a spreadsheet program, recalculate it and save it."
)
_UNSAVED_OR_EMPTY = translatable(
    "this formula has no saved value, or gives empty text. Open the workbook and save it as xlsx."
)
_ERROR_OR_FORMULA = re.compile(rb"""["']e["']|[<:]f[\s/>]""")


def error_reason(error: str | None) -> str:
    return (
        tr("the cell holds the error {error!r}, not a value.", error=error)
        if error
        else tr("the cell holds an error, not a value.")
    )


def xls_errors(data: bytes) -> Iterator[Flaw]:
    import xlrd

    for sheet in xlrd.open_workbook(file_contents=data, logfile=io.StringIO(), ragged_rows=True):
        for row in range(sheet.nrows):
            for column, cell in enumerate(sheet.row(row)):
                if cell.ctype == xlrd.XL_CELL_ERROR:
                    yield sheet.name, row, column, error_reason(xlrd.error_text_from_code.get(cell.value))
                elif cell.ctype == xlrd.XL_CELL_TEXT and not cell.value:  # This format does not tell the two apart.
                    yield sheet.name, row, column, tr(_UNSAVED_OR_EMPTY)


def zipped_errors(data: bytes) -> Iterator[Flaw]:
    with ZipFile(io.BytesIO(data)) as archive:
        parts = _part_names(archive)
        if "content.xml" in parts:
            yield from _ods_errors(archive.read(parts["content.xml"]))
            return
        book = fromstring(archive.read(parts["xl/workbook.xml"]))
        # Programs that write formulas without working them out save 0 for each, and ask for a calculation on opening.
        uncalculated = any(node.get("fullCalcOnLoad") in ("1", "true") for node in book.iterfind("{*}calcPr"))
        for name, xml in xlsx_sheets(archive):
            yield from _xlsx_errors(name, xml, uncalculated)


def xlsx_sheets(archive: ZipFile) -> Iterator[tuple[str, bytes]]:
    """Each sheet's name and XML."""
    parts = _part_names(archive)
    book, links = (fromstring(archive.read(parts[name])) for name in ("xl/workbook.xml", "xl/_rels/workbook.xml.rels"))
    targets = {link.get("Id"): link.get("Target") for link in links}
    for sheet in map(attributes_of, book.iterfind("{*}sheets/{*}sheet")):
        if part := parts.get("xl/" + targets[sheet["id"]].lower().removeprefix("/").removeprefix("xl/")):
            yield sheet["name"], archive.read(part)


def _part_names(archive: ZipFile) -> dict[str, str]:
    return {name.replace("\\", "/").lower(): name for name in archive.namelist()}


def _xlsx_errors(sheet: str, xml: bytes, uncalculated: bool) -> Iterator[Flaw]:
    if not _ERROR_OR_FORMULA.search(xml):
        return
    row = -1
    for _, node in iterparse(io.BytesIO(xml)):
        if local_name(node.tag) != "row":
            continue
        row, column = int(node.get("r", row + 2)) - 1, -1
        for cell in node.iterfind("{*}c"):
            column = _column_of(cell.attrib["r"]) if "r" in cell.attrib else column + 1
            if reason := _xlsx_flaw(cell, uncalculated):
                yield sheet, row, column, reason
        node.clear()


def _xlsx_flaw(cell: Element, uncalculated: bool) -> str | None:
    value = cell.findtext("{*}v")
    if cell.get("t") == "e":
        return error_reason(value)
    if cell.find("{*}f") is None or cell.get("t") == "inlineStr":
        return None
    is_empty_text = value == "" and cell.get("t") == "str"
    return tr(_UNSAVED) if (not value and not is_empty_text) or (uncalculated and value == "0") else None


def _column_of(address: str) -> int:
    letters = address.rstrip("0123456789").upper()
    return sum((ord(letter) - ord("A") + 1) * 26**place for place, letter in enumerate(reversed(letters))) - 1


def _ods_errors(xml: bytes) -> Iterator[Flaw]:
    if b"formula" not in xml and b"error" not in xml:
        return
    sheet, row = "", 0
    for event, node in iterparse(io.BytesIO(xml), events=("start", "end")):
        if (event, local_name(node.tag)) == ("start", "table"):
            sheet, row = attributes_of(node).get("name", ""), 0
        elif (event, local_name(node.tag)) == ("end", "table-row"):
            height, column = int(attributes_of(node).get("number-rows-repeated", 1)), 0
            for cell in node:
                width = int(attributes_of(cell).get("number-columns-repeated", 1))
                if reason := _ods_flaw(cell):
                    places = product(range(row, row + height), range(column, column + width))
                    yield from ((sheet, *place, reason) for place in places)
                column += width
            row += height
            node.clear()


def _ods_flaw(cell: Element) -> str | None:
    kinds = {value for name, value in cell.items() if local_name(name) == "value-type"}
    if "error" in kinds:
        return error_reason(cell.findtext("{*}p"))
    attributes = attributes_of(cell)
    has_value = any(name.endswith("value") for name in attributes) or cell.find("{*}p") is not None
    return tr(_UNSAVED) if "formula" in attributes and not has_value else None


def attributes_of(node: Element) -> dict[str, str]:
    return {local_name(name): value for name, value in node.items()}


def local_name(name: str) -> str:
    """Without its namespace, which differs between versions of each format."""
    return name.rpartition("}")[2]
