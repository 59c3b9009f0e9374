"""Writing files, each folder's as one change."""

import secrets
from collections.abc import Mapping
from contextlib import suppress
from functools import partial
from pathlib import Path

from overhaul.files.checks import check_places
from overhaul.files.in_use import check_not_in_use, retry_while_in_use
from overhaul.files.replacement import replace_together, write_to_disk


def write_files(contents: Mapping[Path, bytes | None], *, force: bool = False, wait: bool = True) -> None:
    """Write all the files of a folder or none of them, even if the disk fills, a file is open or the process dies.

    Args:
        contents: Each file's bytes, or None for a file that must not be left there. The last one arrives last.
        force: Replace files that exist.
        wait: Wait a moment for a lone file that another program has open, before raising `FileInUseError`.
    """
    check_places(list(contents), force=force)
    if len(contents) > 1:
        check_not_in_use(contents)
    for folder in dict.fromkeys(path.parent for path in contents):
        folder.mkdir(parents=True, exist_ok=True)
        named = {path.name: content for path, content in contents.items() if path.parent == folder}
        match list(named.items()):
            case [(name, bytes(content))]:
                _replace_one(folder / name, content, wait)
            case _:
                replace_together(folder, named)


def _replace_one(path: Path, content: bytes, wait: bool) -> None:
    draft = path.with_name(f".{secrets.token_hex(8)}.part")
    try:
        write_to_disk(draft, content)
        retry_while_in_use(partial(draft.replace, path), path, wait=wait)
    finally:
        with suppress(OSError):
            draft.unlink()
