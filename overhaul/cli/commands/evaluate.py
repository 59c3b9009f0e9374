from typing import Annotated

from typer import Option

from overhaul.cli.answers import deliver
from overhaul.cli.arguments import AnswerFolder, AsJson, Dates, Decimal, Encoding, Force, ProblemFile, ScheduleFile


def evaluate(
    problem_file: ProblemFile,
    schedule_file: ScheduleFile,
    with_dependents: Annotated[
        bool, Option("--with-dependents", help="Widen each scope to the elements that its own can damage.")
    ] = False,
    as_json: AsJson = False,
    out: AnswerFolder = None,
    force: Force = False,
    encoding: Encoding = None,
    decimal: Decimal = None,
    dates: Dates = None,
) -> None:
    """Work out what a schedule costs, and which limits it breaks."""
    from overhaul.loading.load import load
    from overhaul.problems.files.schedule_file import load_schedule
    from overhaul.studies.evaluation import evaluation_answer

    problem = load(problem_file, encoding=encoding, decimal=decimal, dates=dates)
    schedule = load_schedule(problem, schedule_file, encoding=encoding, decimal=decimal, dates=dates)
    answer = evaluation_answer(problem, schedule, with_dependents=with_dependents)
    deliver(answer, as_json=as_json, out=out, force=force)
