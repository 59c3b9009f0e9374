from overhaul.cli.answers import deliver
from overhaul.cli.arguments import AsJson, Dates, Decimal, Encoding, ProblemFile, ScheduleFile


def evaluate(
    problem_file: ProblemFile,
    schedule_file: ScheduleFile,
    as_json: AsJson = False,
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
    deliver(evaluation_answer(problem, schedule), as_json=as_json, out=None, force=False)
