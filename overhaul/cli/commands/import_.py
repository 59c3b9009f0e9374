import shutil
from itertools import count
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from overhaul.cli.arguments import Dates, Decimal, Encoding, Force
from overhaul.cli.log_flags import Ages, Columns, Events, MeterChanges, OnFailure, Since, Until, columns_in, events_in
from overhaul.cli.printing import print_sentences
from overhaul.errors import Fault, InputError
from overhaul.files import check_writable
from overhaul.translation import tr


def import_(
    log: Annotated[Path, Argument(metavar="LOG", help="A log of jobs: a workbook or a CSV file.")],
    out: Annotated[Path | None, Option(metavar="PROBLEM", help="Where to write it, such as depot.xlsx.")] = None,
    unit: Annotated[str | None, Option(metavar="NAME", help="Plan for this machine only, with laws from all.")] = None,
    into: Annotated[
        Path | None, Option(metavar="PROBLEM", help="Move this problem to the log's last day, and keep the rest of it.")
    ] = None,
    column: Columns = None,
    event: Events = None,
    since: Since = None,
    until: Until = None,
    ages: Ages = None,
    on_failure: OnFailure = None,
    meter_change: MeterChanges = None,
    force: Force = False,
    encoding: Encoding = None,
    decimal: Decimal = None,
    dates: Dates = None,
) -> None:
    """Make a problem from a maintenance log, or bring one up to date."""
    from overhaul.importing.importer import import_log

    if (target := out or into) is None:
        raise InputError(Fault(tr("say where to write the problem, as in --out depot.xlsx."), field="--out"))
    if target.exists() and log.exists() and target.samefile(log):
        raise InputError(Fault(tr("this is the log itself. Write the problem to another file."), str(target)))
    is_in_place = into is not None and target.resolve() == into.resolve()
    if target.suffix and not target.is_dir():
        check_writable([target], force=force or is_in_place)
    imported = import_log(
        log, unit=unit, into=into, column=columns_in(column), event=events_in(event), since=since, until=until,
        ages=ages, on_failure=on_failure, meter_change=meter_change, encoding=encoding, decimal=decimal, dates=dates,
    )  # fmt: skip
    backup = _backed_up(target) if is_in_place else None
    imported.save(target, force=force or is_in_place)
    print_sentences(imported.sentences)
    print_sentences([tr("The earlier version is kept as {backup}.", backup=backup)] if backup else [])
    print_sentences([tr("Wrote {target}. Look it over with: overhaul check {target}", target=target)])


def _backed_up(path: Path) -> Path:
    path = path.resolve()
    names = (path.with_name(f"{path.stem} (before import {number}){path.suffix}") for number in count(1))
    backup = next(name for name in names if not name.exists())
    if path.is_dir():
        shutil.copytree(path, backup)
    else:
        shutil.copy2(path, backup)
    return backup
