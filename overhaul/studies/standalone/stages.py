"""How controlled stages of the life cycle raise reliability, and what is left to rework."""

from itertools import accumulate
from typing import Annotated, Any, Literal, Self, get_args

from plotly.graph_objects import Figure
from pydantic import Field, model_validator

from overhaul.laws.spec import Amount, Positive, Share, Stated
from overhaul.studies.answer import Answer
from overhaul.studies.standalone import charts
from overhaul.studies.standalone.inputs import MOST_ROWS, Label, StudyInput, Whole, up_to
from overhaul.studies.standalone.study import study
from overhaul.studies.standalone.wording import headed, records_table
from overhaul.tables.numbers import readable
from overhaul.tables.table import Table

Phase = Literal["design", "test", "manufacture", "operation"]
_PHASES = get_args(Phase)
_STAGE_COLUMNS = {
    "programme": "Programme",
    "stage": "Stage",
    "phase": "Phase",
    "reliability": "Reliability after it",
    "limit": "Limit if repeated",
    "by_removal": "Derivative by removal",
    "by_defect_free": "Derivative by defect_free",
}


class Stage(Stated):
    programme: Label = "Programme"
    phase: Phase
    removal: Share
    defect_free: Share
    count: Annotated[Whole, Field(ge=1)] = 1

    def after(self, reliability: float) -> float:
        return (reliability + (1 - reliability) * self.removal) * self.defect_free

    @property
    def limit(self) -> float | None:
        """Where repeating the stage leads. None for a stage that changes nothing."""
        pull = 1 - self.defect_free + self.removal * self.defect_free
        return self.removal * self.defect_free / pull if pull else None


class StagesInput(StudyInput):
    reliability: Share
    rework_cost: Amount = 1
    cost_growth: Positive = 10
    stages: Annotated[tuple[Stage, ...], up_to()]

    @model_validator(mode="after")
    def _programmes_are_clear(self) -> Self:
        if len({"programme" in stage.model_fields_set for stage in self.stages}) > 1:
            raise ValueError("some stages name their programme and some do not. Name it in every row.")
        if (count := sum(stage.count for stage in self.stages)) > MOST_ROWS:
            raise ValueError(f"there are {count:,} stages, and the limit is {MOST_ROWS:,}.")
        return self


@study(StagesInput)
def stages(given: StagesInput) -> Answer:
    """How do checks from design to operation raise reliability, and which programme is best?"""
    programmes: dict[str, list[Stage]] = {stage.programme: [] for stage in given.stages}
    for stage in sorted(given.stages, key=lambda stage: _PHASES.index(stage.phase)):
        programmes[stage.programme] += [stage] * stage.count
    # Every programme pays for the same phases, or leaving one unchecked would look like a saving.
    phases = [phase for phase in _PHASES if any(stage.phase == phase for stage in given.stages)]
    results = [_follow(given, name, programme, phases) for name, programme in programmes.items()]
    summary = Table(
        "Programmes",
        ["Programme", "Stages", "Final reliability", headed("Rework", given.currency), *(f"In {p}" for p in phases)],
        [
            [each["name"], len(each["stages"]), each["reliability"], each["rework_cost"], *each["rework"].values()]
            for each in results
        ],
    )
    steps = [{"programme": each["name"], **step} for each in results for step in each["stages"]]
    return Answer(
        "stages",
        "Reliability through the life cycle",
        _sentences(given, results),
        {"programmes": results},
        [summary, records_table("Stages", _STAGE_COLUMNS, steps)],
        lambda: _plots(given, results),
    )


def _follow(given: StagesInput, name: str, programme: list[Stage], phases: list[str]) -> dict[str, Any]:
    path = list(accumulate(programme, lambda before, stage: stage.after(before), initial=given.reliability))
    # How much of a change in the reliability after each stage is left at the end.
    slopes = ((1 - stage.removal) * stage.defect_free for stage in programme[:0:-1])
    lasting = list(accumulate(slopes, lambda left, slope: left * slope, initial=1.0))[::-1]
    steps = [
        {
            "stage": number,
            "phase": stage.phase,
            "reliability": path[number],
            "limit": stage.limit,
            "by_removal": left * (1 - before) * stage.defect_free,
            "by_defect_free": left * (before + (1 - before) * stage.removal),
        }
        for number, (stage, before, left) in enumerate(zip(programme, path, lasting, strict=False), start=1)
    ]
    rework = {}
    for phase in phases:
        order = _PHASES.index(phase)
        passed = sum(_PHASES.index(stage.phase) <= order for stage in programme)
        rework[phase] = (1 - path[passed]) * given.rework_cost * given.cost_growth**order
    return {
        "name": name,
        "reliability": path[-1],
        "rework_cost": sum(rework.values()),
        "rework": rework,
        "stages": steps,
    }


def _sentences(given: StagesInput, results: list[dict[str, Any]]) -> list[str]:
    best = max(results, key=lambda result: result["reliability"])
    cheapest = min(results, key=lambda result: result["rework_cost"])
    change = f"from {readable(given.reliability)} to {readable(best['reliability'])}"
    if len(results) == 1:
        return [f"Reliability goes {change}, and rework costs {given.money(best['rework_cost'])}."]
    return [
        f"Most reliable: {best['name']}, which takes reliability {change}.",
        f"Least rework: {cheapest['name']}, at {given.money(cheapest['rework_cost'])}. "
        "What the stages themselves cost is not counted.",
    ]


def _plots(given: StagesInput, results: list[dict[str, Any]]) -> list[Figure]:
    results = results[: charts.MOST_BARS]
    paths = {each["name"]: [given.reliability, *(step["reliability"] for step in each["stages"])] for each in results}
    curves = (charts.curve(name, range(len(path)), path, dotted=True) for name, path in paths.items())
    costs = [each["rework_cost"] for each in results]
    return [
        charts.chart("Reliability after each stage", "Stage", "Reliability", *curves, from_zero=False).update_xaxes(
            dtick=1 + max(map(len, paths.values())) // 20
        ),
        charts.ranking("Rework by programme", headed("Cost", given.currency), list(paths), costs),
    ]
