import sys
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from overhaul.cli.arguments import Force
from overhaul.cli.printing import print_sentences, print_table
from overhaul.errors import InputError, suggestion
from overhaul.files import write_files
from overhaul.translation import tr

_OUT_HELP = "The extension picks the format: .xlsx, .json, .yaml, .toml, or none for a folder of CSV files."


def example(
    name: Annotated[str | None, Argument(metavar="NAME", help="Leave it out to list the examples.")] = None,
    out: Annotated[Path | None, Option(metavar="FILE", help=f"{_OUT_HELP} Default: print it.")] = None,
    force: Force = False,
) -> None:
    """Write an example to start from: a problem, a failure log, or a study's input."""
    from overhaul import examples
    from overhaul.problems.files.saving import save
    from overhaul.tables.table import Table

    if name is None:
        print_table(
            Table(
                tr("Write one with: overhaul example NAME --out FILE"), (tr("Name"), tr("For"), tr("About")), _listing()
            )
        )
    elif out is None:
        sys.stdout.buffer.write(_content(name, ".csv" if name in examples.LOGS else ".yaml"))
    else:
        if name in examples.EXAMPLES:
            save(examples.example(name), out, force=force)
        else:
            write_files({out: _content(name, out.suffix.lower())}, force=force)
        print_sentences([tr("Wrote {path}", path=out)])


def _listing() -> list[tuple[str, str, str]]:
    from overhaul.examples import EXAMPLES, LOGS
    from overhaul.studies.catalogue import STUDIES

    return [
        *((name, "optimize", tr(about)) for name, about in EXAMPLES.items()),
        *((name, "fit", tr(about)) for name, about in LOGS.items()),
        *((name, "study", study.question) for name, study in STUDIES.items()),
    ]


def _content(name: str, suffix: str) -> bytes:
    from overhaul import examples
    from overhaul.problems.files.saving import problem_bytes

    if name in examples.EXAMPLES:
        return problem_bytes(examples.example(name), suffix)
    if name in examples.LOGS:
        return examples.records_bytes(suffix, name)
    from overhaul.studies.catalogue import STUDIES, example_bytes

    if name not in STUDIES:
        known = [row[0] for row in _listing()]
        raise InputError(
            tr(
                "{name!r} is not an example.{hint} The examples are {known}.",
                name=name,
                hint=suggestion(name, known),
                known=", ".join(known),
            )
        )
    return example_bytes(name, suffix)
