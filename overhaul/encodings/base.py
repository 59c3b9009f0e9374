"""What the search needs from a way of writing plans down."""

from collections.abc import Collection, Hashable
from typing import Protocol, TypeVar

import numpy as np
from numpy.random import Generator

from overhaul.problems.schema import Level

Genome = TypeVar("Genome", bound=Hashable)


class Variation(Protocol[Genome]):
    """What NSGA-II and a checkpoint do with genomes."""

    def sample(self, count: int, random: Generator) -> list[Genome]: ...

    def cross(self, mother: Genome, father: Genome, random: Generator) -> tuple[Genome, Genome]: ...

    def mutate(self, genome: Genome, random: Generator) -> Genome: ...

    def to_text(self, genome: Genome) -> str: ...

    def from_text(self, text: str) -> Genome:
        """Raises ValueError unless the text is a valid genome."""


class Encoding(Variation[Genome], Protocol[Genome]):
    """One machine's genomes decode to the kernels' array: [genome, element, point] or, if cyclic, [genome, repair]."""

    max_levels: int  # 0 unless the plans are cyclic.

    def decode(self, genomes: Collection[Genome]) -> np.ndarray: ...

    def encode(self, arrays: np.ndarray) -> list[Genome]: ...

    def levels(self, genome: Genome) -> tuple[Level, ...]: ...
