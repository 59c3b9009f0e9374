"""Assets ranked by how bad and how likely their failures are."""

import math
from collections.abc import Callable
from typing import Annotated, Any, Literal, Self

from pydantic import Field, model_validator

from overhaul.errors import Fault, InputError
from overhaul.input_model import InputModel
from overhaul.results.labels import listed
from overhaul.studies.answer import Answer
from overhaul.studies.standalone import charts, keywords
from overhaul.studies.standalone.inputs import Label, StudyInput, Whole, check_distinct, up_to
from overhaul.studies.standalone.study import study
from overhaul.studies.standalone.wording import records_table
from overhaul.tables.table import Table
from overhaul.tables.text import quoted

_ASPECTS = ("safety", "environment", "production", "equipment", "cost")
_SCORES = range(1, 6)
_COMBINE: dict[str, Callable[[list[int]], int]] = {"product": math.prod, "sum": sum, "maximum": max}

Score = Annotated[Whole, Field(ge=1, le=5)]


class Asset(InputModel):
    name: Label
    safety: Score | None = None
    environment: Score | None = None
    production: Score | None = None
    equipment: Score | None = None
    cost: Score | None = None
    severity: Score | None = None
    likelihood: Score
    detection: Score | None = None

    @property
    def severities(self) -> list[int]:
        return [score for aspect in (*_ASPECTS, "severity") if (score := getattr(self, aspect))]

    @model_validator(mode="after")
    def _scored_one_way(self) -> Self:
        if not self.severities or (self.severity and len(self.severities) > 1):
            raise ValueError(f"{quoted(self.name)} needs either a severity, or scores for {', '.join(_ASPECTS)}.")
        return self


class CriticalityInput(StudyInput):
    combine: Literal["product", "sum", "maximum"] = "maximum"
    assets: Annotated[tuple[Asset, ...], up_to()]


@study(keywords.Criticality, CriticalityInput)
def criticality(given: CriticalityInput) -> Answer:
    """Which assets need attention first?

    Args:
        assets: Rows of `name`, `likelihood`, optionally `detection`, and either `severity` or any of `safety`,
            `environment`, `production`, `equipment` and `cost`. Scores run from 1 to 5.
        combine: How those five make one severity: "product", "sum" or "maximum".
        unit, currency, note: Text to show in the answer. Nothing is converted.
    """
    check_distinct((asset.name for asset in given.assets), "asset")
    _check_comparable(given.assets)
    ranking = _ranking(given)
    matrix = [[0 for _ in _SCORES] for _ in _SCORES]
    for row in ranking:
        matrix[row["likelihood"] - 1][row["worst_score"] - 1] += 1
    keys = [key for key, value in ranking[0].items() if value is not None]
    names, priorities = [row["name"] for row in ranking], [row["priority"] for row in ranking]
    tables = [
        records_table("Ranking", {key: key.replace("_", " ").capitalize() for key in keys}, ranking),
        Table(
            "Assets by worst score",
            ["Likelihood", *(f"Score {score}" for score in _SCORES)],
            [[score, *matrix[score - 1]] for score in reversed(_SCORES)],
        ),
    ]
    return Answer(
        "criticality",
        "Criticality",
        _sentences(given, ranking),
        {"ranking": ranking, "matrix": matrix},
        tables,
        lambda: [
            charts.risk_matrix("How many assets are in each cell", "Worst severity score", "Likelihood", matrix),
            charts.ranking("The assets that come first", "Priority number", names, priorities),
        ],
    )


def _check_comparable(assets: tuple[Asset, ...]) -> None:
    """A score left out for one asset alone would move it down the ranking."""
    used = [field for field in Asset.model_fields if any(getattr(asset, field) for asset in assets)]
    gaps = [(asset.name, field) for asset in assets for field in used if getattr(asset, field) is None]
    if gaps:
        message = "{} has no score here, though other assets have one."
        raise InputError(*(Fault(message.format(quoted(name)), table="assets", field=field) for name, field in gaps))


def _ranking(given: CriticalityInput) -> list[dict[str, Any]]:
    """Equal priorities share a rank, and the worst single score is listed first among them."""
    rows: list[dict[str, Any]] = [
        {
            "name": asset.name,
            "severity": (severity := _COMBINE[given.combine](asset.severities)),
            "worst_score": max(asset.severities),
            "likelihood": asset.likelihood,
            "detection": asset.detection,
            "priority": severity * asset.likelihood * (asset.detection or 1),
        }
        for asset in given.assets
    ]
    rows.sort(key=lambda row: (-row["priority"], -row["worst_score"]))
    ranks: dict[int, int] = {}
    return [{"rank": ranks.setdefault(row["priority"], place), **row} for place, row in enumerate(rows, start=1)]


def _sentences(given: CriticalityInput, ranking: list[dict[str, Any]]) -> list[str]:
    first = [row["name"] for row in ranking if row["rank"] == 1]
    factors = "severity × likelihood" + (" × detection" if ranking[0]["detection"] else "")
    combined = "" if given.assets[0].severity else f", where severity is the {given.combine} of the scores"
    sentences = [
        f"First: {listed(first)}, with a priority number of {ranking[0]['priority']}.",
        f"The priority number is {factors}{combined}.",
    ]
    if grave := [row["name"] for row in ranking if row["worst_score"] == _SCORES[-1] and row["rank"] > 1]:
        sentences.append(f"Ranked lower, but with the worst possible severity score: {listed(grave)}.")
    return sentences
