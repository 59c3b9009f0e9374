"""The genome of a free schedule: a sequence of (interval, scope bitmask), of any length."""

from collections.abc import Collection, Iterable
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

    def stops(self) -> list[Stop]:
        points = accumulate(interval for interval, _ in self.genes)
        return [(point, scope) for point, (_, scope) in zip(points, self.genes, strict=True)]


def from_repairs(repairs: Bools) -> list[Sequence]:
    """From [repair, schedule, point]. Many are taken at once, since numpy's cost for each call would be most of it."""
    owners, inner = np.nonzero(repairs[:, :, 1:-1].any(axis=0))
    points, is_first = inner + 1, np.diff(owners, prepend=-1) > 0
    packed = np.packbits(repairs[:, owners, points].T, axis=1, bitorder="little")
    width, data = packed.shape[1], packed.tobytes()
    scopes = [int.from_bytes(data[start : start + width], "little") for start in range(0, len(data), width)]
    genes = tuple(zip(np.where(is_first, points, np.diff(points, prepend=0)).tolist(), scopes, strict=True))
    ends = np.searchsorted(owners, np.arange(repairs.shape[1] + 1)).tolist()
    return [Sequence(genes[start:end]) for start, end in pairwise(ends)]


def to_repairs(genomes: Collection[Sequence], count: int, steps: int) -> Bools:
    """[repair, schedule, point]"""
    width = -(-count // 8)
    data = b"".join([scope.to_bytes(width, "little") for genome in genomes for _, scope in genome.genes])
    packed = np.frombuffer(data, dtype=np.uint8).reshape(-1, width)
    owners = np.repeat(np.arange(len(genomes)), [len(genome.genes) for genome in genomes])
    points = [point for genome in genomes for point in accumulate([interval for interval, _ in genome.genes])]
    repairs = np.zeros((len(genomes), count, steps + 1), dtype=bool)
    repairs[owners, :, points] = np.unpackbits(packed, axis=1, count=count, bitorder="little")
    return repairs.swapaxes(0, 1)
