"""What a user can say about a file that the file itself leaves open."""

from dataclasses import dataclass

from overhaul.errors import Fault, InputError, suggestion
from overhaul.translation import tr

_CHOICES = {"decimal": ("point", "comma"), "dates": ("day-first", "month-first")}


@dataclass(frozen=True)
class ReadOptions:
    encoding: str | None = None
    decimal: str | None = None
    dates: str | None = None

    def __post_init__(self) -> None:
        faults = [
            Fault(
                tr(
                    "{value!r} must be {choices}.{hint}",
                    value=value,
                    choices=tr(" or ").join(choices),
                    hint=suggestion(str(value), choices),
                ),
                field=option,
            )
            for option, choices in _CHOICES.items()
            if (value := getattr(self, option)) not in (None, *choices)
        ]
        if self.encoding is not None and not _is_text_encoding(self.encoding):
            faults.append(
                Fault(
                    tr("{encoding!r} is not an encoding, as utf-8 and cp1251 are.", encoding=self.encoding),
                    field="encoding",
                )
            )
        if faults:
            raise InputError(*faults)


def _is_text_encoding(name: str) -> bool:
    try:
        b"test".decode(name, "ignore")
    except (LookupError, ValueError):
        return False
    return True


NO_OPTIONS = ReadOptions()
