"""How a command hands over an `Answer`: as text, as JSON, and with --out as files."""

import sys
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

if TYPE_CHECKING:
    from overhaul.studies.answer import Answer

AnswerFolder = Annotated[
    Path | None, typer.Option("--out", metavar="DIR", help="Also write a workbook and a page with plots here.")
]


def deliver(answer: "Answer", *, as_json: bool = False, out: Path | None = None, force: bool = False) -> None:
    from overhaul.cli.printing import print_json, print_sentences, print_table

    written = answer.export(out, force=force) if out else []
    if as_json:
        print_json(answer.values)
    else:
        print_sentences([answer.title, "", *answer.sentences])
        for table in answer.tables:
            print_table(table)
    for path in written:
        print(f"Wrote {path}", file=sys.stderr)
