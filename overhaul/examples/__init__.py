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
from overhaul.translation import tr, translatable

EXAMPLES = {
    "de1": translatable(
        "The 23 electrical units of the DE1 locomotive. Failure laws and eco figures are illustrative."
    ),
    "de1-depot": translatable(
        "The DE1 in mid-life, with repair depths, history and a calendar. Most figures are illustrative."
    ),
    "de1-fleet": translatable(
        "Twelve DE1 locomotives that share a depot's bays, people and budget. Most figures are illustrative."
    ),
    "de1-published": translatable(
        "The DE1 with only its published costs: `cascade` gives the dissertation's table 5.4. Laws are illustrative."
    ),
    "power-circuit": translatable(
        "Six units of a locomotive's power circuit. All but costs and dependencies is illustrative."
    ),
    "pump-station": translatable("A small pump station, in hours. All figures are illustrative."),
    "compressor": translatable("A compressor, with Ukrainian names. All figures are illustrative."),
}
LOGS = {
    "records": translatable("Lives and histories of parts. All figures are illustrative."),
    "log": translatable("Five years of a depot's jobs, for import too. All figures are illustrative."),
}


def example(name: str) -> Problem:
    """An example problem. Its `note` says which of its figures are illustrative.

    Args:
        name: "de1", "de1-depot", "de1-fleet", "de1-published", "power-circuit", "pump-station" or "compressor".
    """
    if name not in EXAMPLES:
        known = ", ".join(EXAMPLES)
        raise InputError(
            tr(
                "{name} is not an example.{hint} The examples are {known}.",
                name=quoted(name),
                hint=suggestion(name, EXAMPLES),
                known=known,
            )
        )
    return load(parse_document(files(__name__).joinpath(f"{name}.json").read_text(encoding="utf-8"), ".json"))


def records_bytes(suffix: str, name: str = "records") -> bytes:
    """One of the illustrative `LOGS`, as the file that the suffix names."""
    data = files(__name__).joinpath(f"{name}.csv").read_bytes()
    if suffix == ".csv":
        return data
    if suffix != ".xlsx":
        raise InputError(tr("the failure log is written as .csv or .xlsx, not {suffix}.", suffix=quoted(suffix)))
    header, *rows = csv_sheet(data.decode("utf-8-sig"), "records.csv").rows
    cells = [[float(cell) if cell.replace(".", "", 1).isdecimal() else cell for cell in row] for row in rows]
    return workbook_bytes([Table("records", header, cells)])
