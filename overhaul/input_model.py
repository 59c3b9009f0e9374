"""The base of every model that users state, and the kinds of number in them."""

import math
from collections.abc import Iterator, Mapping
from contextlib import suppress
from functools import cache
from itertools import islice
from typing import Annotated, Any, Self, TypeGuard, TypeVar, cast, get_args

from pydantic import (
    AfterValidator,
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    ModelWrapValidatorHandler,
    TypeAdapter,
    ValidationError,
    model_validator,
)
from pydantic_core import InitErrorDetails, PydanticCustomError

from overhaul.translation import tr

LARGEST, SMALLEST = 1e18, 1e-18
_MOST_CONFLICTS = 250
_CONFIG = ConfigDict(allow_inf_nan=False, coerce_numbers_to_str=True)

# What a draft holds for a value that is at fault. Every comparison with it is false, so it conflicts with nothing.
UNKNOWN = math.nan

Conflict = tuple[tuple[str | int, ...], str]  # Where, and why.


def refuse_truth(value: Any) -> Any:
    if isinstance(value, bool):
        raise ValueError(tr("{value} is not a number.", value=str(value).lower()))
    return value


def _not_huge(number: float) -> float:
    if abs(number) > LARGEST:
        raise ValueError(tr("{number:g} is too large: the limit is {largest:g}.", number=number, largest=LARGEST))
    return number + 0.0  # Which turns -0 into 0.


def _not_tiny(number: float) -> float:
    if number < SMALLEST:
        raise ValueError(tr("{number:g} is too small: the limit is {smallest:g}.", number=number, smallest=SMALLEST))
    return number


def _from_percent(value: Any) -> Any:
    if isinstance(value, str) and value.rstrip().endswith("%"):
        try:
            return float(f"{value.strip()[:-1].rstrip()}e-2")
        except ValueError:
            return value
    return value


_SANE = BeforeValidator(refuse_truth), AfterValidator(_not_huge)
Number = Annotated[float, *_SANE]
Amount = Annotated[float, Field(ge=0), *_SANE]
Positive = Annotated[float, Field(gt=0), *_SANE, AfterValidator(_not_tiny)]
Count = Annotated[int, Field(ge=0, le=10**9), BeforeValidator(refuse_truth)]
Share = Annotated[float, Field(ge=0, le=1), *_SANE, BeforeValidator(_from_percent)]


def about(description: str = "", default: Any = ..., *, since: int = 1) -> Any:
    """A field whose description is the template's help. `since` is the first file format that has it."""
    return Field(default, description=description, json_schema_extra={"since": since} if since > 1 else None)


def later_fields(model: type[BaseModel], file_format: int) -> list[str]:
    """The fields that this file format does not have yet."""
    extras: dict[str, Any] = {name: field.json_schema_extra or {} for name, field in model.model_fields.items()}
    return [name for name, extra in extras.items() if extra.get("since", 1) > file_format]


class InputModel(BaseModel):
    """It cannot change, and takes no unknown key and no NaN."""

    model_config = ConfigDict(frozen=True, extra="forbid", **_CONFIG)

    def _conflicts(self) -> Iterator[Conflict]:
        """What is wrong between fields. So that all faults are told at once, it is also asked of a draft."""
        yield from ()

    @classmethod
    def _normalised(cls, data: Any) -> Any:
        """The data, with any other way of stating a field turned into the usual one."""
        return data

    @model_validator(mode="wrap")
    @classmethod
    def _without_conflicts(cls, data: Any, handler: ModelWrapValidatorHandler[Self]) -> Self:
        data = cls._normalised(data)
        if isinstance(data, cls) or cls._conflicts is InputModel._conflicts:
            return handler(data)
        errors: list[InitErrorDetails] = []
        try:
            stated = handler(data)
        except ValidationError as error:
            if not isinstance(data, Mapping):
                raise
            stated = draft_of(cls, data)
            errors = [_details(e["type"], e["loc"], e["msg"], e["input"], e.get("ctx")) for e in error.errors()]
        taken = {error["loc"] for error in errors}
        for place, reason in islice(stated._conflicts(), _MOST_CONFLICTS):
            if place not in taken:
                errors.append(_details("conflict", place, reason, None, None))
        if errors:
            raise ValidationError.from_exception_data(cls.__name__, errors)
        return stated


Model = TypeVar("Model", bound=InputModel)


def draft_of(model: type[Model], data: Any) -> Model:
    """As much of invalid data as is valid, with `UNKNOWN` for the rest."""
    if isinstance(data, model):
        return data
    with suppress(ValueError):
        data = model._normalised(data)
    fields: dict[str, Any] = {}
    for name, field in model.model_fields.items():
        if isinstance(data, Mapping) and name not in data and not field.is_required():
            continue
        value = data.get(name) if isinstance(data, Mapping) else None
        if _is_input_model(field.annotation):
            fields[name] = draft_of(field.annotation, value)
        elif (parts := get_args(field.annotation))[1:] == (...,) and _is_input_model(row := parts[0]):
            fields[name] = tuple(draft_of(row, item) for item in (value if isinstance(value, list | tuple) else ()))
        else:
            fields[name] = valid_or_unknown(model, name, value)
    return cast(Model, model.model_construct(**fields))


def _is_input_model(kind: Any) -> TypeGuard[type[InputModel]]:
    return isinstance(kind, type) and issubclass(kind, InputModel)


def valid_or_unknown(model: type[InputModel], name: str, value: Any) -> Any:
    try:
        return _adapter(model, name).validate_python(value)
    except ValidationError:
        return UNKNOWN


@cache
def _adapter(model: type[InputModel], name: str) -> TypeAdapter[Any]:
    return TypeAdapter(model.model_fields[name].rebuild_annotation(), config=_CONFIG)


def _details(kind: Any, place: tuple[str | int, ...], message: Any, value: Any, context: Any) -> InitErrorDetails:
    return InitErrorDetails(type=PydanticCustomError(kind, message, context), loc=place, input=value)
