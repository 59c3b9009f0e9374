from datetime import datetime
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from overhaul.cli.arguments import Force
from overhaul.cli.printing import print_sentences
from overhaul.errors import InputError
from overhaul.translation import tr


def pick(
    folder: Annotated[Path, Argument(metavar="DIR", help="The folder that `overhaul optimize` wrote.")],
    number: Annotated[int | None, Option(metavar="N", help="Take the schedule with this number.")] = None,
    prefer: Annotated[
        str | None,
        Option(
            metavar="WHICH",
            help="Take the recommended, cheapest, quickest, greenest or balanced. "
            "Default: cheapest under a limit, else balanced.",
        ),
    ] = None,
    weights: Annotated[
        str | None,
        Option(metavar="MONEY,TIME,ECO", help="Take the best by these weights: 3,1,0 or money=3,time=1."),
    ] = None,
    max_money: Annotated[float | None, Option(metavar="X", help="Only schedules that cost at most this.")] = None,
    max_time: Annotated[float | None, Option(metavar="X", help="Only schedules that take at most this time.")] = None,
    max_eco: Annotated[float | None, Option(metavar="X", help="Only schedules with at most this eco impact.")] = None,
    max_failure_rate: Annotated[
        float | None, Option(metavar="X", help="Only schedules with at most this peak rate.")
    ] = None,
    start: Annotated[
        datetime | None,
        Option(
            formats=["%Y-%m-%d", "%d.%m.%Y"],
            metavar="YYYY-MM-DD",
            help="Date the visits from this day, if the problem has no start.",
        ),
    ] = None,
    usage_per_year: Annotated[float | None, Option(metavar="X", help="For the dates. Default: the problem's.")] = None,
    working_days: Annotated[
        str | None, Option(metavar="DAYS", help="Print dates on these days, such as mon-fri. Default: the problem's.")
    ] = None,
    out: Annotated[
        Path | None,
        Option(metavar="FILE", help="An xlsx, html, csv, json, yaml, toml or ics file. Default: DIR/work-plan-N.xlsx."),
    ] = None,
    force: Force = False,
) -> None:
    """Choose one schedule from a front, and write it as a work plan."""
    from overhaul.cli.front_summary import print_changes
    from overhaul.results.changes_told import change_sentences
    from overhaul.results.front import load_front
    from overhaul.results.sentences import caveats, plan_findings
    from overhaul.results.working_days import moved_date_sentences
    from overhaul.results.writers.work_plan_files import work_plan_of

    front = load_front(folder)
    plan = front.pick(
        number=number,
        prefer=prefer,
        weights=None if weights is None else _weights(weights),
        max_money=max_money,
        max_time=max_time,
        max_eco=max_eco,
        max_failure_rate=max_failure_rate,
    )
    name = plan.number if plan.number > 0 else "recommended"
    out = out or (folder if folder.is_dir() else folder.parent) / f"work-plan-{name}.xlsx"
    front.export_plan(plan, out, start=start, usage_per_year=usage_per_year, working_days=working_days, force=force)
    dates = work_plan_of(front.problem, plan, start, usage_per_year, working_days).dates
    told = [*plan_findings(front.problem, plan, front.current), *change_sentences(front.problem, plan)]
    print_sentences([*told, *caveats(front.problem, [plan.evaluation]), *moved_date_sentences(dates)])
    print_changes(front.problem, plan)
    print_sentences(["", tr("Work plan: {out}", out=out)])


def _weights(text: str) -> dict[str, float] | list[float]:
    items = text.split(",")
    try:
        if "=" not in text:
            return [float(item) for item in items]
        weights = {name.strip().lower(): float(weight) for name, weight in (item.split("=") for item in items)}
    except ValueError:
        raise InputError(
            tr("--weights {text!r} cannot be read. Write them as 3,1,0.5 or as money=3,time=1.", text=text)
        ) from None
    if len(weights) < len(items):
        raise InputError(tr("--weights {text!r} names an objective twice.", text=text))
    return weights
