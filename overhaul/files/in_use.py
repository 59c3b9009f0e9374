"""Files that another program has open. Windows lets nobody move, replace or delete such a file.

A virus scanner or a backup lets go after a moment, so each action is tried for a while. Excel does not let go.
"""

import shutil
import time
from collections.abc import Callable, Iterable
from contextlib import suppress
from functools import partial
from pathlib import Path

from overhaul.errors import Fault, InputError
from overhaul.translation import tr

WAIT_SECONDS = 1.5
_PAUSE_SECONDS = 0.05


class FileInUseError(InputError):
    """A file cannot be replaced or deleted until another program closes it."""


def in_use_fault(path: Path) -> Fault:
    message = tr("this file is open in another program, such as Excel, or it is protected. Close it and try again.")
    return Fault(message, file=str(path))


def retry_while_in_use(action: Callable[[], object], path: Path, *, wait: bool = True) -> None:
    """Do `action`, or raise `FileInUseError` in the name of `path`. Without `wait`, it is tried only once."""
    deadline = time.monotonic() + (WAIT_SECONDS if wait else 0)
    while True:
        try:
            action()
            return
        except PermissionError:
            if time.monotonic() >= deadline:
                raise FileInUseError(in_use_fault(path)) from None
            time.sleep(_PAUSE_SECONDS)


def is_in_use(path: Path) -> bool:
    """Renaming a file to its own name changes nothing, but needs the same access as replacing it."""
    try:
        with suppress(OSError):  # Any other trouble, such as a missing file, is not another program's doing.
            retry_while_in_use(partial(path.rename, path), path)
    except FileInUseError:
        return True
    return False


def check_not_in_use(paths: Iterable[Path]) -> None:
    """Raise `FileInUseError`, with a fault for each of `paths` that is open."""
    if faults := [in_use_fault(path) for path in paths if is_in_use(path)]:
        raise FileInUseError(*faults)


def remove_file(path: Path) -> None:
    """Delete the file, if there is one. Raises `FileInUseError` if it stays open."""
    retry_while_in_use(partial(path.unlink, missing_ok=True), path)


def remove_folder(folder: Path) -> None:
    """Delete the folder, if there is one. If a file in it is open, raise `FileInUseError` and delete nothing."""
    if folder.exists():
        check_not_in_use(path for path in sorted(folder.rglob("*")) if path.is_file())
        with suppress(FileNotFoundError):
            retry_while_in_use(partial(shutil.rmtree, folder), folder)
