"""Starting a process, and measuring and ending it together with all that it started.

On Windows even a plain Python is two processes: in a virtual environment, python.exe only starts the real one.
"""

import os
import subprocess
import sys
from contextlib import suppress
from pathlib import Path

import psutil

# Started with -S, Python knows only its standard library. That stays first, and our folders are added after it.
_PROGRAM = "import sys; sys.path += sys.argv[2:]; __import__(sys.argv[1], fromlist=['main']).main()"


def start_module(name: str, *, errors: int, **variables: str) -> "subprocess.Popen[bytes]":
    """Call the module's `main` in a new Python, with pipes to it and from it. No file of the user's hides a library."""
    folders = [Path(__file__).parents[1], *filter(None, sys.path)]
    environment = {key: value for key, value in os.environ.items() if key != "PYTHONPATH"} | variables
    command = [sys.executable, "-P", "-S", "-c", _PROGRAM, name, *map(str, folders)]
    return subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=errors, env=environment)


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
