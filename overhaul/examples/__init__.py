"""Example problems, shipped with the package. Each one's `note` says which of its figures are illustrative."""

from importlib.resources import files

from overhaul.errors import InputError, suggestion
from overhaul.loading.load import load
from overhaul.problems.schema import Problem
from overhaul.tables.csv_reader import csv_sheet
from overhaul.tables.documents import parse_document
from overhaul.tables.table import Table
from overhaul.tables.text import quoted
from overhaul.tables.workbook_writer import workbook_bytes

EXAMPLES = {
    "de1": "The 23 electrical units of the DE1 locomotive. Failure laws and eco figures are illustrative.",
    "de1-depot": "The DE1 in mid-life, with repair depths, history and a calendar. Most figures are illustrative.",
    "de1-fleet": "Twelve DE1 locomotives that share a depot's bays, people and budget. Most figures are illustrative.",
    "power-circuit": "Six units of a locomotive's power circuit. All but costs and dependencies is illustrative.",
    "pump-station": "A small pump station, in hours. All figures are illustrative.",
    "compressor": "A compressor, with Ukrainian names. All figures are illustrative.",
}
LOGS = {
    "records": "Lives and histories of parts. All figures are illustrative.",
    "log": "Five years of a depot's jobs, for import too. All figures are illustrative.",
}


def example(name: str) -> Problem:
    """An example problem. Its `note` says which of its figures are illustrative.

    Args:
        name: "de1", "de1-depot", "de1-fleet", "power-circuit", "pump-station" or "compressor".
    """
    if name not in EXAMPLES:
        known = ", ".join(EXAMPLES)
        raise InputError(f"{quoted(name)} is not an example.{suggestion(name, EXAMPLES)} The examples are {known}.")
    return load(parse_document(files(__name__).joinpath(f"{name}.json").read_text(encoding="utf-8"), ".json"))


def records_bytes(suffix: str, name: str = "records") -> bytes:
    """One of the illustrative `LOGS`, as the file that the suffix names."""
    data = files(__name__).joinpath(f"{name}.csv").read_bytes()
    if suffix == ".csv":
        return data
    if suffix != ".xlsx":
        raise InputError(f"the failure log is written as .csv or .xlsx, not {quoted(suffix)}.")
    header, *rows = csv_sheet(data.decode("utf-8-sig"), "records.csv").rows
    cells = [[float(cell) if cell.replace(".", "", 1).isdecimal() else cell for cell in row] for row in rows]
    return workbook_bytes([Table("records", header, cells)])
