from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from overhaul.cli.answers import deliver
from overhaul.cli.arguments import (
    AnswerFolder,
    AsJson,
    Dates,
    Decimal,
    Encoding,
    Force,
    ProblemFile,
    without_companions,
)


def life_cycle(
    problem_file: ProblemFile,
    schedule_files: Annotated[
        list[Path] | None,
        Argument(
            metavar="SCHEDULE",
            callback=without_companions,
            help="Schedules to set side by side, and beside today's practice.",
        ),
    ] = None,
    fleet: Annotated[int, Option(metavar="N", help="Count the cost for this many like units.")] = 1,
    as_json: AsJson = False,
    out: AnswerFolder = None,
    force: Force = False,
    encoding: Encoding = None,
    decimal: Decimal = None,
    dates: Dates = None,
) -> None:
    """Compare schedules by life-cycle cost, year by year."""
    from overhaul.loading.load import load
    from overhaul.problems.files.schedule_file import load_schedule
    from overhaul.studies.life_cycle import life_cycle

    problem, files = load(problem_file, encoding=encoding, decimal=decimal, dates=dates), schedule_files or []
    schedules = [load_schedule(problem, file, encoding=encoding, decimal=decimal, dates=dates) for file in files]
    answer = life_cycle(problem, *schedules, names=[str(file) for file in files], fleet=fleet)
    deliver(answer, as_json=as_json, out=out, force=force)
