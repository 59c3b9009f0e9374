"""The rules of a fleet's units that were overdue at the start, or that are postponed."""

from datetime import date
from typing import Any, NamedTuple

from overhaul.problems.checks.timing import postponement_sentences, postponement_values, rule_values
from overhaul.problems.checks.wording import few, usage_number
from overhaul.problems.fleet import Fleet, fleet_of
from overhaul.problems.model import model_of
from overhaul.problems.model.calendar import day_at
from overhaul.problems.model.rules import Rule
from overhaul.problems.schema import Problem
from overhaul.tables.table import Cell, Table
from overhaul.translation import tr


class _Postponed(NamedTuple):
    unit: str
    rule: Rule
    day: date | None  # When it is now due, if that is within the plan.


def postponements_told(problem: Problem) -> list[str]:
    """What every result must say, of one machine or of a fleet."""
    if not problem.units:
        return list(postponement_sentences(model_of(problem)))
    fleet, sentences = fleet_of(problem), []
    postponed = _postponed(fleet)
    for is_overdue, wording in (
        (True, tr("These rules were already overdue at the start, and are postponed: {rules}.")),
        (False, tr("These rules are postponed to the first visit that can be had, or by grace_days: {rules}.")),
    ):
        rules = [
            tr("{name} of {unit} (to {day})", name=each.rule.name, unit=each.unit, day=each.day)
            if each.day
            else tr("{name} of {unit} (to after the plan)", name=each.rule.name, unit=each.unit)
            for each in postponed
            if (each.rule.stated_due < 0) == is_overdue
        ]
        sentences += [wording.format(rules=few(rules))] if rules else []
    if (days := problem.settings.grace_days) and any(
        u.model.settings.max_failure_rate is not None for u in fleet.units
    ):
        sentences.append(
            tr("The cap on the failure rate is not held in the first {days} days.", days=usage_number(days))
        )
    return sentences


def postponements_listed(problem: Problem) -> dict[str, Any]:
    """The same for programs."""
    if not problem.units:
        return postponement_values(model_of(problem))
    rules = [{"unit": each.unit} | rule_values(each.rule) for each in _postponed(fleet_of(problem))]
    return {"postponed_rules": rules} if rules else {}


def postponed_table(fleet: Fleet) -> Table:
    label = f" ({fleet.settings.unit})" if fleet.settings.unit else ""
    rows: list[list[Cell]] = [
        [
            unit,
            tr("overdue") if rule.stated_due < 0 else tr("postponed"),
            rule.stated_due,
            rule.first_due,
            day,
            rule.name,
        ]
        for unit, rule, day in _postponed(fleet)
    ]
    return Table(
        tr("Overdue and postponed rules"),
        (
            tr("Unit"),
            tr("Note"),
            tr("Was due{label}", label=label),
            tr("Now due{label}", label=label),
            tr("Date"),
            tr("Repair"),
        ),
        rows,
    )


def _postponed(fleet: Fleet) -> list[_Postponed]:
    return [
        _Postponed(name, rule, day_at(model.settings, rule.first_due) if rule.first_due <= model.grid.horizon else None)
        for name, model, _ in fleet.units
        for rule in model.rules
        if rule.is_postponed
    ]
