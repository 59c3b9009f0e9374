"""What was understood of a problem, for its author to look over before a search."""

import math
from dataclasses import dataclass
from typing import Any

from overhaul.laws.spec import OptionalLawSpec
from overhaul.problems.checks.rate_peaks import laws_in_use
from overhaul.problems.checks.warnings import likely_mistakes
from overhaul.problems.files.as_tables import problem_document
from overhaul.problems.model.model import OBJECTIVES, Model, model_of
from overhaul.problems.model.repair_costs import work_of
from overhaul.problems.schema import Problem
from overhaul.tables.numbers import exact, readable, with_unit
from overhaul.tables.table import Table


@dataclass(frozen=True)
class Review:
    sentences: tuple[str, ...]
    tables: tuple[Table, ...]
    warnings: tuple[str, ...]
    values: dict[str, Any]  # The same for programs: `problem`, `step`, `elements` and `warnings`.


def check(problem: Problem) -> Review:
    """Each element's mean life and the cost of one failure, and the problem's likely slips."""
    model = model_of(problem)
    lives = [spec.to_law().mean_life() for _, spec, _ in laws_in_use(problem)]
    slips = likely_mistakes(model, lives)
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
    values = {"problem": problem_document(problem), "step": model.grid.step, "elements": elements, "warnings": slips}
    tables = (_settings_table(problem), _elements_table(model, own_lives))
    return Review(_sentences(model, lives), tables, tuple(slips), values)


def _sentences(model: Model, lives: list[float]) -> tuple[str, ...]:
    problem, settings = model.problem, model.settings
    tables = ("elements", "operations", "resources", "dependencies", "current", "ownership")
    counts = ", ".join(f"{table} {len(rows):,}" for table in tables if (rows := getattr(problem, table)))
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
    stated = problem.settings.model_dump() | {"step": problem.settings.grid_step}
    rows = [(name, value if isinstance(value, str) else exact(value)) for name, value in stated.items() if value]
    return Table("Settings", ("Setting", "Value"), rows)


def _elements_table(model: Model, lives: list[Any]) -> Table:
    settings, costs = model.settings, model.costs
    unit, currency = (f" ({label})" if label else "" for label in (settings.unit, settings.currency))
    columns = ("Element", "Law", f"Mean life{unit}", f"Planned repair{currency}", f"Failure{currency}")
    repairs = costs.visit_cost(work_of(costs.alone, costs.hours_alone))[:, 0]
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
