from dataclasses import asdict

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
    from overhaul.cli.printing import print_json, print_sentences, print_table
    from overhaul.problems.evaluation import evaluate_all
    from overhaul.problems.loading import load
    from overhaul.problems.schedule_file import load_schedule
    from overhaul.results.front import Plan, current_plan
    from overhaul.results.sentences import caveats, plan_findings
    from overhaul.results.summary import plan_tables

    problem = load(problem_file, encoding=encoding, decimal=decimal, dates=dates)
    schedule = load_schedule(problem, schedule_file, encoding=encoding, decimal=decimal, dates=dates)
    plan, current = Plan(0, schedule, evaluate_all(problem, [schedule])[0]), current_plan(problem)
    if as_json:
        answer = asdict(plan.evaluation, dict_factory=_without_nones)
        print_json(answer | ({"current": asdict(current.evaluation, dict_factory=_without_nones)} if current else {}))
        return
    print_sentences([*plan_findings(problem, plan, current), *caveats(problem, [plan.evaluation])])
    for table in plan_tables(problem.settings, plan, current):
        print_table(table)


def _without_nones(items: list[tuple[str, object]]) -> dict[str, object]:
    return {key: value for key, value in items if value is not None}
