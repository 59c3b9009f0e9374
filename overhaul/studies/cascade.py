"""The cascade table: what one failure of each element damages, and how much that adds to its cost."""

import math
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

from overhaul.problems.evaluating import refuse_fleet
from overhaul.problems.model import Model, model_of, trajectories
from overhaul.problems.model.cascades import dependency_links, waves
from overhaul.problems.model.evaluation import summarise
from overhaul.problems.model.totals import failure_totals
from overhaul.problems.schema import Problem
from overhaul.results.labels import amount, heading, listed, percent, title
from overhaul.results.listings import SEPARATOR
from overhaul.results.sentences import caveats
from overhaul.results.writers.figures.cascade import cascade_figure
from overhaul.results.writers.figures.style import ORANGE, RED, plain, shortened
from overhaul.studies.answer import Answer
from overhaul.tables.table import Table
from overhaul.translation import in_problems_language, tr, translatable

if TYPE_CHECKING:
    from plotly.graph_objects import Figure

Row = dict[str, Any]
_MOST_BARS, _MOST_NAMES_SHOWN = 30, 300
_MODES = {
    "all_waves": translatable("Damage spreads wave after wave, each dependency with its own probability"),
    "first_wave": translatable("Costs and chances count only the first wave of damage"),
    "certain": translatable("Every dependency is taken as certain"),
    "none": translatable("Costs and chances ignore the dependencies"),
}


@in_problems_language
def cascade(problem: Problem) -> Answer:
    """What one failure damages and costs. The values are a row for each element, the greatest increase first.

    Args:
        problem: From `load`.
    """
    refuse_fleet(
        problem, tr("the cascade table is for one machine. For a fleet, `overhaul check` gives a failure's cost.")
    )
    model = model_of(problem)
    trajectory = trajectories(model, [()])[0]
    whole, alone = (failure_totals(trajectory, cost)[:, 0] for cost in (model.failure_cost, model.failure_cost_alone))
    rows = list(_rows(model, (whole / (whole.sum() or 1)).tolist()))
    # A failure that costs nothing alone has no percentage, and goes first.
    rows.sort(key=lambda row: -math.inf if row["increase_percent"] is None else -row["increase_percent"])
    sentences = _sentences(problem, rows, float(whole.sum()), float(alone.sum()))
    by_wave, chances = _details(rows)
    is_short = 0 < sum(len(wave) for row in rows for wave in row["waves"]) <= _MOST_NAMES_SHOWN
    return Answer(
        name="cascade",
        title=tr("{title}: what one failure costs", title=title(problem)),
        sentences=[*sentences, *caveats(problem, [summarise(model, trajectory)])],
        values=rows,
        tables=[_cost_table(problem, rows), by_wave] if is_short else [_cost_table(problem, rows)],
        figures=lambda: _figures(model, rows),
        details=[chances] if is_short else [by_wave, chances],
    )


def _rows(model: Model, shares: list[float]) -> Iterator[Row]:
    names, links = model.problem.names, dependency_links(model.problem)
    for index, name in enumerate(names):
        if not (model.system or model.problem.elements[index].law):
            continue  # Routine work never fails.
        alone, whole = float(model.failure_cost_alone[index, 0]), float(model.failure_cost[index, 0])
        whole = alone if math.isclose(whole, alone, rel_tol=1e-12) else whole
        chances = sorted(model.damage[index].chances.items(), key=lambda item: -item[1])
        yield {
            "element": name,
            "waves": [[names[element] for element in wave] for wave in waves(links, index)],
            "cost_alone": alone,
            "cost_with_dependents": whole,
            "increase_percent": 100 * (whole - alone) / alone if alone else None if whole else 0.0,
            "damage_chances": {names[other]: min(chance, 1.0) for other, chance in chances if other != index},
            "failure_cost_share": shares[index],
            "standard_error": float(model.failure_cost_error[index, 0]),
        }


def _sentences(problem: Problem, rows: list[Row], whole: float, alone: float) -> Iterator[str]:
    if not rows:
        yield tr("No element has a law, so nothing fails.")
        return
    settings, first = problem.settings, rows[0]
    if first["cost_with_dependents"] > first["cost_alone"]:
        yield (
            tr(
                "Dependent failures add the largest share to a failure of {element}: it costs {cost_alone} alone, and "
                "{cost_with_dependents} with what it damages.",
                element=first["element"],
                cost_alone=amount(settings, "money", first["cost_alone"]),
                cost_with_dependents=amount(settings, "money", first["cost_with_dependents"]),
            )
        )
    if whole:
        dearest = max(rows, key=lambda row: row["failure_cost_share"])
        dependent = max(round(100 * (whole - alone) / whole, 9), 0)
        yield (
            tr(
                "With no planned repair, failures would cost {whole} over the horizon, {share} of it for dependent "
                "damage. The largest part, {largest_share}, comes from failures of {element}.",
                whole=amount(settings, "money", whole),
                share=percent(dependent),
                largest_share=percent(100 * dearest["failure_cost_share"]),
                element=dearest["element"],
            )
        )
    if any(row["waves"] for row in rows):
        yield f"{tr(_MODES[settings.cascade])} (cascade = {settings.cascade})."
    else:
        yield tr("The problem states no dependency, so no failure spreads.")


def _cost_table(problem: Problem, rows: list[Row]) -> Table:
    columns = [
        tr("Element"),
        *(heading(problem.settings, "money", name) for name in (tr("Money alone"), tr("Money with dependents"))),
        tr("Increase (%)"),
        tr("Share of failure cost (%)"),
        tr("Waves"),
        tr("Likeliest damage"),
    ]
    cells = [
        [
            *(row[key] for key in ("element", "cost_alone", "cost_with_dependents", "increase_percent")),
            100 * row["failure_cost_share"],
            len(row["waves"]),
            listed([f"{name} ({percent(100 * chance)})" for name, chance in row["damage_chances"].items()], most=3),
        ]
        for row in rows
    ]
    return Table(tr("Cost of one failure"), columns, cells)


def _details(rows: list[Row]) -> list[Table]:
    by_wave = [
        (row["element"], number, SEPARATOR.join(wave)) for row in rows for number, wave in enumerate(row["waves"], 1)
    ]
    chances = [(row["element"], *damage) for row in rows for damage in row["damage_chances"].items()]
    return [
        Table(tr("Waves"), (tr("Primary failure"), tr("Wave"), tr("Elements that it can reach")), by_wave),
        Table(tr("Chances of damage"), (tr("Primary failure"), tr("Damaged element"), tr("Chance")), chances),
    ]


def _figures(model: Model, rows: list[Row]) -> list["Figure"]:
    import plotly.graph_objects as go

    shown = sorted(rows, key=lambda row: -row["cost_with_dependents"])[:_MOST_BARS]
    places, alone = list(range(len(shown))), [row["cost_alone"] for row in shown]
    added = [row["cost_with_dependents"] - row["cost_alone"] for row in shown]
    bars = go.Figure(
        [
            go.Bar(x=costs, y=places, orientation="h", name=name, marker_color=colour, hoverinfo="x+name")
            for name, costs, colour in ((tr("The element alone"), alone, ORANGE), (tr("What it damages"), added, RED))
        ]
    ).update_layout(
        title=tr("The cost of one failure")
        + (tr(": the {count} dearest", count=len(shown)) if len(shown) < len(rows) else ""),
        barmode="stack",
        height=130 + 22 * len(shown),
        legend_traceorder="normal",
        xaxis_title=plain(heading(model.settings, "money")),
        yaxis={"tickvals": places, "ticktext": [shortened(row["element"]) for row in shown], "autorange": "reversed"},
    )
    graph = cascade_figure(model)
    return [bars, go.Figure(graph)] if graph else [bars]
