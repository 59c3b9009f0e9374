"""How controlled stages of the life cycle raise reliability, and what is left to rework."""

from itertools import accumulate
from typing import Annotated, Any, Literal, Self, get_args

from plotly.graph_objects import Figure
from pydantic import Field, model_validator

from overhaul.input_model import Amount, InputModel, Positive, Share
from overhaul.studies.answer import Answer
from overhaul.studies.standalone import charts, keywords
from overhaul.studies.standalone.inputs import MOST_ROWS, Label, StudyInput, Whole, up_to
from overhaul.studies.standalone.study import study
from overhaul.studies.standalone.wording import headed, records_table
from overhaul.tables.numbers import readable

Phase = Literal["design", "test", "manufacture", "operation"]
_PHASES = get_args(Phase)
_STAGE_COLUMNS = {
    "programme": "Programme",
    "stage": "Stage",
    "phase": "Phase",
    "reliability": "Reliability after it",
    "limit": "Limit if repeated",
    "derivative_by_removal": "Derivative by removal",
    "derivative_by_defect_free": "Derivative by defect_free",
}


class Stage(InputModel):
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
    initial_reliability: Share
    rework_price: Amount = 1
    price_growth: Positive = 10
    stages: Annotated[tuple[Stage, ...], up_to()]

    @model_validator(mode="after")
    def _programmes_are_clear(self) -> Self:
        if len({"programme" in stage.model_fields_set for stage in self.stages}) > 1:
            raise ValueError("some stages name their programme and some do not. Name it in every row.")
        if (count := sum(stage.count for stage in self.stages)) > MOST_ROWS:
            raise ValueError(f"there are {count:,} stages, and the limit is {MOST_ROWS:,}.")
        return self


@study(keywords.Stages, StagesInput)
def stages(given: StagesInput) -> Answer:
    """How do checks from design to operation raise reliability, and which programme is best?

    Args:
        stages: Rows of `phase`, `removal` (the share of defects removed), `defect_free` (the chance of adding none),
            and optionally `programme` and `count`.
        initial_reliability: Before the first stage.
        rework_price: The unit cost of rework in the design phase.
        price_growth: The factor by which that cost grows from each phase to the next.
        unit, currency, note: Text to show in the answer. Nothing is converted.
    """
    programmes: dict[str, list[Stage]] = {stage.programme: [] for stage in given.stages}
    for stage in sorted(given.stages, key=lambda stage: _PHASES.index(stage.phase)):
        programmes[stage.programme] += [stage] * stage.count
    results = [_follow(given, name, programme) for name, programme in programmes.items()]
    columns = {"programme": "Programme", "count": "Stages", "reliability": "Final reliability"}
    columns |= {"rework_cost": headed("Rework", given.currency)} | {phase: f"In {phase}" for phase in _PHASES}
    totals = (each | each["rework_by_phase"] | {"count": len(each["stages"])} for each in results)
    steps = [{"programme": each["programme"], **step} for each in results for step in each["stages"]]
    return Answer(
        "stages",
        "Reliability through the life cycle",
        _sentences(given, results),
        {"programmes": results},
        [records_table("Programmes", columns, totals), records_table("Stages", _STAGE_COLUMNS, steps)],
        lambda: _plots(given, results),
    )


def _follow(given: StagesInput, name: str, programme: list[Stage]) -> dict[str, Any]:
    path = list(accumulate(programme, lambda before, stage: stage.after(before), initial=given.initial_reliability))
    # How much of a change in the reliability after each stage is left at the end.
    slopes = ((1 - stage.removal) * stage.defect_free for stage in programme[:0:-1])
    lasting = list(accumulate(slopes, lambda left, slope: left * slope, initial=1.0))[::-1]
    steps = [
        {
            "stage": number,
            "phase": stage.phase,
            "reliability": path[number],
            "limit": stage.limit,
            "derivative_by_removal": left * (1 - before) * stage.defect_free,
            "derivative_by_defect_free": left * (before + (1 - before) * stage.removal),
        }
        for number, (stage, before, left) in enumerate(zip(programme, path, lasting, strict=False), start=1)
    ]
    rework = {}
    for order, phase in enumerate(_PHASES):  # Even one with no stage, or leaving it unchecked would look like a saving.
        passed = sum(_PHASES.index(stage.phase) <= order for stage in programme)
        rework[phase] = (1 - path[passed]) * given.rework_price * given.price_growth**order
    return {
        "programme": name,
        "reliability": path[-1],
        "rework_cost": sum(rework.values()),
        "rework_by_phase": rework,
        "stages": steps,
    }


def _sentences(given: StagesInput, results: list[dict[str, Any]]) -> list[str]:
    best = max(results, key=lambda result: result["reliability"])
    cheapest = min(results, key=lambda result: result["rework_cost"])
    change = f"from {readable(given.initial_reliability)} to {readable(best['reliability'])}"
    if len(results) == 1:
        return [f"Reliability goes {change}, and rework costs {given.money(best['rework_cost'])}."]
    return [
        f"Most reliable: {best['programme']}, which takes reliability {change}.",
        f"Least rework: {cheapest['programme']}, at {given.money(cheapest['rework_cost'])}. "
        "What the stages themselves cost is not counted.",
    ]


def _plots(given: StagesInput, results: list[dict[str, Any]]) -> list[Figure]:
    results = results[: charts.MOST_BARS]
    start = given.initial_reliability
    paths = {each["programme"]: [start, *(step["reliability"] for step in each["stages"])] for each in results}
    curves = (charts.curve(name, range(len(path)), path, dotted=True) for name, path in paths.items())
    costs = [each["rework_cost"] for each in results]
    return [
        charts.chart("Reliability after each stage", "Stage", "Reliability", *curves, from_zero=False).update_xaxes(
            dtick=1 + max(map(len, paths.values())) // 20
        ),
        charts.ranking("Rework by programme", headed("Cost", given.currency), list(paths), costs),
    ]
