"""What was understood of a problem, for its author to look over before a search."""

import math
from dataclasses import dataclass
from typing import Any

from overhaul.laws.spec import OptionalLawSpec
from overhaul.problems.checks.rate_peaks import laws_in_use
from overhaul.problems.checks.warnings import likely_mistakes
from overhaul.problems.files.as_tables import problem_document
from overhaul.problems.model import OBJECTIVES, Model, model_of
from overhaul.problems.schema import Problem, Settings
from overhaul.problems.schema.tables import TABLES
from overhaul.tables.numbers import exact, readable, with_unit
from overhaul.tables.table import Table


@dataclass(frozen=True)
class Review:
    sentences: tuple[str, ...]
    tables: tuple[Table, ...]
    warnings: tuple[str, ...]
    values: dict[str, Any]  # The same for programs: `problem`, `step`, `elements` and `warnings`.


def check(problem: Problem) -> Review:
    """What was understood: each element's mean life and the cost of one failure, and likely mistakes.

    Args:
        problem: From `load`.
    """
    model = model_of(problem)
    lives = [spec.to_law().mean_life() for _, spec, _ in laws_in_use(problem)]
    mistakes = likely_mistakes(model, lives)
    own_lives = [None] * len(problem.elements) if model.system else lives
    elements = [
        {
            "name": element.name,
            "law": element.law,
            "parameters": element.parameters,
            "mean_life": life if life is not None and math.isfinite(life) else None,
            "one_failure": dict(zip(OBJECTIVES, cost.tolist(), strict=True)),
        }
        for element, life, cost in zip(problem.elements, own_lives, model.failure_cost, strict=True)
    ]
    values = {"problem": problem_document(problem), "step": model.grid.step, "elements": elements, "warnings": mistakes}
    tables = (_settings_table(problem), _elements_table(model, own_lives))
    return Review(_sentences(model, lives), tables, tuple(mistakes), values)


def _sentences(model: Model, lives: list[float]) -> tuple[str, ...]:
    problem, settings = model.problem, model.settings
    lists = {table: rows for table in TABLES if isinstance(rows := getattr(problem, table), tuple) and rows}
    counts = ", ".join(f"{table} {len(rows):,}" for table, rows in lists.items() if TABLES[table].purpose)
    horizon = with_unit(exact(settings.horizon), settings.unit)
    sentences = [
        f"{problem.name or 'The problem'} covers {horizon}, in {model.grid.steps:,} steps of {exact(model.grid.step)}.",
        f"Rows read: {counts}.",
    ]
    if model.system and problem.system:
        sentences.append(f"The system's law is {_law_text(problem.system)}; its mean life is {readable(lives[0])}.")
    sentences += [f"The law of {fit.element} was fitted to failure records: {fit.summary}" for fit in problem.fitted]
    return (*sentences, *filter(None, [problem.note]))


def _settings_table(problem: Problem) -> Table:
    stated = problem.settings.model_dump() | {"step": problem.grid_step}
    shown = {name: value for name, value in stated.items() if value or value != Settings.model_fields[name].default}
    rows = [(name, value if isinstance(value, str) else exact(value)) for name, value in shown.items()]
    return Table("Settings", ("Setting", "Value"), rows)


def _elements_table(model: Model, lives: list[Any]) -> Table:
    settings, costs = model.settings, model.costs
    unit, currency = (f" ({label})" if label else "" for label in (settings.unit, settings.currency))
    columns = ("Element", "Law", f"Mean life{unit}", f"Planned repair{currency}", f"Failure{currency}")
    repairs = costs.lone_visit_cost()[:, 0]
    rows = [
        (element.name, _law_text(element), life, float(repair), *failure.tolist())
        for element, life, repair, failure in zip(
            model.problem.elements, lives, repairs, model.failure_cost, strict=True
        )
    ]
    title = "Elements: one planned repair alone, and one failure with its dependents"
    return Table(title, (*columns, "Failure time", "Failure eco"), rows)


def _law_text(spec: OptionalLawSpec) -> str:
    if spec.ages:
        return f"table of {len(spec.ages)} points"
    parameters = ", ".join(f"{name} {readable(value)}" for name, value in spec.parameters.items())
    return f"{spec.law} ({parameters})" if spec.law else ""
