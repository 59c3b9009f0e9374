"""Columns of names, and the warning about names that nearly match."""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from difflib import get_close_matches
from typing import NamedTuple

import numpy as np

from overhaul.arrays import Ints
from overhaul.tables.text import name_key

BLANK = -1
_LOOSE_MARKS = re.compile(r"(?<!\d)[ .,;:_'\"№#/-]|[ .,;:_'\"№#/-](?!\d)")  # Between digits they count: 1.12, 11.2.
_LOOK_ALIKE = str.maketrans("авекмнорстухіo", "abekmh0pctyxi0")
_MOST_RARE, _MOST_COMPARED = 20, 3000


class Labels(NamedTuple):
    """`codes` has a position in `names`, or BLANK, for each row."""

    codes: Ints
    names: list[str]

    @classmethod
    def of(cls, cells: Sequence[str | None]) -> "Labels":
        """Names that differ only in how they were typed are one name."""
        names, code_of, by_key = list[str](), dict[str | None, int]({None: BLANK, "": BLANK}), dict[str, int]()
        for cell in filter(None, dict.fromkeys(cells)):
            code_of[cell] = by_key.setdefault(name_key(cell), len(names))
            if code_of[cell] == len(names):
                names.append(cell)
        return cls(np.fromiter(map(code_of.__getitem__, cells), np.int64, len(cells)), names)

    @classmethod
    def blank(cls, size: int) -> "Labels":
        return cls(np.full(size, BLANK), [])

    def take(self, rows: np.ndarray) -> "Labels":
        return Labels(self.codes[rows], self.names)

    def in_use(self) -> "Labels":
        """Without the names that no row has."""
        used = self.counts() > 0
        new_codes = np.append(np.cumsum(used) - 1, BLANK)
        return Labels(new_codes[self.codes], [name for name, is_used in zip(self.names, used, strict=True) if is_used])

    def counts(self) -> Ints:
        return np.bincount(self.codes[self.codes != BLANK], minlength=len(self.names))

    def near_twins(self) -> Iterator[tuple[int, int]]:
        """Pairs of codes, the likely slip second. Numbered names are all alike, so a typing slip must also be rare."""
        first: dict[str, int] = {}
        for code, name in enumerate(self.names):
            if (twin := first.setdefault(_loose_key(name), code)) != code:
                yield twin, code
        counts = self.counts()
        if not 1 < len(first) <= _MOST_COMPARED:
            return
        is_rare = counts <= np.median(counts[self.codes[self.codes != BLANK]]) / 6
        common = {key: code for key, code in first.items() if not is_rare[code]}
        for key, code in [(key, code) for key, code in first.items() if is_rare[code]][:_MOST_RARE]:
            longer = [other for other in common if len(key) > 2 and other.endswith(key)]
            for near in (longer or get_close_matches(key, common, 1, 0.8))[:1]:
                is_next_in_series = len(near) == len(key) and near[:-2] == key[:-2] and key[-1:].isdigit()
                if not is_next_in_series:
                    yield common[near], code


def _loose_key(name: str) -> str:
    key = re.sub(r"(?<![\d.,])0+(?=\d)", "", name_key(unicodedata.normalize("NFKC", name)))
    return re.sub(r"[ _/-]", "", _LOOSE_MARKS.sub("", key)).translate(_LOOK_ALIKE)
