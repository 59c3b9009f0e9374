"""The words and numbers that the report shows for the plan chosen."""

from typing import NamedTuple

from overhaul.problems.model import OBJECTIVES, Model, Trajectory, breaches, model_of
from overhaul.problems.schema import Problem
from overhaul.results.comparison import savings
from overhaul.results.cost_split import PARTS, cost_split, parts_in_use
from overhaul.results.labels import MEASURES, amount, breaches_text, figure_name, heading, percent, stated
from overhaul.results.levels import departs_from_cycle
from overhaul.results.listings import SEPARATOR
from overhaul.results.plan import FrontData, Plan
from overhaul.results.summary import figures_table
from overhaul.results.writers.figures.schedule import plan_label
from overhaul.results.writers.html.page import render, table_html
from overhaul.tables.numbers import readable
from overhaul.tables.table import Cell, Table
from overhaul.tables.text import some_names
from overhaul.translation import tr

_MOST_NAMED = 60


class Tile(NamedTuple):
    heading: str
    value: str
    change: str = ""  # Against today's practice.
    verdict: str = ""  # A class in report.css.


def choice_label(problem: Problem, plan: Plan) -> str:
    figures = (
        (f"{figure_name(key)} " if key == "eco" else "") + amount(problem.settings, key, getattr(plan.evaluation, key))
        for key in stated(problem, OBJECTIVES)
    )
    return f"{plan_label(plan)}: {', '.join(figures)}"


def details(front: FrontData, plan: Plan, trajectory: Trajectory) -> dict[str, str]:
    """HTML, by the id of the place in report.html where it goes."""
    model = model_of(front.problem)
    broken = breaches(model, trajectory) if plan.evaluation.broken_limits else ()
    shown = totals_details(front, plan, breaches_text(model.settings, broken), _levels_table(front.problem, plan))
    return shown | {"split": table_html(_split_table(model, trajectory))}


def totals_details(front: FrontData, plan: Plan, broken: str = "", levels: Table | None = None) -> dict[str, str]:
    """The part of `details` that a fleet has too."""
    name, current = plan_label(plan), front.current if plan.number else None
    tiles = _tiles(front.problem, plan, current)
    overview = render("plan.html", name=name, tiles=tiles, broken=broken, levels=levels)
    return {"overview": overview, "more": table_html(figures_table(front.problem, {name: plan}, current))}


def _tiles(problem: Problem, plan: Plan, current: Plan | None) -> list[Tile]:
    keys = stated(problem, MEASURES)
    tiles = {key: Tile(heading(problem.settings, key), readable(getattr(plan.evaluation, key))) for key in keys}
    if current is None:
        return [*tiles.values(), Tile(tr("Visits"), readable(len(plan.visits)))]
    for key, saved in savings(current.evaluation, plan.evaluation, keys).items():
        size = readable(abs(saved.amount)) if saved.percent is None else percent(abs(saved.percent))
        side = "below" if saved.amount > 0 else "above"
        change, verdict = (
            (tr("{size} below today", size=size) if side == "below" else tr("{size} above today", size=size), side)
            if saved.amount
            else (tr("as today"), "")
        )
        tiles[key] = tiles[key]._replace(change=change, verdict=verdict)
    return [
        *tiles.values(),
        Tile(tr("Visits"), readable(len(plan.visits)), tr("{count:,} today", count=len(current.visits))),
    ]


def _split_table(model: Model, trajectory: Trajectory) -> Table:
    keys = stated(model.problem, OBJECTIVES)
    parts = cost_split(model, trajectory).sum(axis=1)[:, list(map(OBJECTIVES.index, keys))]
    totals = parts.sum(axis=0)
    named = [(tr(PARTS[part]), parts[part]) for part in parts_in_use(model)]
    rows: list[list[Cell]] = []
    for name, values in [*named, (tr("Total"), totals)]:
        rows.append([name])
        for value, total in zip(values.tolist(), totals.tolist(), strict=True):
            rows[-1] += [value, round(100 * value / total) if total else None]
    columns = [column for key in keys for column in (heading(model.settings, key), tr("Share (%)"))]
    return Table(tr("What the totals are made of"), [tr("Part"), *columns], rows)


def _levels_table(problem: Problem, plan: Plan) -> Table | None:
    rows = [
        (level.level, amount(problem.settings, "every", level.every), _named(problem.members(level.elements)))
        for level in plan.levels
    ]
    departs = plan.number and departs_from_cycle(problem, plan)
    name = (
        tr("The cycle, from which some visits depart to keep the rules and the calendar")
        if departs
        else tr("The cycle")
    )
    return (
        Table(name, (tr("Level"), tr("Every"), tr("Repairs") if problem.repairs else tr("Elements")), rows)
        if rows
        else None
    )


def _named(elements: tuple[str, ...]) -> str:
    return some_names(elements, _MOST_NAMED, SEPARATOR)
