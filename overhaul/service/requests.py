"""What each route's body holds. The keys are the same in JSON and in a form."""

from datetime import date
from pathlib import Path
from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field, PlainValidator, StringConstraints

from overhaul.input_model import InputModel, Number, Positive
from overhaul.optimizer.options import Freezing, Options
from overhaul.problems.schema import Problem
from overhaul.problems.schema.weekdays import Weekdays
from overhaul.tables.text import quoted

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
ImportFormat = Literal["json", "display", "xlsx", "yaml", "toml"]


class Reading(InputModel):
    """How to read an uploaded file that could be read in two ways."""

    encoding: str | None = None
    decimal: Literal["point", "comma"] | None = None
    dates: Literal["day-first", "month-first"] | None = None

    @property
    def reading(self) -> dict[str, Any]:
        return self.model_dump(include=set(Reading.model_fields), exclude_none=True)


class CheckRequest(Reading):
    problem: GivenProblem = Field(
        examples=[{"settings": {"horizon": 100}, "elements": [{"name": "pump", "law": "exponential", "rate": 0.01}]}]
    )


class RunRequest(Options, Freezing, CheckRequest):
    """With neither `time_limit` nor `generations`, the run stops when the front stops improving."""

    name: RunName = ""
    previous: GivenRows = Field(None, description="An old work plan, to start from and compare with.")


class EvaluateRequest(CheckRequest):
    schedule: GivenRows = Field(
        description="Visits: `at` (or `interval`), and `scope`, the repairs to do. For a fleet, `unit` too.",
        examples=[[{"at": 50, "scope": ["pump"]}]],
    )
    with_dependents: bool = Field(False, description="Widen each scope to the elements that its own can damage.")


class LogRequest(Reading):
    records: GivenRows = Field(
        description="A log: a row for each job, or for each part with its `age` and `event`.",
        examples=[[{"age": 4120, "event": "failed"}, {"age": 6300, "event": "running"}]],
    )
    column: dict[str, str | list[str]] | None = Field(None, description="The heading that has each role.")
    event: dict[str, str] | None = Field(None, description="What words mean: failure, repair, running or ignore.")
    since: str | None = Field(None, description="When observation began: a date, `new` or `first-row`.")
    until: str | None = Field(None, description="The date on which observation ended.")
    ages: Literal["since-new", "between-failures"] | None = None
    on_failure: Literal["minimal", "renewal"] | None = None
    meter_change: list[str] | str | None = Field(None, description="Each as ASSET=USAGE or ASSET@DATE=USAGE.")

    @property
    def log_reading(self) -> dict[str, Any]:
        return self.model_dump(include=set(LogRequest.model_fields) - {"records"}, exclude_none=True)


class ImportRequest(LogRequest):
    unit: str | None = Field(None, description="The one machine to plan for.")
    into: GivenProblem = Field(None, description="A problem to move to the log's last day.")


class FitRequest(LogRequest):
    law: str | None = Field(None, description="The only law to try.", examples=["weibull"])
    fix: dict[str, Number] | None = Field(None, description="Parameters to hold.", examples=[{"shape": 2.5}])


class StudyRequest(Reading):
    study: GivenStudy


class RenameRequest(InputModel):
    name: Annotated[RunName, Field(min_length=1)]


def _written_date(text: str) -> date:
    """Pydantic alone would take a number for seconds since 1970."""
    try:
        return date.fromisoformat(text)
    except ValueError:
        raise ValueError(f"{quoted(text)} is not a date, as 2030-01-31 is.") from None


class WorkPlanLayout(InputModel):
    start: Annotated[date, BeforeValidator(_written_date)] | None = Field(
        None, description="Dates visits from it, if the problem has no `start`."
    )
    usage_per_year: Positive | None = Field(None, description="For the dates. Default: the problem's.")
    working_days: Weekdays | None = Field(None, description="Such as `mon-fri`. Default: the problem's.")
    format: Literal["xlsx", "html", "csv", "json", "ics"] = "xlsx"


class WorkPlanQuery(WorkPlanLayout):
    number: int | None = Field(None, description="The schedule's. Default: the balanced one.")
    prefer: str | None = Field(None, description="As for `overhaul pick`, such as `recommended`. Instead of a number.")
