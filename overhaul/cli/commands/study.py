from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Option

from overhaul.cli.answers import deliver
from overhaul.cli.arguments import AnswerFolder, AsJson, Decimal, Encoding, Force
from overhaul.cli.printing import print_json, print_sentences, print_table
from overhaul.errors import Fault, InputError

StudyName = Annotated[str | None, Argument(metavar="NAME", help="Leave it out to list the studies.")]
StudyFile = Annotated[
    Path | None, Argument(metavar="FILE", help="A YAML, JSON or TOML file, a workbook, or a CSV file.")
]
Changes = Annotated[
    list[str] | None,
    Option("--set", metavar="KEY=VALUE", help="Give a value that FILE lacks, or override one. May be repeated."),
]


def study(
    name: StudyName = None,
    file: StudyFile = None,
    changes: Changes = None,
    as_json: AsJson = False,
    out: AnswerFolder = None,
    force: Force = False,
    encoding: Encoding = None,
    decimal: Decimal = None,
) -> None:
    """Answer one of the questions around a plan, such as the best interval for one part."""
    from overhaul.studies.catalogue import find_study, run_study

    if name is None:
        _list_studies(as_json)
    elif file is None:
        known = find_study(name).name
        raise InputError(f"the study needs a FILE. `overhaul example {known} --out {known}.yaml` writes one to edit.")
    else:
        answer = run_study(name, file, changes=dict(map(_change, changes or ())), encoding=encoding, decimal=decimal)
        deliver(answer, as_json=as_json, out=out, force=force)


def _list_studies(as_json: bool) -> None:
    from overhaul.studies.catalogue import STUDIES
    from overhaul.tables.table import Table

    if as_json:
        print_json([{"name": name, "question": each.question} for name, each in STUDIES.items()])
    else:
        print_sentences(["Start with `overhaul example NAME --out FILE.yaml`, then `overhaul study NAME FILE.yaml`."])
        print_table(Table("", ["Study", "Question"], [[name, each.question] for name, each in STUDIES.items()]))


def _change(text: str) -> tuple[str, Any]:
    from overhaul.tables.documents import parse_document
    from overhaul.tables.text import quoted

    key, equals, value = text.partition("=")
    if not equals:
        raise InputError(Fault(f"{quoted(text)} must be KEY=VALUE.", field="--set"))
    return key.strip(), parse_document(value, ".yaml", f"--set {key}")
