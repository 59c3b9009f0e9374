"""What one schedule costs, beside today's practice."""

from dataclasses import asdict
from typing import Any

from overhaul.problems.checks.timing import postponement_values
from overhaul.problems.model import Evaluation, Schedule, evaluate_all, model_of
from overhaul.problems.schema import Problem
from overhaul.results.labels import title
from overhaul.results.plan import Plan, current_plan
from overhaul.results.sentences import caveats, plan_findings
from overhaul.results.summary import plan_tables
from overhaul.studies.answer import Answer


def evaluation_answer(problem: Problem, schedule: Schedule) -> Answer:
    plan, current = Plan(0, schedule, evaluate_all(problem, [schedule])[0]), current_plan(problem)
    values = _values(plan.evaluation) | {"visits": len(schedule)} | postponement_values(model_of(problem))
    return Answer(
        name="evaluation",
        title=title(problem),
        sentences=[*plan_findings(problem, plan, current), *caveats(problem, [plan.evaluation])],
        values=values
        | ({"current": _values(current.evaluation) | {"visits": len(current.schedule)}} if current else {}),
        tables=plan_tables(problem, plan, current),
    )


def _values(evaluation: Evaluation) -> dict[str, Any]:
    values = asdict(evaluation) | {"broken_limits": list(evaluation.broken_limits)}
    return {key: value for key, value in values.items() if value is not None}
