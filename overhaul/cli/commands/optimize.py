from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from overhaul.cli.arguments import (
    Cyclic,
    Dates,
    Decimal,
    Encoding,
    Force,
    Generations,
    Jobs,
    TimeLimit,
    without_companions,
)
from overhaul.cli.start_up import import_search_libraries


def optimize(
    problems: Annotated[
        list[Path],
        Argument(
            metavar="PROBLEM",
            callback=without_companions,
            help="A problem file. Several files get a folder each inside DIR.",
        ),
    ],
    out: Annotated[Path, Option(metavar="DIR", help="The folder for the workbook, the report and the rest.")],
    seed: Annotated[
        int | None, Option(metavar="N", help="The same seed and generations give the same result. Default: 1.")
    ] = None,
    time_limit: TimeLimit = None,
    generations: Generations = None,
    cyclic: Cyclic = False,
    max_levels: Annotated[int | None, Option(metavar="N", help="The most levels in a cycle. Default: 6.")] = None,
    max_schedules: Annotated[
        int | None, Option(metavar="N", help="The most schedules on the front. Default: 200; for a fleet, up to 30.")
    ] = None,
    prove: Annotated[
        float | None, Option(metavar="SECONDS", help="Then spend this long proving how near the best it is.")
    ] = None,
    previous: Annotated[
        Path | None, Option("--from", metavar="OLD_WORK_PLAN", help="Start from this plan, and list what changes.")
    ] = None,
    freeze_days: Annotated[
        float | None, Option(metavar="N", help="Keep the old plan's visits of the next N days. Default: 0.")
    ] = None,
    jobs: Jobs = None,
    scheduler: Annotated[str | None, Option(metavar="ADDRESS", help="Do the work on this Dask cluster.")] = None,
    resume: Annotated[bool, Option("--resume", help="Go on with a run in DIR that was stopped.")] = False,
    force: Force = False,
    encoding: Encoding = None,
    decimal: Decimal = None,
    dates: Dates = None,
) -> None:
    """Find the schedules that trade money, time and eco best."""
    from overhaul.results.writers.report_process import start_report_process

    start_report_process(jobs)
    import_search_libraries()
    from overhaul.cli.batch import read_jobs, run_jobs

    options = {
        "seed": seed,
        "time_limit": time_limit,
        "generations": generations,
        "cyclic": cyclic or None,
        "max_levels": max_levels,
        "max_schedules": max_schedules,
        "prove": prove,
        "freeze_days": freeze_days,
        "jobs": jobs,
        "scheduler": scheduler,
    }
    # Flags left out take the checkpoint's values, or else the defaults of `overhaul.optimize`.
    given = {name: value for name, value in options.items() if value is not None}
    reading = {"encoding": encoding, "decimal": decimal, "dates": dates}
    run_jobs(read_jobs(problems, out, reading, previous), given, resume=resume, force=force)
