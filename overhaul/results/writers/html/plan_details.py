"""The words and numbers that the report shows for the plan chosen."""

from typing import NamedTuple

from overhaul.problems.model import OBJECTIVES, Model, Trajectory, breaches, model_of
from overhaul.problems.schema import Problem, Settings
from overhaul.results.comparison import savings
from overhaul.results.cost_split import PARTS, cost_split, spreads
from overhaul.results.labels import MEASURES, amount, breach_text, heading, listed, percent
from overhaul.results.listings import SEPARATOR
from overhaul.results.plan import FrontData, Plan
from overhaul.results.writers.figures.schedule import plan_label
from overhaul.results.writers.html.page import render, table_html
from overhaul.tables.numbers import readable
from overhaul.tables.table import Cell, Table

_MOST_NAMED = 60


class Tile(NamedTuple):
    heading: str
    value: str
    change: str = ""  # Against today's practice.
    verdict: str = ""  # A class in report.css.


def choice_label(settings: Settings, plan: Plan) -> str:
    money, time, eco = (amount(settings, key, getattr(plan.evaluation, key)) for key in OBJECTIVES)
    return f"{plan_label(plan)}: {money}, {time}, eco {eco}"


def details(front: FrontData, plan: Plan, trajectory: Trajectory) -> dict[str, str]:
    """HTML, by the id of the place in report.html where it goes."""
    model = model_of(front.problem)
    broken = breaches(model, trajectory) if plan.evaluation.broken_limits else ()
    overview = render(
        "plan.html",
        name=plan_label(plan),
        tiles=_tiles(model.settings, plan, front.current if plan.number else None),
        broken=listed([breach_text(model.settings, breach) for breach in broken]),
        levels=_levels_table(front.problem, plan),
    )
    return {"overview": overview, "split": table_html(_split_table(model, trajectory))}


def _tiles(settings: Settings, plan: Plan, current: Plan | None) -> list[Tile]:
    tiles = {key: Tile(heading(settings, key), readable(getattr(plan.evaluation, key))) for key in MEASURES}
    if current is None:
        return [*tiles.values(), Tile("Visits", readable(len(plan.schedule)))]
    for key, saved in savings(current.evaluation, plan.evaluation).items():
        size = readable(abs(saved.amount)) if saved.percent is None else percent(abs(saved.percent))
        side = "below" if saved.amount > 0 else "above"
        change, verdict = (f"{size} {side} today", side) if saved.amount else ("as today", "")
        tiles[key] = tiles[key]._replace(change=change, verdict=verdict)
    return [*tiles.values(), Tile("Visits", readable(len(plan.schedule)), f"{len(current.schedule):,} today")]


def _split_table(model: Model, trajectory: Trajectory) -> Table:
    parts = cost_split(model, trajectory).sum(axis=1)
    totals = parts.sum(axis=0)
    named = list(zip(PARTS, parts, strict=True))[: None if spreads(model) else -1]
    rows: list[list[Cell]] = []
    for name, values in [*named, ("Total", totals)]:
        rows.append([name])
        for value, total in zip(values.tolist(), totals.tolist(), strict=True):
            rows[-1] += [value, round(100 * value / total) if total else None]
    columns = [column for key in OBJECTIVES for column in (heading(model.settings, key), "Share (%)")]
    return Table("What the totals are made of", ["Part", *columns], rows)


def _levels_table(problem: Problem, plan: Plan) -> Table | None:
    rows = [
        (level.level, amount(problem.settings, "every", level.every), _named(problem.members(level.elements)))
        for level in plan.levels
    ]
    return Table("The cycle", ("Level", "Every", "Elements"), rows) if rows else None


def _named(elements: tuple[str, ...]) -> str:
    more = len(elements) - _MOST_NAMED
    return SEPARATOR.join(elements[:_MOST_NAMED]) + (f" and {more:,} more" if more > 0 else "")
