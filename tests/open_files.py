"""Holding a file open as Excel does. On Windows the lock is real; elsewhere its effect is imitated in this process."""

import errno
import os
import sys
from contextlib import contextmanager, suppress

import pytest

from overhaul.files import in_use


@contextmanager
def held_open(path, wait=0):
    """Meanwhile, Overhaul waits `wait` seconds for a file to be closed."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(in_use, "WAIT_SECONDS", wait)
        with _locked(path) if sys.platform == "win32" else _imitated(path, patch):
            yield


@contextmanager
def _locked(path):
    import _winapi

    share_reading = 1
    handle = _winapi.CreateFile(str(path), _winapi.GENERIC_WRITE, share_reading, 0, _winapi.OPEN_EXISTING, 0, 0)
    try:
        yield
    finally:
        _winapi.CloseHandle(handle)


@contextmanager
def _imitated(path, patch):
    held = path.stat()

    def is_held(name, dir_fd):
        with suppress(OSError):
            return os.path.samestat(os.stat(name, dir_fd=dir_fd), held)

    def refusing(action):
        def guarded(*names, **options):
            if any(is_held(name, options.get("dir_fd")) for name in names):
                raise PermissionError(errno.EACCES, "Access is denied", str(names[0]))
            return action(*names, **options)

        return guarded

    for name in ("rename", "replace", "unlink", "remove"):
        patch.setattr(os, name, refusing(getattr(os, name)))
    yield


@contextmanager
def read_only(folder):
    """As Program Files is: nothing can be made in it, although `os.access` says otherwise."""

    def refusing(action, makes):
        def guarded(name, *rest, **options):
            if makes(*rest) and isinstance(name, str | os.PathLike) and os.fspath(name).startswith(str(folder)):
                raise PermissionError(errno.EACCES, "Access is denied", str(name))
            return action(name, *rest, **options)

        return guarded

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(os, "open", refusing(os.open, lambda flags, *_: flags & os.O_CREAT))
        patch.setattr(os, "mkdir", refusing(os.mkdir, lambda *_: True))
        yield


def contents(folder):
    return {path.name: path.read_bytes() if path.is_file() else None for path in folder.iterdir()}
