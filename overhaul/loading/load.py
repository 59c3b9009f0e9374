"""From a file, a folder or a mapping to a checked `Problem`."""

import os
import warnings
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from overhaul.errors import Fault, InputError, InputWarning
from overhaul.files import PathLike
from overhaul.loading.fitted_laws import fit_laws
from overhaul.problems.checks.on_loading import doubts
from overhaul.problems.files.draft import Draft
from overhaul.problems.files.from_sheets import draft_of_sheets
from overhaul.problems.files.units import unit_warnings
from overhaul.problems.schema.problem import Problem, format_fault
from overhaul.problems.schema.tables import MAX_ELEMENTS
from overhaul.tables.documents import read_document
from overhaul.tables.options import ReadOptions
from overhaul.tables.sheet import keyed_sheet
from overhaul.tables.sources import is_document, read_sheets
from overhaul.tables.text import quoted
from overhaul.tables.validation import validate
from overhaul.translation import adopt_language, in_problems_language, tr


@in_problems_language
def load(
    source: PathLike | Mapping[str, Any],
    *,
    encoding: str | None = None,
    decimal: str | None = None,
    dates: str | None = None,
) -> Problem:
    """Read a problem. Raises `InputError` with every fault found. Nothing in the data can make it read another file.

    Args:
        source: A workbook, a JSON, YAML or TOML file, a folder of CSV files, a run.json, or a mapping.
        encoding: Of a text file, such as "cp1251"; by default, it is detected.
        decimal: "point" or "comma", for numbers that can be read either way.
        dates: "day-first" or "month-first", for dates that can be read either way.
    """
    options = ReadOptions(encoding, decimal, dates)
    draft = _draft_of(source, options)
    if reason := format_fault(draft.data.get("format")):
        raise InputError(Fault(reason, draft.file, field="format"))
    if isinstance(rows := draft.data.get("elements"), list | tuple) and len(rows) > MAX_ELEMENTS:
        message = tr(
            "it may have at most {max_length:,} items.", max_length=MAX_ELEMENTS
        )  # Said at once: checking so many rows takes long.
        raise InputError(Fault(message, draft.file, field="elements"))
    fit_laws(draft, options)
    problem = validate(Problem, draft.data, file=draft.file, tables=draft.tables, faults=draft.faults)
    try:
        doubtful = doubts(problem)
    except InputError as error:
        raise InputError(*(replace(fault, file=draft.file) for fault in error.faults)) from None
    for warning in (*unit_warnings(draft, problem.settings), *doubtful):
        warnings.warn(str(warning), InputWarning, stacklevel=3)
    return problem


def _draft_of(source: Any, options: ReadOptions) -> Draft:
    if not isinstance(source, str | os.PathLike):
        return _draft_of_document(source, None)
    if is_document(source):
        return _draft_of_document(read_document(Path(source), options), str(source))
    return draft_of_sheets(read_sheets(source, options), str(source), options)


def _draft_of_document(document: Any, file: str | None) -> Draft:
    if isinstance(document, Mapping) and "problem" in document and "elements" not in document:
        if reason := format_fault(document.get("format")):
            raise InputError(Fault(reason, file, field="format"))
        document = document["problem"]  # The record of a run.
    if not isinstance(document, Mapping):
        raise InputError(
            Fault(
                tr("a problem must have the keys settings and elements, unlike {document}.", document=quoted(document)),
                file,
            )
        )
    draft = Draft(file, {key: value for key, value in document.items() if _is_stated(key, value)})
    if isinstance(settings := draft.data.get("settings"), Mapping):
        adopt_language(settings.get("language"))
    if isinstance(levels := draft.data.get("current"), list):
        draft.data["current"] = [_without_schedule(level) for level in levels]
    if draft.data.pop("previous", None) is not None:
        draft.faults.append(
            Fault(tr("an old plan is no part of a problem. Give it with --from."), file, field="previous")
        )
    if "records" in draft.data:
        try:
            draft.records = keyed_sheet(draft.data.pop("records"), file, "records")
        except InputError as error:
            draft.faults += error.faults
    return draft


def _without_schedule(level: Any) -> Any:
    """A run's levels.csv may serve as `current`, and its rows also say which schedule they are from."""
    return {key: value for key, value in level.items() if key != "schedule"} if isinstance(level, Mapping) else level


def _is_stated(key: Any, value: Any) -> bool:
    """A table with nothing after its key is as good as absent. An unknown key is kept, to be refused."""
    return value is not None or key not in (*Problem.model_fields, "records")
