"""Replacing several files of a folder as one change.

The folder itself cannot be exchanged for another: it holds other files too, and Windows will not rename a folder that
is in use. So the change goes through a hidden work folder inside it:

1. The new files are written to `new/`.
2. The old files are moved to `old/`, the last one first.
3. The file `committed` is made.
4. The new files are moved into place, the last one last.

Old and new files never stand together, and the last file is there only when all the others are. If the process dies,
`recover` undoes the change before step 3, and completes it after.
"""

import os
import secrets
import shutil
from collections.abc import Mapping
from contextlib import suppress
from functools import partial
from pathlib import Path

from overhaul.files.folder_lock import locked
from overhaul.files.in_use import FileInUseError, retry_while_in_use

_WORK_FOLDERS = ".overhaul-" + "[0-9a-f]" * 8


def replace_together(folder: Path, contents: Mapping[str, bytes | None]) -> None:
    """Give each named file of `folder` its content, or delete it for None. On any error, change nothing."""
    with locked(folder):
        _recover(folder)
        change = _Change(folder / f".overhaul-{secrets.token_hex(4)}")
        try:
            change.apply(contents)
        except BaseException:
            with suppress(OSError, FileInUseError):  # What is left then is for `recover`.
                change.undo()
            raise
        change.clean_up()


def recover(folder: Path) -> None:
    """Make `folder` whole again, if a process died while it replaced the files. Call it before reading them."""
    if any(folder.glob(_WORK_FOLDERS)):
        with locked(folder):
            _recover(folder)


def write_to_disk(path: Path, content: bytes) -> None:
    """Write a new file, and wait until a power cut could no longer empty it."""
    with path.open("xb") as file:
        file.write(content)
        file.flush()
        os.fsync(file.fileno())


def _recover(folder: Path) -> None:
    for change in map(_Change, list(folder.glob(_WORK_FOLDERS))):
        # Ours has no links. One in a folder from elsewhere must not make us move files outside it.
        if all(part.resolve().is_relative_to(folder.resolve()) for part in (change.work, change.new, change.old)):
            change.move_into_place(change.new if change.committed.exists() else change.old)
            change.clean_up()


class _Change:
    """In the work folder, a file's name starts with its place in the order, as in `004-run.json`."""

    def __init__(self, work: Path) -> None:
        self.folder, self.work = work.parent, work
        self.new, self.old, self.committed = work / "new", work / "old", work / "committed"
        self._written: list[str] = []

    def apply(self, contents: Mapping[str, bytes | None]) -> None:
        numbered = {f"{number:03}-{name}": content for number, (name, content) in enumerate(contents.items())}
        self.new.mkdir(parents=True)
        self.old.mkdir()
        for name, content in numbered.items():
            if content is not None:
                write_to_disk(self.new / name, content)
                self._written.append(name)
        for name in reversed(numbered):
            if os.path.lexists(place := self._place(name)):
                retry_while_in_use(partial(place.replace, self.old / name), place)
        write_to_disk(self.committed, b"")
        self.move_into_place(self.new)

    def undo(self) -> None:
        if self.committed.exists():
            for name in reversed(self._written):
                if not (self.new / name).exists():
                    retry_while_in_use(partial(self._place(name).replace, self.new / name), self._place(name))
            retry_while_in_use(self.committed.unlink, self.committed)
        self.move_into_place(self.old)
        self.clean_up()

    def move_into_place(self, source: Path) -> None:
        for path in sorted(source.glob("[0-9]*-*")):
            retry_while_in_use(partial(path.replace, self._place(path.name)), self._place(path.name))

    def clean_up(self) -> None:
        """The old files go before `committed` does, or `recover` would put them back."""
        shutil.rmtree(self.old, ignore_errors=True)
        if not self.old.exists():
            shutil.rmtree(self.work, ignore_errors=True)

    def _place(self, numbered_name: str) -> Path:
        return self.folder / numbered_name.partition("-")[2]
