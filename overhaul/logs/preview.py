"""A log's first rows and how they are read, for a user to settle from lists. It works on a log that is refused too."""

import warnings
from contextlib import suppress
from typing import Any

from overhaul.errors import InputError, InputWarning
from overhaul.logs.options import LogOptions
from overhaul.logs.reading import open_log, records_of
from overhaul.logs.roles import ROLES
from overhaul.tables.cells import text_of

_ROWS, _MOST_WORDS, _MOST_ASSETS, _MOST_COLUMNS, _LONGEST_CELL = 6, 40, 1000, 100, 60


def preview(source: Any, options: LogOptions) -> dict[str, Any]:
    """Raises `InputError` only if the file cannot be opened."""
    with warnings.catch_warnings(action="ignore", category=InputWarning):
        layout, events = open_log(source, options)
        size, columns = len(layout.body.rows), layout.columns[:_MOST_COLUMNS]
        rows = [[_shown(column.cells[row]) for column in columns] for row in range(min(_ROWS, len(columns[0].cells)))]
        with suppress(InputError):  # The cells may yet show that a column has another role than its heading says.
            records_of(layout, events, options)
    roles = {column.position: role for role, column in layout.by_role.items()}
    roles |= {column.position: "cost" for column in layout.more_costs}
    words = zip(events.words.names, events.meanings, events.words.counts().tolist(), strict=True)
    assets = layout.body.column(layout.by_role["asset"].position) if "asset" in layout.by_role else []
    return {
        "columns": [{"heading": column.heading, "role": roles.get(column.position)} for column in columns],
        "rows": rows,
        "row_count": size,
        "roles": list(ROLES),
        "words": [
            {"word": word if events.columns else "*", "meaning": meaning, "count": count}
            for word, meaning, count in sorted(words, key=lambda found: -found[2])[:_MOST_WORDS]
        ],
        "word_count": len(events.meanings),
        "assets": sorted(filter(None, set(map(text_of, assets))))[:_MOST_ASSETS],
    }


def _shown(cell: Any) -> str:
    return text_of(cell).removesuffix(" 00:00:00")[:_LONGEST_CELL]
