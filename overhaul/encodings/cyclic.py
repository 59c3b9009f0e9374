"""The encoding of cyclic plans: nested levels, each element in one of them or in none."""

from dataclasses import dataclass

import numpy as np
from numpy.random import Generator

from overhaul.arrays import Bools, Ints
from overhaul.encodings.sampling import Sampler, periodic_repairs
from overhaul.problems.model import Model
from overhaul.problems.schema import Level


@dataclass(frozen=True, slots=True)
class Cycle:
    """Each element's period in steps, or the horizon's `steps` for none. Each period divides the next longer one."""

    periods: tuple[int, ...]


class CyclicEncoding:
    def __init__(self, model: Model, max_levels: int) -> None:
        self.model, self.steps, self.max_levels = model, model.grid.steps, max_levels

    def sample(self, count: int, random: Generator) -> list[Cycle]:
        sampler = Sampler(self.model)
        current = np.full(len(self.model.ageing), self.steps)
        for every, members in sampler.current_levels():
            current[members] = np.minimum(current[members], round(every))
        return [self.nested(current), *(self.nested(sampler.periods(number, random)) for number in range(count - 1))]

    def cross(self, mother: Cycle, father: Cycle, random: Generator) -> tuple[Cycle, Cycle]:
        """Each child keeps one parent's levels, and takes some elements' periods from the other."""
        swapped = random.random(len(mother.periods)) < random.random()
        first, second = (
            self._snapped(np.where(swapped, other.periods, own.periods), self._chain(own))
            for own, other in ((mother, father), (father, mother))
        )
        return first, second

    def mutate(self, genome: Cycle, random: Generator) -> Cycle:
        """Move one element to another level, or change the interval of a level and of those above it."""
        periods = np.array(genome.periods)
        element = random.integers(len(periods))
        own = periods[element]
        if random.random() < 0.5:
            periods[element] = random.choice([*self._chain(genome), self.steps, own * 2, own * 3, own // 2, own // 3])
            return self.nested(periods)
        factor = random.choice([(own + 1) / own, (own - 1) / own, 2, 1 / 2, 3 / 2, 2 / 3])
        changed = (periods == own) | ((periods > own) & (periods < self.steps))
        return self.nested(np.where(changed, np.round(periods * factor), periods).astype(np.int64))

    def nested(self, wanted: Ints) -> Cycle:
        """The valid cycle near these periods, with levels built upward from the shortest."""
        wanted = np.maximum(wanted, self.model.grid.gap)
        chain: list[int] = []
        for period in np.unique(wanted[wanted < self.steps]).tolist():
            multiple = chain[-1] * round(period / chain[-1]) if chain else period
            if multiple not in chain and multiple < self.steps and len(chain) < self.max_levels:
                chain.append(multiple)
        return self._snapped(wanted, chain)

    def decode(self, genome: Cycle) -> Bools:
        return periodic_repairs(np.array(genome.periods), self.steps)

    def encode(self, repairs: Bools) -> Cycle:
        later = repairs[:, 1:].copy()
        later[:, -1] = True
        return Cycle(tuple((later.argmax(axis=1) + 1).tolist()))

    def levels(self, genome: Cycle) -> tuple[Level, ...]:
        names = self.model.problem.names
        return tuple(
            Level(
                level=f"L{number}",
                every=float(self.model.grid.points[period]),
                elements=tuple(name for name, own in zip(names, genome.periods, strict=True) if own == period),
            )
            for number, period in enumerate(self._chain(genome), start=1)
        )

    def to_text(self, genome: Cycle) -> str:
        return " ".join(map(str, genome.periods))

    def from_text(self, text: str) -> Cycle:
        genome = Cycle(tuple(map(int, text.split())))
        fits = len(genome.periods) == len(self.model.ageing) and all(0 < own <= self.steps for own in genome.periods)
        if not fits or genome != self.nested(np.array(genome.periods)):
            raise ValueError("a cycle does not fit the problem")
        return genome

    def _chain(self, genome: Cycle) -> list[int]:
        return sorted(set(genome.periods) - {self.steps})

    def _snapped(self, wanted: Ints, chain: list[int]) -> Cycle:
        choices = np.array([*chain, self.steps])
        return Cycle(tuple(choices[np.abs(np.log(wanted[:, None] / choices)).argmin(axis=1)].tolist()))
