"""The choices that shape one run of the search."""

from typing import Annotated

from pydantic import BeforeValidator, Field

from overhaul.input_model import Amount, InputModel, Positive, refuse_truth

_NOT_TRUTH = BeforeValidator(refuse_truth)


class Options(InputModel):
    """With neither `time_limit` nor `generations`, the run stops when the front stops improving."""

    seed: Annotated[int, Field(ge=0, lt=2**63), _NOT_TRUTH] = 1
    time_limit: Positive | None = None
    generations: Annotated[int, Field(ge=1, le=10**9), _NOT_TRUTH] | None = None
    cyclic: bool = False
    max_levels: Annotated[int, Field(ge=1, le=12), _NOT_TRUTH] = 6
    max_schedules: Annotated[int, Field(ge=4, le=2000), _NOT_TRUTH] = 200
    prove: Positive | None = None


class Freezing(InputModel):
    freeze_days: Amount = Field(0.0, description="Keep the visits of `previous` in so many days from the start.")
