"""The figures of a plan beside its objectives: the parts of money, wear, damage, availability and resources."""

from collections.abc import Mapping

from overhaul.problems.files.as_tables import resource_column
from overhaul.problems.model import Evaluation
from overhaul.problems.schema import Problem
from overhaul.results.labels import column_headings, stated
from overhaul.results.mixed_table import MixedTable
from overhaul.tables.table import Cell, Table
from overhaul.translation import tr

FIGURES = ("planned_money", "failure_money", "wear_left", "damaged", "availability")


def more_figures(evaluation: Evaluation) -> dict[str, float]:
    """By column. Availability is left out where it is not known."""
    figures = {key: value for key in FIGURES if (value := getattr(evaluation, key)) is not None}
    return figures | {resource_column(name): volume for name, volume in (evaluation.resources or {}).items()}


def more_figures_table(problem: Problem, evaluations: Mapping[str, Evaluation]) -> Table:
    """A column for each named plan."""
    columns = [more_figures(evaluation) for evaluation in evaluations.values()]
    keys = stated(problem, columns[0])
    rows: list[list[Cell]] = []
    for key, label in zip(keys, column_headings(problem, keys), strict=True):
        scale, label = (100, f"{label} (%)") if key == "availability" else (1, label)
        rows.append([label, *(scale * column[key] for column in columns)])
    title = (
        tr("More figures (the wear left is a part of money)")
        if problem.settings.charge_wear
        else tr("More figures (the wear left is not a part of money)")
    )
    return MixedTable(title, [tr("Figure"), *evaluations], rows)
