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
        width, known, start = text.count(delimiter, 0, text.find("\n")) + 1, dict[str, str](), 0
        pieces: list[list[np.ndarray]] = [[] for _ in range(width)]
        while start < len(text):
            end = text.find("\n", start + _CHUNK) + 1 or len(text)
            chunk = text[start:end].rstrip("\n") + "\n" if end == len(text) else text[start:end]
            marked = chunk.replace("\n", f"{delimiter}\n{delimiter}")
            cells, count = marked.split(delimiter), (len(marked) - len(chunk)) // 2
            if len(cells) != count * (width + 1) + 1 or cells[width :: width + 1].count("\n") != count:
                return None
            for position, column in enumerate(pieces):
                own = cells[position : -1 : width + 1]
                repeats = len(set(own[:200])) < 100  # Then one copy of each text serves.
                column.append(np.fromiter(map(known.setdefault, own, own) if repeats else own, object, count))
            start = end
        return cls([np.concatenate(column) for column in pieces])

    def __len__(self) -> int:
        return len(self.columns[0])

    def __getitem__(self, index: Any) -> Any:
        if isinstance(index, slice):
            return [self[row] for row in range(len(self))[index]]
        return [column[index] for column in self.columns]

    def column(self, position: int, rows: Sequence[int]) -> list[str]:
        return self.columns[position][slice(rows.start, rows.stop) if isinstance(rows, range) else list(rows)].tolist()
