from typing import Annotated

from typer import Option

from overhaul.cli.answers import deliver
from overhaul.cli.arguments import AnswerFolder, AsJson, Dates, Decimal, Encoding, Force, ProblemFile, ScheduleFile


def simulate(
    problem_file: ProblemFile,
    schedule_file: ScheduleFile,
    runs: Annotated[int, Option(metavar="N", help="How many lives of the equipment to draw.")] = 10_000,
    seed: Annotated[int, Option(metavar="N", help="The same seed draws the same lives.")] = 1,
    restore_dependents: Annotated[
        bool, Option("--restore-dependents", help="Mending a failure also restores the dependents that it damaged.")
    ] = False,
    as_json: AsJson = False,
    out: AnswerFolder = None,
    force: Force = False,
    encoding: Encoding = None,
    decimal: Decimal = None,
    dates: Dates = None,
) -> None:
    """Draw random lives under a schedule, to see how widely its costs vary."""
    from overhaul.loading.load import load
    from overhaul.problems.files.schedule_file import load_schedule
    from overhaul.studies import simulation

    problem = load(problem_file, encoding=encoding, decimal=decimal, dates=dates)
    schedule = load_schedule(problem, schedule_file, encoding=encoding, decimal=decimal, dates=dates)
    answer = simulation.simulate(problem, schedule, runs=runs, seed=seed, restore_dependents=restore_dependents)
    deliver(answer, as_json=as_json, out=out, force=force)
