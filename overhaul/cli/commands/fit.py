from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from overhaul.cli.answers import deliver
from overhaul.cli.arguments import AnswerFolder, AsJson, Dates, Decimal, Encoding, Force
from overhaul.errors import Fault, InputError


def fit(
    records: Annotated[
        Path, Argument(metavar="RECORDS", help="A table of `age` and `event`: a workbook or a CSV file.")
    ],
    law: Annotated[str | None, Option(metavar="NAME", help="Fit only this law, such as weibull.")] = None,
    fix: Annotated[
        list[str] | None, Option(metavar="NAME=VALUE", help="Hold a parameter fixed, as in shape=2.5.")
    ] = None,
    as_json: AsJson = False,
    out: AnswerFolder = None,
    force: Force = False,
    encoding: Encoding = None,
    decimal: Decimal = None,
    dates: Dates = None,
) -> None:
    """Fit failure laws to failure records, and rank them."""
    from overhaul.studies.fit import fit as fit_records

    fixed = _fixed(fix or [], decimal)
    answer = fit_records(records, law=law, fix=fixed, encoding=encoding, decimal=decimal, dates=dates)
    deliver(answer, as_json=as_json, out=out, force=force)


def _fixed(pairs: list[str], decimal: str | None) -> dict[str, float]:
    from overhaul.tables.numerals import MARKS, read_number

    fixed: dict[str, float] = {}
    for pair in pairs:
        name, _, value = (part.strip() for part in pair.lower().partition("="))
        try:
            if not value or name in fixed:
                raise ValueError("give each parameter once, with its value, as in shape=2.5.")
            fixed[name] = read_number(value, MARKS.get(decimal or ""), likely=".")
        except ValueError as error:
            raise InputError(Fault(f"{pair!r}: {error}", field="--fix")) from None
    return fixed
