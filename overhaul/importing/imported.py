"""The result of an import, and its files."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from overhaul.files import PathLike, write_files
from overhaul.problems.files.saving import problem_bytes, save
from overhaul.problems.schema import Problem
from overhaul.tables.csv_writer import csv_bytes
from overhaul.tables.table import Table


@dataclass(frozen=True)
class Imported:
    """`sentences` say how the log was understood and what was made of it. `notes` say what each figure rests on."""

    problem: Problem
    sentences: Sequence[str]
    notes: Table = field(repr=False)
    # For a moved problem: its own files with the changes made, if they suit the suffix. The key of a single file is "".
    edited: Callable[[str], Mapping[str, bytes] | None] | None = field(default=None, repr=False, compare=False)

    def __str__(self) -> str:
        return "\n".join(self.sentences)

    def to_bytes(self, suffix: str) -> bytes:
        """The problem as one file.

        Args:
            suffix: ".xlsx", ".json", ".yaml" or ".toml". A new workbook has the notes as a sheet.
        """
        if self.edited is None:
            return problem_bytes(self.problem, suffix, beside=[self.notes])
        return (self.edited(suffix) or {}).get("") or problem_bytes(self.problem, suffix)

    def save(self, path: PathLike, *, force: bool = False) -> None:
        """Write the problem.

        Args:
            path: Its extension names the format, as for `overhaul.save`.
            force: Replace what is there.
        """
        path = Path(path)
        if path.suffix and not path.is_dir():
            write_files({path: self.to_bytes(path.suffix.lower())}, force=force)
        elif self.edited and (files := self.edited("")):
            write_files({path / name: content for name, content in files.items()}, force=force)
        else:
            save(self.problem, path, force=force)
            write_files({} if self.edited else {path / "notes.csv": csv_bytes(self.notes)}, force=force)
