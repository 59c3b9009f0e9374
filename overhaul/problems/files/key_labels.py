"""What a problem's tables, columns and settings are called in a workbook or a report.

In English a label is the key itself. In another language the key follows in brackets, since messages name keys.
"""

from overhaul.problems.schema.tables import BY_UNIT, TABLES
from overhaul.tables.table import Table
from overhaul.translation import tr, tr_in, translations_in

_SHEET_TITLES = {"history": "repair history"}  # Excel keeps the name History for itself.


def table_label(table: str) -> str:
    return _SHEET_TITLES.get(table, table) if (label := _label("table", table)) == table else label


def column_label(table: str, key: str) -> str:
    return _label(column_context(table, key), key)


def column_context(table: str, key: str) -> str:
    """`unit` is a machine in some tables, and what is counted in others."""
    return "fleet column" if key == "unit" and table in BY_UNIT else "column"


def labels_of(context: str, key: str) -> list[str]:
    """In every language but English."""
    return [f"{word} ({key})" for word in translations_in(context, key)]


def labelled(table: Table) -> Table:
    """One of `problem_tables`, for people."""
    if table.title == "settings":
        rows = [(column_label("settings", str(key)), value) for key, value in table.rows]
        return Table(table_label("settings"), (tr("setting"), tr("value")), rows)
    keys = TABLES[table.title].row.model_fields  # Any other column is a resource, which the user named.
    columns = [column_label(table.title, key) if key in keys else key for key in table.columns]
    return Table(table_label(table.title), columns, table.rows)


def _label(context: str, key: str) -> str:
    return key if (word := tr_in(context, key)) == key else f"{word} ({key})"
