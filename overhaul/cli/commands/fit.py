from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from overhaul.cli.answers import deliver
from overhaul.cli.arguments import AnswerFolder, AsJson, Dates, Decimal, Encoding, Force
from overhaul.cli.log_flags import Ages, Columns, Events, MeterChanges, OnFailure, Since, Until, columns_in, events_in
from overhaul.errors import Fault, InputError
from overhaul.translation import tr


def fit(
    records: Annotated[
        Path, Argument(metavar="RECORDS", help="A log of jobs, or a table of lives: a workbook or a CSV file.")
    ],
    law: Annotated[str | None, Option(metavar="NAME", help="Fit only this law, such as weibull.")] = None,
    fix: Annotated[
        list[str] | None, Option(metavar="NAME=VALUE", help="Hold a parameter fixed, as in shape=2.5.")
    ] = None,
    column: Columns = None,
    event: Events = None,
    since: Since = None,
    until: Until = None,
    ages: Ages = None,
    on_failure: OnFailure = None,
    meter_change: MeterChanges = None,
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
    answer = fit_records(
        records, law=law, fix=fixed, column=columns_in(column), event=events_in(event), since=since, until=until,
        ages=ages, on_failure=on_failure, meter_change=meter_change, encoding=encoding, decimal=decimal, dates=dates,
    )  # fmt: skip
    deliver(answer, as_json=as_json, out=out, force=force)


def _fixed(pairs: list[str], decimal: str | None) -> dict[str, float]:
    from overhaul.tables.numerals import MARKS, read_number

    fixed: dict[str, float] = {}
    for pair in pairs:
        name, _, value = (part.strip() for part in pair.partition("="))
        name = name if "(" in name else name.lower()  # The name of a kind of repair keeps its letter case.
        try:
            if not value or name in fixed:
                raise ValueError(tr("give each parameter once, with its value, as in shape=2.5."))
            fixed[name] = read_number(value, MARKS.get(decimal or ""), likely=".")
        except ValueError as error:
            raise InputError(Fault(f"{pair!r}: {error}", field="--fix")) from None
    return fixed
