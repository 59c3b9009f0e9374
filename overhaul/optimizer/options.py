"""The choices that shape one run of the search."""

from typing import Annotated

from pydantic import Field

from overhaul.laws.spec import Positive, Stated


class Options(Stated):
    """With neither `time_limit` nor `generations`, the run stops when the front stops improving."""

    seed: Annotated[int, Field(ge=0, lt=2**63)] = 1
    time_limit: Positive | None = None
    generations: Annotated[int, Field(ge=1)] | None = None
    cyclic: bool = False
    max_levels: Annotated[int, Field(ge=1, le=12)] = 6
    max_schedules: Annotated[int, Field(ge=4, le=2000)] = 200
    prove: Positive | None = None
