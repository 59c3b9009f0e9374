"""Text in a problem. It is kept in a form that every file format can hold and give back."""

import re
from typing import Annotated, Any, Literal

from pydantic import AfterValidator, Field, ValidatorFunctionWrapHandler, WrapValidator

from overhaul.tables.text import quoted, tidy_text
from overhaul.translation import tr

ALL = "*"


def _text(text: str) -> str:
    text = tidy_text(text)
    if re.search("[\x00-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ufffe\uffff]", text):
        raise ValueError(
            tr("{text} holds a control character. If it is garbled, name the file's --encoding.", text=quoted(text))
        )
    return text


def _name(text: str) -> str:
    if not (name := _text(text)):
        raise ValueError(tr("a name must not be empty."))
    if "|" in name:
        raise ValueError(tr("{name} holds a |, which no name may: it divides the items of a list.", name=quoted(name)))
    if name == ALL:
        raise ValueError(tr("'*' cannot be a name: alone, it stands for all the elements."))
    return name


def _members(value: Any, handler: ValidatorFunctionWrapHandler) -> Any:
    """Take a list joined by | as well, and keep from the user the two errors that a union gives."""
    if isinstance(value, str):
        value = [item for item in map(str.strip, value.split("|")) if item]
    if not isinstance(value, list | tuple) or not value:
        raise ValueError(
            tr("{value} must be a list of at least one element's name, or '*' for all.", value=quoted(value))
        )
    if list(value) == [ALL]:
        return ALL
    for item in value:
        if isinstance(item, bool) or not isinstance(item, str | int | float):
            raise ValueError(tr("{item} is not a name.", item=quoted(item)))
    return handler([_name(str(item)) for item in value])


Text = Annotated[str, Field(max_length=5000), AfterValidator(_text)]
Name = Annotated[str, Field(max_length=250), AfterValidator(_name)]
ELEMENT_NAMES = "element names"  # Marks a field that must name elements of the problem.
ElementName = Annotated[Name, ELEMENT_NAMES]
REPAIR_NAMES = "repair names"  # Likewise for repairs: an element's own, or a row of `repairs`.
RepairName = Annotated[Name, REPAIR_NAMES]
Members = Annotated[Literal["*"] | tuple[str, ...], WrapValidator(_members), REPAIR_NAMES]
ElementNames = Annotated[Literal["*"] | tuple[str, ...], WrapValidator(_members), ELEMENT_NAMES]
