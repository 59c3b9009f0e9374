"""The stand-alone studies by name: how to run one on a file or a mapping, and its worked example."""

import os
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from overhaul import studies
from overhaul.errors import Fault, InputError, suggestion
from overhaul.files import PathLike
from overhaul.studies.answer import Answer
from overhaul.studies.standalone.reading import read_input
from overhaul.studies.standalone.sheets import as_tables
from overhaul.studies.standalone.study import Study
from overhaul.tables.document_writer import document_bytes
from overhaul.tables.documents import parse_document
from overhaul.tables.options import ReadOptions
from overhaul.tables.text import quoted
from overhaul.tables.workbook_writer import workbook_bytes

_LISTED = "interval renewal reserve criticality risk index compliance supply capacity stages"
STUDIES: dict[str, Study] = {name: getattr(studies, name).study for name in _LISTED.split()}


def find_study(name: str) -> Study:
    if name not in STUDIES:
        raise InputError(
            f"{quoted(name)} is not a study.{suggestion(name, STUDIES)} The studies are {', '.join(STUDIES)}."
        )
    return STUDIES[name]


def run_study(
    name: str,
    source: PathLike | Mapping[str, Any],
    *,
    changes: Mapping[str, Any] | None = None,
    encoding: str | None = None,
    decimal: str | None = None,
) -> Answer:
    """Run a stand-alone study by its name.

    Args:
        name: The study, such as "interval".
        source: A file, or a mapping of inputs. A mapping never causes a file to be read.
        changes: Inputs to add or override. A dotted key, such as "repair.mean", reaches inside another.
        encoding: Of a text file, such as "cp1251"; by default, it is detected.
        decimal: "point" or "comma", for numbers that can be read either way.
    """
    study = find_study(name)
    given = read_input(study.model, source, changes, ReadOptions(encoding, decimal))
    try:
        return study.answer(given)
    except InputError as error:
        file = None if isinstance(source, Mapping) else os.fspath(source)
        raise InputError(*(replace(fault, file=fault.file or file) for fault in error.faults)) from None


def example_bytes(name: str, suffix: str) -> bytes:
    """A study's worked example, in the format of a file with this suffix. Only YAML has the comments."""
    study, suffix = find_study(name), suffix.lower()
    if suffix in (".yaml", ".yml"):
        return study.example.encode()
    if suffix not in (".json", ".toml", ".xlsx"):
        raise InputError(Fault(f"a study's example is written as .yaml, .json, .toml or .xlsx, not {quoted(suffix)}."))
    given = read_input(study.model, parse_document(study.example, ".yaml"))
    if suffix == ".xlsx":
        return workbook_bytes(as_tables(given))
    return document_bytes(given.model_dump(mode="json", exclude_unset=True), suffix)
