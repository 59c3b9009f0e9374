"""Finding out, before long work, whether its result can be written."""

import errno
import os
import secrets
import shutil
import sys
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from overhaul.errors import Fault, InputError
from overhaul.files.in_use import check_not_in_use
from overhaul.files.replacement import recover
from overhaul.translation import tr

_NO_ROOM = (errno.ENOSPC, errno.EDQUOT)  # A fault of the machine, not of the name that was given.


def check_writable(paths: Iterable[Path], *, force: bool = False) -> None:
    """Refuse paths that cannot or may not be written, with `InputError`.

    Args:
        paths: The files to be written. Their folders need not exist.
        force: Whether a file that exists may be replaced. If it is open, the error is a `FileInUseError`.
    """
    paths = list(paths)
    check_places(paths, force=force)
    check_not_in_use(paths)


def check_places(paths: list[Path], *, force: bool) -> None:
    """All of `check_writable` but the wait for open files."""
    faults = []
    for folder in dict.fromkeys(path.parent for path in paths):
        if reason := folder_obstacle(folder):
            faults.append(Fault(reason, file=str(folder)))
            continue
        recover(folder)
        inside = (path for path in paths if path.parent == folder)
        faults += [Fault(reason, file=str(path)) for path in inside if (reason := _file_obstacle(path, force))]
    if faults:
        raise InputError(*faults)


def folder_obstacle(folder: Path) -> str | None:
    """Why no file can be written in `folder`; None if one can. It is tried, since `os.access` errs on Windows."""
    folder = folder.absolute()
    existing = next(filter(os.path.exists, [folder, *folder.parents]), None)
    if existing is None:
        return tr(
            "there is no drive or network folder {anchor}. Connect it, or choose another place.", anchor=folder.anchor
        )
    if not existing.is_dir():
        return tr("{existing} is a file, not a folder.", existing=existing)
    try:
        _try_writing(existing, folder.relative_to(existing))
    except PermissionError:
        return tr("there is no permission to write in {existing}.", existing=existing)
    except OSError as error:
        if error.errno in _NO_ROOM:
            raise
        return tr(
            "nothing can be written in a folder of this name: {strerror}. Choose another.", strerror=error.strerror
        )
    return None


def _try_writing(existing: Path, missing: Path) -> None:
    """The folders that are `missing` are made inside one of our own, so that no other process sees them come and go."""
    trial = existing / f".{secrets.token_hex(4)}.part"
    try:
        if missing.parts:
            (trial / missing).mkdir(parents=True)
            (trial / missing / "file").touch()
        else:
            trial.touch()
    finally:
        shutil.rmtree(trial, ignore_errors=True)
        with suppress(OSError):
            trial.unlink()


def _file_obstacle(path: Path, force: bool) -> str | None:
    if os.path.isdir(path):  # noqa: PTH112  Unlike `Path.is_dir`, it raises nothing for an impossible name.
        return tr("this is a folder, so a file cannot be written in its place.")
    if os.path.lexists(path) and not force:
        return tr("this file already exists. Choose another place, or add --force to replace it.")
    if sys.platform == "win32" and os.path.lexists(path) and not os.access(path, os.W_OK):
        return tr("this file is marked as read-only. Clear that mark in its Properties, or choose another place.")
    return None
