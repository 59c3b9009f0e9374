"""The process behind the `overhaul` command, and behind `python -m overhaul`."""

import gc
import os
import sys

from overhaul.cli.app import main


def run() -> int:
    # The libraries hold so many lasting objects that looking for garbage among them costs a second of each command.
    gc.set_threshold(500_000)
    # numpy's threads would spin for 2^28 cycles whenever they have no work, on cores that we need.
    os.environ.setdefault("OPENBLAS_THREAD_TIMEOUT", "18")
    os.environ.setdefault("PYDANTIC_DISABLE_PLUGINS", "__all__")  # It would look through every installed package.
    status = main()
    gc.freeze()  # Spares the last collection, at exit.
    return status


if __name__ == "__main__":
    sys.exit(run())
