"""The process behind the `overhaul` command, and behind `python -m overhaul`."""

import gc
import sys

from overhaul.cli.app import main


def run() -> int:
    """The libraries hold so many lasting objects that looking for garbage among them costs a second of each command."""
    gc.set_threshold(100_000)
    status = main()
    gc.freeze()  # Spares the last collection, at exit.
    return status


if __name__ == "__main__":
    sys.exit(run())
