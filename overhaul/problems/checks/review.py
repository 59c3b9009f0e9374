"""What was understood of a problem, for its author to look over before a search."""

import math
from dataclasses import dataclass, replace
from typing import Any

from overhaul.laws.spec import OptionalLawSpec
from overhaul.problems.checks.by_unit import merged_by_unit
from overhaul.problems.checks.depot_tables import depot_tables, repairs_table
from overhaul.problems.checks.fleet_review import depot_mistakes, fleet_sentences, fleet_tables, unit_values
from overhaul.problems.checks.fleet_timing import postponements_told
from overhaul.problems.checks.rate_peaks import laws_in_use
from overhaul.problems.checks.timing import postponement_sentences, rule_values
from overhaul.problems.checks.warnings import lifeless, likely_mistakes
from overhaul.problems.checks.wording import few, usage_number
from overhaul.problems.files.as_tables import problem_document
from overhaul.problems.files.key_labels import column_label
from overhaul.problems.fleet import Fleet, fleet_of
from overhaul.problems.model import OBJECTIVES, Model, model_of
from overhaul.problems.model.calendar import day_at
from overhaul.problems.schema import Problem, Settings
from overhaul.problems.schema.tables import TABLES
from overhaul.tables.numbers import cell_text, is_number, readable, with_unit
from overhaul.tables.table import Table
from overhaul.translation import in_problems_language, tr, tr_in, trn

_MOST_TYPES = 5  # Of a fleet's units, whose elements are shown.


@dataclass(frozen=True)
class Review:
    sentences: tuple[str, ...]
    tables: tuple[Table, ...]
    warnings: tuple[str, ...]
    values: dict[str, Any]  # The same for programs: `problem`, `step`, `elements`, `rules` and `warnings`.


@in_problems_language
def check(problem: Problem) -> Review:
    """What was understood: each element's mean life and the cost of one failure, and likely mistakes.

    Args:
        problem: From `load`.
    """
    return _fleet_review(fleet_of(problem)) if problem.units else _review(model_of(problem))


def _fleet_review(fleet: Fleet) -> Review:
    """Elements and repairs are shown once for each type of unit, and the warnings of all units are merged."""
    problem, reviews = fleet.problem, {kind: _review(kind.model) for kind in fleet.types}
    lives = {kind: _mean_lives(kind.model.problem) for kind in fleet.types}
    own = {unit.name: likely_mistakes(unit.model, lives[unit.type]) for unit in fleet.units}
    mistakes = [*depot_mistakes(fleet), *merged_by_unit(own)]
    tables = [_settings_table(problem), *fleet_tables(fleet)]
    for kind in fleet.types[:_MOST_TYPES]:
        whose = few([unit.name for unit in fleet.units if unit.type is kind])
        for table in filter(lambda table: table.rows, (reviews[kind].tables[1], repairs_table(kind.model))):
            tables.append(
                replace(table, title=tr("{title}. For {units}", title=table.title, units=whose))
                if len(fleet.types) > 1
                else table
            )
    elements = {row["name"]: row for review in reversed(reviews.values()) for row in review.values["elements"]}
    values = {
        "problem": problem_document(problem),
        "step_days": fleet.depot.step_days,
        "units": unit_values(fleet),
        "elements": [elements[name] | {"effective_age": None} for name in problem.names if name in elements],
        "rules": [{"unit": unit.name} | rule for unit in fleet.units for rule in _rule_values(unit.model)],
        "warnings": mistakes,
    }
    sentences = (*fleet_sentences(fleet), _rows_read(problem), *postponements_told(problem), *_sources(problem))
    return Review(sentences, tuple(tables), tuple(mistakes), values)


def _review(model: Model) -> Review:
    problem = model.problem
    lives = _mean_lives(problem)
    mistakes = likely_mistakes(model, lives)
    remaining = iter(lives)
    own_lives = [next(remaining) if element.law and not model.system else None for element in problem.elements]
    elements = [
        {
            "name": element.name,
            "law": element.law,
            "parameters": element.parameters,
            "mean_life": life if life is not None and math.isfinite(life) else None,
            "one_failure": dict(zip(OBJECTIVES, cost.tolist(), strict=True)),
            "effective_age": 0.0 - ageing.first_birth,
            "life": float(worn_at) if math.isfinite(worn_at) else None,
        }
        for element, life, cost, ageing, worn_at in zip(
            problem.elements, own_lives, model.failure_cost, model.ageing, model.lives, strict=True
        )
    ]
    values = {"problem": problem_document(problem), "step": model.grid.step, "elements": elements, "warnings": mistakes}
    values["rules"] = _rule_values(model)
    tables = (_settings_table(problem), _elements_table(model, own_lives), *depot_tables(model))
    return Review(_sentences(model, lives), tables, tuple(mistakes), values)


def _sentences(model: Model, lives: list[float]) -> tuple[str, ...]:
    problem, settings = model.problem, model.settings
    horizon, step = with_unit(usage_number(settings.horizon), settings.unit), usage_number(model.grid.step)
    sentences = [
        trn(
            "{name} covers {horizon}, in {count:,} step of {step}.",
            "{name} covers {horizon}, in {count:,} steps of {step}.",
            model.grid.steps,
            name=problem.name or tr("The problem"),
            horizon=horizon,
            step=step,
        ),
        _rows_read(problem),
    ]
    if settings.start:
        sentences.append(
            tr("It runs from {start} to {end}.", start=settings.start, end=day_at(settings, settings.horizon))
        )
    if problem.format > 1 and not settings.charge_wear and (names := lifeless(model)):
        sentences.append(tr("The wear left leaves out {names}, for want of a life.", names=few(names)))
    sentences += postponement_sentences(model)
    if model.system and problem.system:
        sentences.append(
            tr(
                "The system's law is {law}; its mean life is {life}.",
                law=_law_text(problem.system),
                life=readable(lives[0]),
            )
        )
    return (*sentences, *_sources(problem))


def _mean_lives(problem: Problem) -> list[float]:
    return [spec.to_law().mean_life() for _, spec, _ in laws_in_use(problem)]


def _rule_values(model: Model) -> list[dict[str, Any]]:
    return [rule_values(rule) | {"postponed": rule.is_postponed} for rule in model.rules]


def _rows_read(problem: Problem) -> str:
    lists = {table: rows for table in TABLES if isinstance(rows := getattr(problem, table), tuple) and rows}
    counts = ", ".join(
        f"{tr_in('table', table)} {readable(len(rows))}" for table, rows in lists.items() if TABLES[table].purpose
    )
    return tr("Rows read: {counts}.", counts=counts)


def _sources(problem: Problem) -> list[str]:
    fits = [
        tr("The law of {element} was fitted to failure records: {summary}", element=fit.element, summary=fit.summary)
        for fit in problem.fitted
    ]
    return [*fits, *filter(None, [problem.note])]


def _settings_table(problem: Problem) -> Table:
    stated = problem.settings.model_dump() | ({} if problem.units else {"step": problem.grid_step})
    shown = {name: value for name, value in stated.items() if value or value != Settings.model_fields[name].default}
    rows = [(column_label("settings", name), _setting_text(value)) for name, value in shown.items()]
    return Table(tr("Settings"), (tr("Setting"), tr("Value")), rows)


def _setting_text(value: Any) -> str:
    return usage_number(value) if is_number(value) else cell_text(value)


def _elements_table(model: Model, lives: list[Any]) -> Table:
    settings, costs = model.settings, model.costs
    unit, currency = (f" ({label})" if label else "" for label in (settings.unit, settings.currency))
    columns = (
        tr("Element"),
        tr("Law"),
        tr("Mean life{unit}", unit=unit),
        tr("Planned repair{currency}", currency=currency),
        tr("Failure{currency}", currency=currency),
    )
    repairs = costs.lone_visit_cost()[: len(lives), 0]
    rows = [
        (element.name, _law_text(element), life, float(repair), *failure.tolist())
        if element.law or model.system
        else (element.name, tr("none: routine work"), None, float(repair), None, None, None)
        for element, life, repair, failure in zip(
            model.problem.elements, lives, repairs, model.failure_cost, strict=True
        )
    ]
    title = tr("Elements: one planned repair alone, and one failure with its dependents")
    return Table(title, (*columns, tr("Failure time"), tr("Failure eco")), rows)


def _law_text(spec: OptionalLawSpec) -> str:
    if spec.ages:
        return tr("table of {count} points", count=len(spec.ages))
    parameters = ", ".join(f"{name} {readable(value)}" for name, value in spec.parameters.items())
    return f"{spec.law} ({parameters})" if spec.law else ""
