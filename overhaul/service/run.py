"""A run as the API shows it."""

from typing import Any, Literal

from pydantic import BaseModel, Field

from overhaul.optimizer.outcome import Progress, StopReason, Triple

Status = Literal["queued", "running", "done", "failed", "cancelled"]


class Accepted(BaseModel):
    """A run that has been read and checked, and is ready to be queued."""

    name: str
    note: str
    problem: str  # As JSON text, which only workers parse.
    options: dict[str, Any]
    settings: dict[str, Any]
    warnings: list[str]


class Recommended(BaseModel):
    """The cheapest plan found that is no worse than today's practice in anything."""

    number: int = Field(description="Its number on the front, or -1 if it is not on it.")
    point: Triple


class Result(BaseModel):
    """`points` holds each schedule's money, time and eco, in the order of their numbers."""

    sentences: list[str]
    highlights: dict[str, int] = Field(description="The numbers of the cheapest, quickest, greenest and balanced.")
    points: list[Triple]
    generations: int
    stopped_by: StopReason
    files: list[str]
    recommended: Recommended | None = None
    leading: int | None = Field(None, description="The number of the plan that the report opens with.")


class ListedRun(BaseModel):
    id: str
    name: str
    status: Status
    created: str = Field(description="In ISO 8601, as `started` and `finished` are.")
    started: str | None
    finished: str | None
    options: dict[str, Any] = Field(description="The search's, as in `RunRequest`.")
    settings: dict[str, Any] = Field(description="The problem's, as in `Settings`.")


class Run(ListedRun):
    """`progress` is set while it is running, `result` once it is done, and `error` if it has failed."""

    note: str
    stopping: bool
    warnings: list[str]
    progress: Progress | None = None
    result: Result | None
    error: str | None


class RunList(BaseModel):
    """One page of runs, the newest first."""

    runs: list[ListedRun]
    total: int
