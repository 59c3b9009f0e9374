"""The genome of a free schedule: a sequence of (interval, scope bitmask), of any length."""

from collections.abc import Iterable
from dataclasses import dataclass
from itertools import accumulate, pairwise

import numpy as np

from overhaul.arrays import Bools

Stop = tuple[int, int]  # A visit's grid point, and its scope: bit 0 is the first repair.


@dataclass(frozen=True, slots=True)
class Sequence:
    """Each gene is the steps since the previous visit, at least 1, and a scope that is never empty."""

    genes: tuple[tuple[int, int], ...]

    @classmethod
    def from_stops(cls, stops: Iterable[Stop], steps: int) -> "Sequence":
        """Any visits make a valid genome: those at one point are joined, and the empty and outlying are dropped."""
        scopes: dict[int, int] = {}
        for point, scope in stops:
            if scope and 0 < point < steps:
                scopes[int(point)] = scopes.get(point, 0) | scope
        return cls(tuple((point - last, scopes[point]) for last, point in pairwise([0, *sorted(scopes)])))

    @classmethod
    def from_repairs(cls, repairs: Bools) -> "Sequence":
        points = np.flatnonzero(repairs[:, 1:-1].any(axis=0)) + 1
        packed = np.packbits(repairs.T[points], axis=1, bitorder="little")
        width, data = packed.shape[1], packed.tobytes()
        scopes = (int.from_bytes(data[start : start + width], "little") for start in range(0, len(data), width))
        return cls(tuple(zip((last - first for first, last in pairwise([0, *points.tolist()])), scopes, strict=True)))

    def stops(self) -> list[Stop]:
        points = accumulate(interval for interval, _ in self.genes)
        return [(point, scope) for point, (_, scope) in zip(points, self.genes, strict=True)]

    def to_repairs(self, count: int, steps: int) -> Bools:
        width = -(-count // 8)
        data = b"".join(scope.to_bytes(width, "little") for _, scope in self.genes)
        packed = np.frombuffer(data, dtype=np.uint8).reshape(-1, width)
        repairs = np.zeros((count, steps + 1), dtype=bool)
        points = list(accumulate(interval for interval, _ in self.genes))
        repairs[:, points] = np.unpackbits(packed, axis=1, count=count, bitorder="little").T
        return repairs
