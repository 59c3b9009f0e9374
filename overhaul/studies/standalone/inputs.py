"""What the input models of all studies are built from."""

from collections import Counter
from collections.abc import Iterable, Mapping
from numbers import Real
from typing import Annotated, Any, Literal

from pydantic import AfterValidator, BeforeValidator, Field

from overhaul.errors import InputError
from overhaul.input_model import SMALLEST, Amount, InputModel, refuse_truth
from overhaul.problems.schema.names import Text
from overhaul.tables.numbers import readable, with_unit
from overhaul.tables.text import quoted

MOST_ROWS = 10_000
RAW = "raw"  # Annotates a field that reads its own cell, so that the table reader leaves the cell as it is.

Whole = Annotated[int, BeforeValidator(refuse_truth)]
Label = Annotated[Text, Field(min_length=1)]


def up_to(most: int = MOST_ROWS, *, optional: bool = False) -> BeforeValidator:
    """Annotates a list. Each has a limit, so that the work that an input can ask for has one too."""

    def checked(value: Any) -> Any:
        items = _as_list(value)
        if isinstance(items, list) and len(items) > most:
            raise ValueError(f"it has {len(items):,} entries, and the limit is {most:,}.")
        if items == [] and not optional:
            raise ValueError("it is empty.")
        return items

    return BeforeValidator(checked)


def _as_list(value: Any) -> Any:
    """Take a DataFrame for its rows, and a lone number or name for a list of one."""
    if hasattr(value, "columns"):
        frame = value.reset_index() if value.index.name else value
        return frame.rename(columns=str).astype(object).where(frame.notna().to_numpy(), None).to_dict("records")
    if isinstance(value, str | Real):
        return [value]
    return list(value) if isinstance(value, Iterable) and not isinstance(value, Mapping) else value


def _some_usage(usages: tuple[float, ...]) -> tuple[float, ...]:
    if max(usages) < SMALLEST:
        raise ValueError("at least one must be above 0.")
    return usages


Usages = Annotated[tuple[Amount, ...], up_to(1000), AfterValidator(_some_usage)]


class StudyInput(InputModel):
    format: Literal[1] = 1
    note: Text = ""  # Shown with the answer: where the figures come from, and which are illustrative.
    unit: Text = ""
    currency: Text = ""

    def usage(self, amount: float) -> str:
        return with_unit(readable(amount), self.unit)

    def money(self, amount: float) -> str:
        return with_unit(readable(amount), self.currency)

    def cost_rate(self, amount: float) -> str:
        return f"{self.money(amount)} per {self.unit or 'unit of usage'}"


def or_pairs(key: str, value: str) -> BeforeValidator:
    """Lets a table of two columns be written as a mapping."""

    def as_rows(table: Any) -> Any:
        return [{key: first, value: second} for first, second in table.items()] if isinstance(table, Mapping) else table

    return BeforeValidator(as_rows)


def check_distinct(names: Iterable[str], what: str) -> None:
    if repeated := [name for name, count in Counter(names).items() if count > 1]:
        raise InputError(*(f"the {what} {quoted(name)} is given more than once." for name in repeated))
