"""The errors and warnings that Overhaul raises on purpose."""

from collections.abc import Iterable
from dataclasses import dataclass
from difflib import get_close_matches

from overhaul.translation import tr


@dataclass(frozen=True)
class Fault:
    """One thing wrong with the input, and as much as is known of where it is."""

    message: str
    file: str | None = None
    table: str | None = None
    row: int | None = None
    cell: str | None = None
    field: str | None = None

    def __str__(self) -> str:
        places = (
            self.file,
            self.table,
            None if self.row is None else tr("row {row}", row=self.row),
            self.cell and tr("cell {cell}", cell=self.cell),
            self.field,
        )
        where = ", ".join(place for place in places if place)
        return f"{where}: {self.message}" if where else self.message


class OverhaulError(Exception):
    """The base of every error that Overhaul raises on purpose."""


class InputError(OverhaulError, ValueError):
    """Input that cannot be used. `faults` lists everything that is wrong with it."""

    def __init__(self, *faults: Fault | str) -> None:
        self.faults = tuple(Fault(fault) if isinstance(fault, str) else fault for fault in faults)
        super().__init__(*self.faults)

    def __str__(self) -> str:
        return "\n".join(map(str, self.faults))


class InfeasibleError(OverhaulError):
    """No schedule keeps `limits`. Unless that is `proven`, one may exist that the search did not find."""

    def __init__(self, message: str, limits: tuple[str, ...] = (), proven: bool = False) -> None:
        super().__init__(message)
        self.limits = limits
        self.proven = proven


class InputWarning(UserWarning):
    """Input that can be used, but probably does not say what was meant."""


def suggestion(name: str, known: Iterable[str]) -> str:
    """A sentence to append to a message, offering the known name nearest to a misspelt one; or nothing."""
    by_folded = {candidate.casefold(): candidate for candidate in known}
    nearest = get_close_matches(name.casefold()[:200], by_folded, n=1)
    return tr(" Did you mean {name!r}?", name=by_folded[nearest[0]]) if nearest else ""
