"""One process at a time replaces the files of a folder.

The system frees the lock however its holder ends. The filelock library would leave a file in the user's folder.
"""

import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

if sys.platform == "win32":
    import errno
    import msvcrt

    from overhaul.files.in_use import retry_while_in_use

    def _acquire(folder: Path) -> int:
        # O_TEMPORARY deletes the file when it is closed. Until all have closed it, it cannot be opened again.
        path, opened = folder / ".overhaul.lock", list[int]()
        retry_while_in_use(lambda: opened.append(os.open(path, os.O_CREAT | os.O_RDWR | os.O_TEMPORARY)), folder)
        while True:
            try:
                msvcrt.locking(opened[0], msvcrt.LK_LOCK, 1)
                return opened[0]
            except OSError as error:
                if error.errno != errno.EDEADLOCK:  # That one only says that ten seconds have passed.
                    return opened[0]

else:
    import fcntl

    def _acquire(folder: Path) -> int:
        descriptor = os.open(folder, os.O_RDONLY)
        with suppress(OSError):  # Some network drives have no locks.
            fcntl.flock(descriptor, fcntl.LOCK_EX)
        return descriptor


@contextmanager
def locked(folder: Path) -> Iterator[None]:
    """Waits until no other process or thread holds `folder`."""
    descriptor = _acquire(folder)
    try:
        yield
    finally:
        os.close(descriptor)
