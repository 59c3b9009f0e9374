"""The encoding of free schedules: any visits, with any scopes."""

from collections.abc import Collection

from numpy.random import Generator

from overhaul.arrays import Depths, bitmask
from overhaul.encodings import mutation
from overhaul.encodings.crossover import cut_at, swap_elements
from overhaul.encodings.genome import Sequence, from_repairs, to_repairs
from overhaul.encodings.sampling import Sampler, periodic_repairs
from overhaul.problems.model import SLACK, Model, current_schedule
from overhaul.problems.schema import Level


class FreeEncoding:
    max_levels = 0

    def __init__(self, model: Model) -> None:
        self.model, self.repairs, self.steps = model, model.repairs, model.grid.steps

    def sample(self, count: int, random: Generator) -> list[Sequence]:
        sampler = Sampler(self.model)
        known = [self.current(), *([self.previous()] if self.model.problem.previous else [])][:count]
        periods = (sampler.periods(number, random) for number in range(count - len(known)))
        return [*known, *(from_repairs(periodic_repairs(each, self.steps)[:, None])[0] for each in periods)]

    def current(self) -> Sequence:
        """Today's practice, with each visit at the nearest grid point."""
        today = current_schedule(self.model.problem)
        return Sequence.from_stops(
            [(round(at / self.model.grid.step), self._bitmask(scope)) for at, scope in today], self.steps
        )

    def previous(self) -> Sequence:
        """The plan that is being replaced, with each visit at the grid point before it."""
        plan, step = self.model.problem.previous, self.model.grid.step
        stops = [
            (visit.frozen_point or max(int(visit.at / step * SLACK), 1), self._bitmask(visit.scope))
            for visit in (plan.visits if plan else ())
        ]
        return Sequence.from_stops(stops, self.steps)

    def cross(self, mother: Sequence, father: Sequence, random: Generator) -> tuple[Sequence, Sequence]:
        if random.random() < 0.6:
            point = int(random.integers(self.steps + 1))
            return cut_at(mother, father, point, self.steps), cut_at(father, mother, point, self.steps)
        scope = bitmask(mutation.random_flags(len(self.model.ageing), random)[self.repairs.element])
        return swap_elements(mother, father, scope, self.steps), swap_elements(father, mother, scope, self.steps)

    def mutate(self, genome: Sequence, random: Generator) -> Sequence:
        stops = genome.stops()
        change = mutation.MUTATIONS[random.integers(len(mutation.MUTATIONS))] if stops else mutation.add
        change(stops, len(self.repairs), self.steps, random)
        return Sequence.from_stops(stops, self.steps)

    def decode(self, genomes: Collection[Sequence]) -> Depths:
        return self.repairs.to_depths(to_repairs(genomes, len(self.repairs), self.steps)).swapaxes(0, 1)

    def encode(self, arrays: Depths) -> list[Sequence]:
        """The first and last grid points hold no visit, and are ignored."""
        return from_repairs(self.repairs.to_chosen(arrays.swapaxes(0, 1)))

    def levels(self, genome: Sequence) -> tuple[Level, ...]:
        return ()

    def to_text(self, genome: Sequence) -> str:
        return " ".join(f"{interval}:{scope:x}" for interval, scope in genome.genes)

    def from_text(self, text: str) -> Sequence:
        genes = (gene.split(":") for gene in text.split())
        genome = Sequence(tuple((int(interval), int(scope, 16)) for interval, scope in genes))
        fits = all(interval > 0 and 0 < scope < 1 << len(self.repairs) for interval, scope in genome.genes)
        if not fits or sum(interval for interval, _ in genome.genes) >= self.steps:
            raise ValueError("a schedule does not fit the problem")
        return genome

    def _bitmask(self, scope: tuple[str, ...]) -> int:
        return sum(1 << self.repairs.position[name] for name in scope)
