"""Sheets of rows, saved by libraries other than the one that Overhaul writes with."""

import csv

import openpyxl
import xlwt
from odf.element import Element
from odf.opendocument import OpenDocumentSpreadsheet
from odf.table import Table, TableCell, TableRow
from odf.text import P

from overhaul.problems.files.as_tables import problem_tables


def sheets_of(problem):
    return {table.title: [list(table.columns), *map(list, table.rows)] for table in problem_tables(problem)}


def write_sheets(path, sheets):
    """The suffix picks the format; with none, it is a folder of CSV files divided by semicolons."""
    {".xlsx": _xlsx, ".xls": _xls, ".ods": _ods, "": _folder}[path.suffix](path, sheets)
    return path


def _xlsx(path, sheets):
    book = openpyxl.Workbook()
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(path)


def _xls(path, sheets):
    book = xlwt.Workbook()
    for name, rows in sheets.items():
        sheet = book.add_sheet(name)
        for row, cells in enumerate(rows):
            for column, cell in enumerate(cells):
                sheet.write(row, column, cell)
    book.save(path)


def _ods(path, sheets):
    book = OpenDocumentSpreadsheet()
    for name, rows in sheets.items():
        book.spreadsheet.addElement(table := Table(name=name))
        for cells in rows:
            table.addElement(row := TableRow())
            for cell in cells or [None]:
                row.addElement(_ods_cell(cell))
    book.save(str(path))


def _ods_cell(cell):
    if isinstance(cell, Element):
        return cell
    if cell is None:
        return TableCell()
    if isinstance(cell, bool):
        return TableCell(valuetype="boolean", booleanvalue=cell)
    if not isinstance(cell, str):
        return TableCell(valuetype="float", value=repr(cell))
    text = TableCell(valuetype="string")
    text.addElement(P(text=cell))
    return text


def _folder(path, sheets):
    path.mkdir()
    for name, rows in sheets.items():
        with (path / f"{name}.csv").open("w", encoding="utf-8", newline="") as file:
            csv.writer(file, delimiter=";").writerows(rows)
