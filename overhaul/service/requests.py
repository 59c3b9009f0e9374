"""What each route's body holds. The keys are the same in JSON and in a form."""

from datetime import date
from pathlib import Path
from typing import Annotated, Any, Literal

from pydantic import Field, PlainValidator, StringConstraints

from overhaul.laws.spec import Positive, Stated
from overhaul.optimizer.options import Options
from overhaul.problems.schema import Problem

MAX_NAME = 200


def _inline(kind: type, described: str, schema: Any) -> PlainValidator:
    """The readers take text for the name of a file, so text must never reach them."""

    def check(value: Any) -> Any:
        if not isinstance(value, kind | Path):
            raise ValueError(f"it must be {described}, or an uploaded file.")
        return value

    return PlainValidator(check, json_schema_input_type=schema)


GivenProblem = Annotated[Any, _inline(dict, "an object", Problem)]
GivenStudy = Annotated[Any, _inline(dict, "an object", dict[str, Any])]
GivenRows = Annotated[Any, _inline(list, "a list of rows", list[dict[str, Any]])]
RunName = Annotated[str, StringConstraints(strip_whitespace=True, max_length=MAX_NAME)]
AnswerFormat = Literal["json", "display", "xlsx", "html"]


class Reading(Stated):
    """How to read an uploaded file that could be read in two ways."""

    encoding: str | None = None
    decimal: Literal["point", "comma"] | None = None
    dates: Literal["day-first", "month-first"] | None = None

    @property
    def reading(self) -> dict[str, Any]:
        return self.model_dump(include=set(Reading.model_fields), exclude_none=True)


class CheckRequest(Reading):
    problem: GivenProblem


class RunRequest(Options, CheckRequest):
    """With neither `time_limit` nor `generations`, the run stops when the front stops improving."""

    name: RunName = ""


class EvaluateRequest(CheckRequest):
    schedule: GivenRows


class FitRequest(Reading):
    records: GivenRows
    law: str | None = None
    fix: dict[str, float] | None = None


class StudyRequest(Reading):
    study: GivenStudy


class RenameRequest(Stated):
    name: Annotated[RunName, Field(min_length=1)]


class WorkPlanQuery(Stated):
    schedule: Annotated[int | None, Field(description="Its number. Default: the balanced one.")] = None
    start: date | None = None
    usage_per_year: Positive | None = None
    format: Literal["xlsx", "html", "csv", "json"] = "xlsx"
