"""The columns that a table may have, and how a heading is recognised as one of them."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from difflib import get_close_matches
from typing import Annotated, Any, Literal, get_args, get_origin

from pydantic import BaseModel

from overhaul.tables.text import folded
from overhaul.translation import tr, translations_in

Kind = Literal["text", "number", "share", "flag", "date", "list", "numbers", "moment", "duration", "raw", "ignored"]

NUMERIC = ("number", "share", "numbers", "moment", "duration")
DURATION = "duration"  # Marks a number for which a text such as "3 months" may stand.

# Headings of columns and sheets that are there for people, and are passed over without a word.
REMARKS = frozenset(
    folded(word)
    for words in (
        "note, notes, comment, comments, remark, remarks, description, help, about, readme, instructions, №, #, no",
        "примітка, примітки, коментар, коментарі, опис, довідка, пояснення, № з/п, № п/п",
    )
    for word in words.split(", ")
) | {folded(word) for name in ("help", "notes") for word in translations_in("sheet", name)}
_UNIT = r"(?:(?:thousand|тис\.?) ?)?(?:uah|usd|eur|грн|km|км|h|hrs|hours|год|days|miles|pcs|шт|%)\.?"
_UNIT_START = re.compile(rf"[,(\[/]| in |[ _](?={_UNIT}$)|%$", re.IGNORECASE)


@dataclass(frozen=True)
class Column:
    """`share` is a number that may be a percentage; `list` and `numbers` are joined by `|`; `raw` is left as it is.

    A `moment` is a date or a number. A `duration` is a number, or a text such as "3 months" that is left as it is.
    `choices` gives the other words for each value. A word that is none of them is a fault.
    `unread` is the warning, with its {name}, for a column that is known only in order to say why it is passed over.
    """

    name: str
    kind: Kind = "text"
    synonyms: Sequence[str] = ()
    required: bool = False
    choices: Mapping[str, Iterable[str]] = field(default_factory=dict)
    unread: str = ""
    may_be_hours: bool = False  # Then 2:30 is 2.5, as it is wherever the name or the unit says hours.


class Headings:
    """Finds the column that a heading stands for: as it is written, else folded, else without its unit."""

    def __init__(self, columns: Sequence[Column]) -> None:
        columns = [column for column in columns if not column.unread]
        spellings = [(column.name, column) for column in columns]
        spellings += [(synonym, column) for column in columns for synonym in column.synonyms]
        self._exact = dict(reversed(spellings))
        self._spellings = {folded(spelling): spelling for spelling, _ in reversed(spellings)}
        self._folded = {key: self._exact[spelling] for key, spelling in self._spellings.items()}

    def find(self, heading: str) -> tuple[Column | None, str]:
        """The column, if any, and the unit that the heading gives."""
        if heading in self._exact:
            return self._exact[heading], ""
        if len(heading) > 300:
            return None, ""
        if "%" not in heading and folded(heading) in self._folded:
            return self._folded[folded(heading)], ""
        for start in reversed([match.start() for match in _UNIT_START.finditer(heading)]):
            if column := self._folded.get(folded(heading[:start])):
                return column, heading[start:].removeprefix(" in ").strip(",()[]/_ ")
        return None, ""

    def nearest(self, heading: str, cutoff: float) -> Column | None:
        return self._exact.get(self._nearest_spelling(heading, cutoff))

    def hint(self, heading: str, cutoff: float) -> str:
        """A suggestion. It shows the synonym that prompted it, so that a chance likeness can be seen for one."""
        if not (spelling := self._nearest_spelling(heading, cutoff)):
            return ""
        name = self._exact[spelling].name
        spelling = "" if spelling == name else f" ({spelling})"
        return tr(" Did you mean {name!r}{spelling}?", name=name, spelling=spelling)

    def _nearest_spelling(self, heading: str, cutoff: float) -> str:
        stem = folded(_UNIT_START.split(heading[:300])[0])
        return next((self._spellings[key] for key in get_close_matches(stem, self._spellings, 1, cutoff)), "")


def is_unit(text: str) -> bool:
    return bool(re.fullmatch(rf"{_UNIT}|[-–—$€₴]|[(\[](?![-\d.,]+.$)[^()\[\]]{{1,20}}[)\]]", text, re.IGNORECASE))


def columns_of(model: type[BaseModel], synonyms: Mapping[str, Sequence[str]] | None = None) -> list[Column]:
    """A column for each field of the model that fits in a cell. `synonyms` also serves the words of `Literal`s."""
    synonyms, columns = synonyms or {}, []
    for name, about in model.model_fields.items():
        parts = list(type_parts(Annotated[about.annotation, None, *about.metadata]))
        if kind := _kind(parts):
            words = [word for part in parts if get_origin(part) is Literal for word in get_args(part)]
            choices = {word: synonyms.get(word, ()) for word in words} if kind == "text" and str not in parts else {}
            columns.append(Column(name, kind, synonyms.get(name, ()), about.is_required(), choices))
    return columns


def marked_fields(model: type[BaseModel], mark: object) -> list[str]:
    """The fields whose type carries the mark."""
    parts = {name: [*field.metadata, *type_parts(field.annotation)] for name, field in model.model_fields.items()}
    return [name for name in parts if any(part is mark for part in parts[name])]


def type_parts(annotation: Any) -> Iterator[Any]:
    """A type and everything inside it: the members of unions, the items of containers, the bounds of numbers."""
    yield annotation
    if get_origin(annotation) is not Literal:
        for inner in (*get_args(annotation), *getattr(annotation, "metadata", ())):
            yield from type_parts(inner)


def is_model(part: Any) -> bool:
    return isinstance(part, type) and issubclass(part, BaseModel)


def _kind(parts: list[Any]) -> Kind | None:
    containers, numeric = set(map(get_origin, parts)), float in parts or int in parts
    if dict in containers or (any(map(is_model, parts)) and not numeric):
        return None
    if containers & {tuple, list}:
        return "numbers" if numeric else "list"
    if date in parts:
        return "moment" if numeric else "date"
    if any(part is DURATION for part in parts):
        return "duration"
    if numeric and str not in parts:
        return "share" if any(getattr(part, "le", getattr(part, "lt", None)) == 1 for part in parts) else "number"
    return "flag" if bool in parts else "text"
