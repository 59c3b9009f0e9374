"""The flags that say how to read a log, which `fit` and `import` share."""

from typing import Annotated

from typer import Option

from overhaul.errors import Fault, InputError
from overhaul.translation import tr

Columns = Annotated[
    list[str] | None,
    Option("--column", metavar="ROLE=HEADING", help="Which column is what, as in asset=Equipment. May be repeated."),
]
Events = Annotated[
    list[str] | None,
    Option(
        "--event",
        metavar="WORD=MEANING",
        help="What a word means: failure, repair, running or ignore. * is any unknown word. May be repeated.",
    ),
]
Since = Annotated[str | None, Option(metavar="DATE", help="When observation began: a date, `new` or `first-row`.")]
Until = Annotated[str | None, Option(metavar="DATE", help="When observation ended. Default: at each asset's last row.")]
Ages = Annotated[str | None, Option(metavar="FROM", help="What usage counts: `since-new` or `between-failures`.")]
OnFailure = Annotated[
    str | None, Option(metavar="WHAT", help="`minimal` if a failed part is patched (default), `renewal` if replaced.")
]
MeterChanges = Annotated[
    list[str] | None,
    Option(
        "--meter-change",
        metavar="ASSET=USAGE",
        help="A changed meter, and the usage that its later readings lack. Also ASSET@DATE=USAGE. May be repeated.",
    ),
]


def columns_in(pairs: list[str] | None) -> dict[str, list[str]]:
    columns: dict[str, list[str]] = {}
    for pair in pairs or ():
        role, equals, heading = pair.partition("=")
        if not equals:
            raise InputError(
                Fault(tr("{pair!r} must be ROLE=HEADING, as in asset=Equipment.", pair=pair), field="--column")
            )
        columns.setdefault(role.strip(), []).append(heading)
    return columns


def events_in(pairs: list[str] | None) -> dict[str, str]:
    events: dict[str, str] = {}
    for pair in pairs or ():
        word, equals, meaning = pair.rpartition("=")
        if not equals or events.setdefault(word, meaning) != meaning:
            raise InputError(
                Fault(tr("{pair!r}: give each word once, as in PM01=failure.", pair=pair), field="--event")
            )
    return events
