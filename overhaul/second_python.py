"""Starting one of our modules in a process of its own."""

import os
import subprocess
import sys
from pathlib import Path

# Started with -S, Python knows only its standard library. That stays first, and our folders are added after it.
_PROGRAM = "import sys; sys.path += sys.argv[2:]; __import__(sys.argv[1], fromlist=['main']).main()"


def start_module(name: str, *, errors: int, **variables: str) -> "subprocess.Popen[bytes]":
    """Call the module's `main` in a new Python, with pipes to it and from it. No file of the user's hides a library."""
    folders = [Path(__file__).parents[1], *filter(None, sys.path)]
    environment = {key: value for key, value in os.environ.items() if key != "PYTHONPATH"} | variables
    command = [sys.executable, "-P", "-S", "-c", _PROGRAM, name, *map(str, folders)]
    return subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=errors, env=environment)
