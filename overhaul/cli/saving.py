"""Saving a result that took long to find. If its folder will not take it, it goes to another."""

import os
import tempfile
from collections.abc import Callable, Iterator
from contextlib import suppress
from datetime import datetime
from itertools import count
from pathlib import Path
from typing import NamedTuple

from overhaul.errors import Fault, InputError, OverhaulError
from overhaul.translation import tr


class Saved(NamedTuple):
    folder: Path
    reasons: tuple[str, ...] = ()  # Why that is not the folder that was asked for, if it is not.


class SavedElsewhereError(OverhaulError):
    """Nothing is lost, but a script must not go on as if the folder held the new result."""

    def __init__(self, *lines: str) -> None:
        super().__init__(*lines)
        self.lines = lines


def save(export: Callable[[Path], object], folder: Path) -> Saved:
    """Call `export` on `folder`, or failing that on a new folder. If no place will do, raise the first error."""
    try:
        export(folder)
    except (InputError, OSError) as error:
        for spare in _spare_folders(folder):
            with suppress(InputError, OSError):
                export(spare)
                outcome = tr(
                    "nothing in {folder} was replaced. The new result is in {spare} instead.",
                    folder=folder,
                    spare=spare,
                )
                reasons = map(str, error.faults) if isinstance(error, InputError) else [describe(error)]
                return Saved(spare, (*reasons, outcome))
        raise
    return Saved(folder)


def describe(error: OverhaulError | OSError) -> str:
    """The system's errors as ours are: the place and the reason, with no error number."""
    if isinstance(error, OSError) and error.strerror:
        file = error.filename2 or error.filename
        return str(Fault(f"{error.strerror.rstrip('.')}.", file=None if file is None else str(file)))
    return str(error)


def _spare_folders(folder: Path) -> Iterator[Path]:
    """Beside the folder, or else among the system's temporary files."""
    if folder.name in ("", ".."):
        folder = folder.resolve()
    name = f"{folder.name or 'result'}-{datetime.now():%Y-%m-%d-%H%M}"
    for parent in (folder.parent, Path(tempfile.gettempdir())):
        candidates = (parent / (f"{name}-{number}" if number > 1 else name) for number in count(1))
        yield next(path for path in candidates if not os.path.lexists(path))
