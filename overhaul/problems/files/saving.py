"""Writing a problem in any format that can be read back."""

from collections.abc import Sequence
from pathlib import Path

from overhaul.errors import Fault, InputError
from overhaul.files import PathLike, write_files
from overhaul.problems.files.as_tables import problem_document, problem_tables
from overhaul.problems.files.formats import sheet_names
from overhaul.problems.files.template import editable_workbook
from overhaul.problems.schema import Problem
from overhaul.tables.csv_writer import csv_bytes
from overhaul.tables.document_writer import document_bytes
from overhaul.tables.limits import MAX_DOCUMENT_BYTES
from overhaul.tables.table import Table
from overhaul.tables.workbook_writer import MAX_CELL_LENGTH
from overhaul.translation import in_problems_language, tr


@in_problems_language
def save(problem: Problem, path: PathLike, *, force: bool = False) -> None:
    """Write a problem so that `load` reads it back.

    Args:
        problem: From `load`.
        path: Its extension names the format: .xlsx, .json, .yaml or .toml. With none, a folder of CSV files.
        force: Replace what is there.
    """
    path = Path(path)
    if path.suffix and not path.is_dir():
        write_files({path: problem_bytes(problem, path.suffix.lower())}, force=force)
        return
    files = {path / f"{table.title}.csv": csv_bytes(table) for table in problem_tables(problem)}
    if strays := [
        file for name in sheet_names(problem.format) if (file := path / f"{name}.csv").exists() and file not in files
    ]:
        message = tr("it would be read as a part of this problem. Remove it, or choose another folder.")
        raise InputError(*(Fault(message, str(file)) for file in strays))
    write_files(files, force=force)


def problem_bytes(problem: Problem, suffix: str, beside: Sequence[Table] = ()) -> bytes:
    """A workbook also gets the tables `beside`, which are for people."""
    if suffix in MAX_DOCUMENT_BYTES:
        return document_bytes(problem_document(problem), suffix)
    if suffix != ".xlsx":
        raise InputError(
            tr(
                "a problem cannot be written as {suffix!r}. End the name in .xlsx, .json, .yaml or .toml, or in no "
                "extension for a folder of CSV files.",
                suffix=suffix,
            )
        )
    tables = problem_tables(problem)
    _check_fits_cells(tables)
    return editable_workbook(tables, beside)


def _check_fits_cells(tables: Sequence[Table]) -> None:
    for table in tables:
        for number, row in enumerate(table.rows, start=1):
            if any(len(str(cell)) > MAX_CELL_LENGTH for cell in row):
                message = tr(
                    "a list is longer than the {max_cell_length:,} characters of a cell. Use another format.",
                    max_cell_length=MAX_CELL_LENGTH,
                )
                raise InputError(Fault(message, table=table.title, row=number))
