"""Which sheets and columns a workbook or folder has, by its format.

A format 1 file may use a later name, such as `life`, for something of its own. So it is read with format 1's names
alone, and later ones only draw a warning.
"""

import warnings
from collections.abc import Sequence
from dataclasses import replace

from overhaul.errors import InputWarning
from overhaul.input_model import later_fields
from overhaul.problems.files.as_tables import BESIDE_TABLES
from overhaul.problems.files.synonyms import SHEETS, synonyms
from overhaul.problems.schema import Problem
from overhaul.problems.schema.tables import FORMAT, TABLES
from overhaul.tables.columns import Column, columns_of
from overhaul.tables.options import ReadOptions
from overhaul.tables.reading import read_settings
from overhaul.tables.sheet import Sheet
from overhaul.tables.sources import find_sheet
from overhaul.translation import adopt_language, translatable

NOT_READ = translatable(
    "{name} is read only in format 2, so it is passed over. To switch, set format to 2 in the settings."
)


def stated_format(sheets: Sequence[Sheet], options: ReadOptions) -> int:
    """A format that is not known counts as the latest here, and is refused later. The language is adopted too."""
    if (sheet := find_sheet(sheets, ["settings", *SHEETS["settings"]])) is None:
        return 1
    with warnings.catch_warnings(action="ignore", category=InputWarning):  # The sheet is read again.
        settings = read_settings(sheet, table_columns("settings", FORMAT), options)
    adopt_language(next(iter(settings["language"]), None))
    stated = next(iter(settings["format"]), None)
    return 1 if stated in (None, "1") else FORMAT


def sheet_names(file_format: int) -> dict[str, list[str]]:
    """Each table of that format, with its other names."""
    later = later_fields(Problem, file_format)
    return {table: words for table, words in SHEETS.items() if table not in later}


def table_columns(table: str, file_format: int) -> list[Column]:
    row, words = TABLES[table].row, synonyms(table)
    later = later_fields(row, file_format)
    columns = [replace(c, unread=NOT_READ, required=False) if c.name in later else c for c in columns_of(row, words)]
    if file_format == 1 and "mean" in row.model_fields:  # There, a column headed MTBF is the user's own.
        columns = [replace(c, synonyms=c.synonyms[:1]) if c.name == "mean" else c for c in columns]
        columns.append(Column("MTBF", synonyms=words["mean"][1:], unread=NOT_READ))
    if table == "settings":
        if file_format > 1:  # There, days may stand for the horizon.
            columns = [replace(c, required=False) if c.name == "horizon" else c for c in columns]
        return [*(replace(c, choices={}) for c in columns_of(Problem, words) if c.name in BESIDE_TABLES), *columns]
    return [*columns, *[Column("schedule", "ignored")] * (table == "current")]
