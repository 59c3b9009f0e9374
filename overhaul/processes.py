"""Measuring and ending a process together with all that it started.

On Windows even a plain Python is two processes: in a virtual environment, python.exe only starts the real one.
"""

from contextlib import suppress

import psutil


def tree_memory(pid: int | None) -> int:
    """The bytes that the process and its descendants hold; 0 if it has ended."""
    total = 0
    for member in _tree(pid):
        with suppress(psutil.Error):
            total += member.memory_info().rss
    return total


def kill_tree(pid: int | None) -> None:
    for member in _tree(pid):
        with suppress(psutil.Error):  # Windows denies access to a process that is already ending.
            member.kill()


def _tree(pid: int | None) -> list[psutil.Process]:
    """The process comes after its descendants, so that it may be the caller's own."""
    with suppress(psutil.Error):
        process = psutil.Process(pid)
        return [*process.children(recursive=True), process]
    return []
