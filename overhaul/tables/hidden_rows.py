"""Counts the rows of a workbook that a filter or a person has hidden."""

import io
import re
from collections import Counter
from zipfile import ZipFile

from defusedxml.ElementTree import iterparse

from overhaul.tables.workbook_errors import attributes_of, local_name, xlsx_sheets

_XLSX_HIDDEN = re.compile(rb"""<(?:\w+:)?row\b[^>]*\bhidden=["'](?:1|true)["'][^>]*(?<!/)>""")


def zipped_hidden_rows(data: bytes) -> dict[str, int]:
    with ZipFile(io.BytesIO(data)) as archive:
        if "content.xml" in archive.namelist():
            return _ods_hidden_rows(archive.read("content.xml"))
        return {name: len(_XLSX_HIDDEN.findall(xml)) if b"hidden=" in xml else 0 for name, xml in xlsx_sheets(archive)}


def xls_hidden_rows(data: bytes) -> dict[str, int]:
    import xlrd

    book = xlrd.open_workbook(file_contents=data, logfile=io.StringIO(), formatting_info=True, ragged_rows=True)
    return {
        sheet.name: sum(about.hidden for row, about in sheet.rowinfo_map.items() if row < sheet.nrows) for sheet in book
    }


def _ods_hidden_rows(xml: bytes) -> dict[str, int]:
    counts, sheet = Counter[str](), ""
    for event, node in iterparse(io.BytesIO(xml), events=("start", "end")) if b"visibility" in xml else ():
        if (event, local_name(node.tag)) == ("start", "table"):
            sheet = attributes_of(node).get("name", "")
        elif (event, local_name(node.tag)) == ("end", "table-row"):
            about = attributes_of(node)
            if about.get("visibility") in ("collapse", "filter") and node.find(".//{*}p") is not None:
                counts[sheet] += int(about.get("number-rows-repeated", 1))
            node.clear()
    return counts
