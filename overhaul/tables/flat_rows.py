"""The rows of a long and regular CSV file, kept by column. That is far quicker and smaller than a tuple a row."""

from collections.abc import Sequence
from typing import Any

import numpy as np

_LEAST_CHARACTERS = 1_000_000
_CHUNK = 200_000  # Characters. The cells of so many stay in the processor's cache.


class FlatRows(Sequence[Any]):
    def __init__(self, columns: list[np.ndarray]) -> None:
        """Each column is an array of texts, which the garbage collector does not look through as it would a list."""
        self.columns = columns

    @classmethod
    def of(cls, text: str, delimiter: str) -> "FlatRows | None":
        """None unless the text is long, has no quotation marks, and has equally many cells in every row."""
        if len(text) < _LEAST_CHARACTERS or '"' in text:
            return None
        text = text.rstrip("\n") + "\n"
        width, height = text.count(delimiter, 0, text.find("\n")) + 1, text.count("\n")
        if width * height > len(text):
            return None
        columns, known, start, row = [np.empty(height, object) for _ in range(width)], dict[str, str](), 0, 0
        while start < len(text):
            chunk = text[start : text.find("\n", start + _CHUNK) + 1 or len(text)]
            cells, count = chunk.replace("\n", f"{delimiter}\n{delimiter}").split(delimiter), chunk.count("\n")
            if len(cells) != count * (width + 1) + 1 or cells[width :: width + 1].count("\n") != count:
                return None
            for position, column in enumerate(columns):
                own = cells[position : -1 : width + 1]
                repeats = len(set(own[:200])) < 180  # Then one copy of each text serves.
                column[row : row + count] = list(map(known.setdefault, own, own)) if repeats else own
            start, row = start + len(chunk), row + count
        return cls(columns)

    def __len__(self) -> int:
        return len(self.columns[0])

    def __getitem__(self, index: Any) -> Any:
        if isinstance(index, slice):
            return [self[row] for row in range(len(self))[index]]
        return [column[index] for column in self.columns]

    def column(self, position: int, rows: Sequence[int]) -> list[str]:
        return self.columns[position][slice(rows.start, rows.stop) if isinstance(rows, range) else list(rows)].tolist()
