"""Checking data against a pydantic model, with each error told in plain words and placed in the user's file."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any, TypeVar

from pydantic import BaseModel, ValidationError
from pydantic_core import ErrorDetails

from overhaul.errors import Fault, suggestion
from overhaul.tables.columns import is_model, type_parts
from overhaul.tables.limits import MAX_FAULTS
from overhaul.tables.text import quoted
from overhaul.tables.typed import TypedTable, raise_faults
from overhaul.translation import tr, translatable

Model = TypeVar("Model", bound=BaseModel)
Location = tuple[str | int, ...]

_MESSAGES = {
    "missing": translatable("this is required, but is missing."),
    "greater_than": translatable("{value} must be above {gt:g}."),
    "greater_than_equal": translatable("{value} must be at least {ge:g}."),
    "less_than": translatable("{value} must be below {lt:g}."),
    "less_than_equal": translatable("{value} must be at most {le:g}."),
    "finite_number": translatable("{value} is not a finite number."),
    "float_parsing": translatable("{value} is not a number."),
    "float_type": translatable("{value} is not a number."),
    "int_parsing": translatable("{value} is not a whole number."),
    "int_from_float": translatable("{value} is not a whole number."),
    "int_type": translatable("{value} is not a whole number."),
    "bool_parsing": translatable("{value} is neither true nor false."),
    "bool_type": translatable("{value} is neither true nor false."),
    "string_type": translatable("{value} is not text. If it is meant as text, put it in quotation marks."),
    "string_too_short": translatable("it must not be empty."),
    "string_too_long": translatable("{value} is longer than {max_length:,} characters."),
    "too_short": translatable("it must have at least {min_length:,}, and has {actual_length}."),
    "too_long": translatable("it may have at most {max_length:,} items."),
    "tuple_type": translatable("{value} must be a list."),
    "list_type": translatable("{value} must be a list."),
    "dict_type": translatable("{value} must be keys with their values."),
    "model_type": translatable("{value} must be keys with their values."),
}


def validate(
    model: type[Model],
    data: Any,
    *,
    file: str | None = None,
    tables: Mapping[str, TypedTable] | None = None,
    faults: Iterable[Fault] = (),
) -> Model:
    """The model of `data`, or an InputError with its faults, those of `tables`, and `faults`.

    `tables` says which table each key of `data` was read from. That under "" holds the keys that are single values.
    """
    tables = tables or {}
    found = [*faults, *(fault for table in tables.values() for fault in table.faults)]
    try:
        valid = model.model_validate(data)
    except ValidationError as error:
        # A cell that could not be read is left out of the data, and need not be reported as missing too.
        places = {replace(fault, message="") for fault in found if fault.field}
        more = faults_of(error, model, file=file, tables=tables)
        found += [fault for fault in more if replace(fault, message="") not in places]
    raise_faults(found)
    return valid


def faults_of(
    error: ValidationError,
    model: type[BaseModel],
    *,
    file: str | None = None,
    tables: Mapping[str, TypedTable] | None = None,
) -> list[Fault]:
    faults: list[Fault] = []
    for details in error.errors(include_url=False)[: 5 * MAX_FAULTS]:
        location, owner = _follow(model, details["loc"])
        faults += _placed(_message(details, owner), location, file, tables or {})
    return faults


def _follow(model: type[BaseModel], location: Location) -> tuple[Location, type[BaseModel]]:
    """The location without pydantic's labels for the members of a union, and the model that its last key is in."""
    kept: list[str | int] = []
    owner, inner = model, [model]
    for step in location:
        if isinstance(step, str):
            if named := [candidate for candidate in inner if candidate.__name__ == step]:
                inner = named
                continue
            if kept and (step.endswith("]") or step in ("float", "int", "str", "constrained-float", "constrained-str")):
                continue
            owner = inner[0] if inner else owner
            about = owner.model_fields.get(step) if inner else None
            inner = [part for part in type_parts(about.annotation) if is_model(part)] if about else []
        kept.append(step)
    return tuple(kept), owner


def _message(details: ErrorDetails, owner: type[BaseModel]) -> str:
    kind, context, value = details["type"], details.get("ctx", {}), details["input"]
    if kind == "extra_forbidden":
        key = str(details["loc"][-1])
        known = [about.alias or name for name, about in owner.model_fields.items()]
        return tr("the key {key} is not known here.{hint}", key=quoted(key), hint=suggestion(key, known))
    if kind == "literal_error":
        words = context["expected"].replace(" or ", ", ").replace("'", "").split(", ")
        return tr(
            "{value} is not one of: {choices}.{hint}",
            value=quoted(value),
            choices=", ".join(words),
            hint=suggestion(str(value), words),
        )
    if kind in ("value_error", "assertion_error", "conflict"):
        return str(context.get("error", details["msg"]))
    if value is None and kind.endswith("_type"):
        return tr("a value is needed here.")
    if kind in _MESSAGES:
        return tr(_MESSAGES[kind], value=quoted(value), **context)
    return tr("{value} cannot be used. {msg}.", value=quoted(value), msg=details["msg"])


def _placed(message: str, location: Location, file: str | None, tables: Mapping[str, TypedTable]) -> Sequence[Fault]:
    head, *keys = [_shown(step) for step in location if isinstance(step, str) and step != "[key]"] or [""]
    index = location[1] if len(location) > 1 and isinstance(location[1], int) else None
    if head in tables:
        return _in_table(tables[head], message, index, keys)
    if "" in tables and index is None and head in tables[""]:
        return _in_table(tables[""], message, None, [head])
    if index is None and not keys:
        return [Fault(message, file, field=head or None)]
    return [Fault(message, file, head, None if index is None else index + 1, None, ".".join(keys) or None)]


def _shown(key: str) -> str:
    return key if key.isprintable() and len(key) < 300 else quoted(key)


def _in_table(table: TypedTable, message: str, index: int | None, keys: list[str]) -> Sequence[Fault]:
    if table.absent.intersection(keys):
        return []  # Said once already, of the whole column.
    if index is None and keys and len(table):
        index = 0
    name = next((name for name in (".".join(keys), *reversed(keys)) if name in table), keys[0] if keys else None)
    return [table.fault(message, index, name)]
