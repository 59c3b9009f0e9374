from pathlib import Path
from typing import Annotated

from typer import Argument

from overhaul.cli.arguments import Force
from overhaul.cli.printing import print_sentences
from overhaul.errors import Fault, InputError
from overhaul.files import write_files
from overhaul.translation import tr


def new(file: Annotated[Path, Argument(metavar="FILE.xlsx", help="Where to write it.")], force: Force = False) -> None:
    """Write a workbook to fill in, with sample rows and help on every column."""
    from overhaul.problems.files.template import template_bytes

    if file.suffix.lower() != ".xlsx":
        message = tr(
            "the template is a workbook, so its name must end in .xlsx. For other formats, see `overhaul example`."
        )
        raise InputError(Fault(message, str(file)))
    write_files({file: template_bytes()}, force=force)
    print_sentences(
        [tr("Wrote {file}. Fill in the sheets settings and elements, then run: overhaul check {file}", file=file)]
    )
