"""A moved problem, in the files that its user typed."""

import tempfile
import warnings
from collections.abc import Mapping
from dataclasses import asdict
from pathlib import Path

from overhaul.errors import Fault, InputError, InputWarning
from overhaul.importing.changes import Changes
from overhaul.importing.editing import changed_cells, edited_csv_files
from overhaul.loading.load import load
from overhaul.problems.files.from_sheets import draft_of_sheets
from overhaul.problems.schema import Problem
from overhaul.tables.document_writer import document_bytes
from overhaul.tables.documents import read_document
from overhaul.tables.options import ReadOptions
from overhaul.tables.sources import is_document, read_sheets
from overhaul.translation import tr


def edited_files(
    path: Path | None, changes: Changes, moved: Problem, options: ReadOptions, suffix: str
) -> Mapping[str, bytes] | None:
    """The files at `path` with the changes made, by name; a single file's is "". None if `suffix` is another format."""
    if path is None or suffix != ("" if path.is_dir() else path.suffix.lower()):
        return None
    with warnings.catch_warnings(action="ignore", category=InputWarning):  # They were given when it was first loaded.
        files = _edited(path, changes, options, suffix)
        if files is not None and not _reads_back(files, moved, options, suffix):
            message = tr(
                "with the changes made, this file would not read as the same problem. It may have columns or sheets "
                "of your own that format 2 also uses: rename them, or give --out with another format, such as .json."
            )
            raise InputError(Fault(message, str(path)))
    return files


def _edited(path: Path, changes: Changes, options: ReadOptions, suffix: str) -> Mapping[str, bytes] | None:
    if is_document(path):
        document = read_document(path, options)
        return {"": document_bytes(changes.made_in(document), suffix)} if "elements" in document else None
    if suffix not in ("", ".xlsx"):
        return None
    sheets = read_sheets(path, options)
    cells = changed_cells(changes, draft_of_sheets(sheets, str(path), options))
    if not suffix:
        return edited_csv_files(sheets, cells)
    from overhaul.tables.workbook_editor import edited_workbook

    return {"": edited_workbook(path.read_bytes(), cells)}


def _reads_back(files: Mapping[str, bytes], moved: Problem, options: ReadOptions, suffix: str) -> bool:
    """The order of the history may differ, since new rows take the places of old ones."""
    with tempfile.TemporaryDirectory() as folder:
        for name, content in files.items():
            Path(folder, name or f"problem{suffix}").write_bytes(content)
        try:
            read = load(Path(folder, f"problem{suffix}" if suffix else ""), **asdict(options))
        except InputError:
            return False
    sorted_alike = (
        {table: set(rows) if table in ("history", "booked", "closed") else rows for table, rows in problem}
        for problem in (read, moved)
    )
    return next(sorted_alike) == next(sorted_alike)
