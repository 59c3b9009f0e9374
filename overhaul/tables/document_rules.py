"""What JSON and YAML are both held to."""

from collections import Counter
from typing import Any

from overhaul.errors import InputError
from overhaul.tables.text import quoted
from overhaul.translation import tr, translatable

TOO_DEEP = translatable("it is nested more than {most} levels deep.")


def without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    mapping = dict(pairs)
    if len(mapping) < len(pairs):
        key = Counter(key for key, _ in pairs).most_common(1)[0][0]
        first, second, *_ = (quoted(value) for other, value in pairs if other == key)
        raise InputError(
            tr(
                "the key {key} is given twice in one place: as {first} and as {second}.",
                key=quoted(key),
                first=first,
                second=second,
            )
        )
    return mapping
