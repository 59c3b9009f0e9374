"""What the commands that run several searches for one answer have in common."""

import sys
from pathlib import Path

from overhaul.files import check_writable


def announce(phrase: str) -> None:
    from overhaul.cli.printing import printable

    print(f"Searching {printable(phrase)}", file=sys.stderr)


def check_folder(folder: Path | None, name: str, *, force: bool) -> None:
    """Refuse before the searches, rather than after them, a folder that the answer cannot be written to."""
    if folder:
        check_writable([folder / f"{name}.xlsx", folder / f"{name}.html"], force=force)
