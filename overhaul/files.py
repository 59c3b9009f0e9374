"""Writing files so that each appears whole or not at all, and replaces nothing unasked."""

import os
import secrets
from collections.abc import Iterable, Mapping
from pathlib import Path

from overhaul.errors import Fault, InputError

PathLike = str | os.PathLike[str]


def check_writable(paths: Iterable[Path], *, force: bool = False) -> None:
    """Refuse paths that cannot or may not be written. Call it before long work, so that none is wasted."""
    faults = [Fault(reason, file=str(path)) for path in paths if (reason := _obstacle(path, force))]
    if faults:
        raise InputError(*faults)


def write_files(contents: Mapping[Path, bytes], *, force: bool = False) -> None:
    """Write every file under a temporary name first, so that a full disk leaves the old ones as they were."""
    check_writable(contents, force=force)
    drafts = {path: path.with_name(f".{secrets.token_hex(8)}.part") for path in contents}
    try:
        for path, draft in drafts.items():
            path.parent.mkdir(parents=True, exist_ok=True)
            with draft.open("xb") as file:
                file.write(contents[path])
                file.flush()
                os.fsync(file.fileno())
        for path, draft in drafts.items():
            draft.replace(path)
    finally:
        for draft in drafts.values():
            draft.unlink(missing_ok=True)


def _obstacle(path: Path, force: bool) -> str | None:
    if path.is_dir():
        return "this is a folder, so a file cannot be written in its place."
    if os.path.lexists(path) and not force:
        return "this file already exists. Choose another place, or add --force to replace it."
    folder = next(parent for parent in path.absolute().parents if parent.exists())
    if not folder.is_dir():
        return f"{str(folder)!r} is a file, not a folder."
    if not os.access(folder, os.W_OK):
        return f"there is no permission to write in {str(folder)!r}."
    return None
