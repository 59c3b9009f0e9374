"""The encoding of cyclic plans: nested levels, each repair in one of them or in none."""

from collections.abc import Collection
from dataclasses import dataclass
from itertools import count

import numpy as np
from numpy.random import Generator

from overhaul.arrays import Ints
from overhaul.encodings.sampling import Sampler
from overhaul.problems.model import Model
from overhaul.problems.schema import Level

_SAME_INTERVAL = 0.1  # A level within this share of one of today's takes its name.


@dataclass(frozen=True, slots=True)
class Cycle:
    """Each repair's period in steps, or the horizon's `steps` for none. Each period divides the next longer one."""

    periods: tuple[int, ...]


class CyclicEncoding:
    def __init__(self, model: Model, max_levels: int) -> None:
        self.model, self.steps, self.max_levels = model, model.grid.steps, max_levels

    def sample(self, count: int, random: Generator) -> list[Cycle]:
        sampler = Sampler(self.model)
        current = np.full(len(self.model.repairs), self.steps)
        for every, members in sampler.current_levels():
            current[members] = np.minimum(current[members], round(every))
        return [self.nested(current), *(self.nested(sampler.periods(number, random)) for number in range(count - 1))]

    def cross(self, mother: Cycle, father: Cycle, random: Generator) -> tuple[Cycle, Cycle]:
        """Each child keeps one parent's levels, and takes some repairs' periods from the other."""
        swapped = random.random(len(mother.periods)) < random.random()
        first, second = (
            self._snapped(np.where(swapped, other.periods, own.periods), self._chain(own))
            for own, other in ((mother, father), (father, mother))
        )
        return first, second

    def mutate(self, genome: Cycle, random: Generator) -> Cycle:
        """Move one repair to another level, or change the interval of a level and of those above it."""
        periods = np.array(genome.periods)
        repair = random.integers(len(periods))
        own = periods[repair]
        if random.random() < 0.5:
            periods[repair] = random.choice([*self._chain(genome), self.steps, own * 2, own * 3, own // 2, own // 3])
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

    def decode(self, genomes: Collection[Cycle]) -> Ints:
        return np.array([genome.periods for genome in genomes], dtype=np.int64)

    def encode(self, arrays: Ints) -> list[Cycle]:
        return list(map(self._cycle_of, arrays.tolist()))

    def _cycle_of(self, periods: list[int]) -> Cycle:
        """A repair that always falls together with a deeper one of its element is never done, and gets no period."""
        for own in self.model.repairs.of_element if self.model.problem.repairs else ():
            for depth, repair in enumerate(own[:-1], start=1):
                if min(periods[deeper] for deeper in own[depth:]) <= periods[repair]:
                    periods[repair] = self.steps
        return Cycle(tuple(periods))

    def levels(self, genome: Cycle) -> tuple[Level, ...]:
        levels: list[Level] = []
        for period in self._chain(genome):
            every = float(self.model.grid.points[period])
            scope = tuple(
                name for name, own in zip(self.model.repairs.names, genome.periods, strict=True) if own == period
            )
            name = self._level_name(every, scope, [level.level for level in levels])
            levels.append(Level(level=name, every=every, elements=scope))
        return tuple(levels)

    def to_text(self, genome: Cycle) -> str:
        return " ".join(map(str, genome.periods))

    def from_text(self, text: str) -> Cycle:
        genome = Cycle(tuple(map(int, text.split())))
        fits = len(genome.periods) == len(self.model.repairs) and all(0 < own <= self.steps for own in genome.periods)
        if not fits or genome != self.nested(np.array(genome.periods)):
            raise ValueError("a cycle does not fit the problem")
        return genome

    def _level_name(self, every: float, scope: tuple[str, ...], taken: list[str]) -> str:
        """That of today's level with about the same interval, or else the same repairs; or else L1, L2 and so on."""
        problem = self.model.problem
        today = sorted(
            (level for level in problem.current if level.level not in taken), key=lambda level: abs(level.every - every)
        )
        matching = [level for level in today if abs(level.every - every) <= _SAME_INTERVAL * level.every]
        matching += [level for level in today if set(problem.members(level.elements)) == set(scope)]
        if matching:
            return matching[0].level
        used = {*taken, *(level.level for level in problem.current)}
        return next(name for number in count(len(taken) + 1) if (name := f"L{number}") not in used)

    def _chain(self, genome: Cycle) -> list[int]:
        return sorted(set(genome.periods) - {self.steps})

    def _snapped(self, wanted: Ints, chain: list[int]) -> Cycle:
        choices = np.array([*chain, self.steps])
        return Cycle(tuple(choices[np.abs(np.log(wanted[:, None] / choices)).argmin(axis=1)].tolist()))
