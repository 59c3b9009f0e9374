"""`python -m overhaul`, for where the `overhaul` command is not on the path."""

import sys

from overhaul.cli.app import main

if __name__ == "__main__":
    sys.exit(main())
