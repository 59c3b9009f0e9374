"""What the search needs from a way of writing plans down."""

from collections.abc import Hashable
from typing import Protocol, TypeVar

from numpy.random import Generator

from overhaul.arrays import Bools
from overhaul.problems.schema import Level

Genome = TypeVar("Genome", bound=Hashable)


class Encoding(Protocol[Genome]):
    """Every genome decodes to the same matrix, `repairs[element, grid point]`, so all share one evaluator."""

    max_levels: int  # 0 unless the plans are cyclic.

    def sample(self, count: int, random: Generator) -> list[Genome]: ...

    def cross(self, mother: Genome, father: Genome, random: Generator) -> tuple[Genome, Genome]: ...

    def mutate(self, genome: Genome, random: Generator) -> Genome: ...

    def decode(self, genome: Genome) -> Bools: ...

    def encode(self, repairs: Bools) -> Genome:
        """The first and last grid points hold no visit, and are ignored."""

    def levels(self, genome: Genome) -> tuple[Level, ...]: ...

    def to_text(self, genome: Genome) -> str: ...

    def from_text(self, text: str) -> Genome:
        """Raises ValueError unless the text is a valid genome."""
