"""The genome of a fleet's plan: a sequence of (interval, scope bitmask) for every unit."""

from dataclasses import dataclass, field, replace

import numpy as np
from numpy.random import Generator

from overhaul.arrays import Floats
from overhaul.encodings.genome import Sequence
from overhaul.optimizer.fleet.tables import FleetTables
from overhaul.problems.fleet import FleetSchedule, grid_fleet_schedule


@dataclass(frozen=True, slots=True)
class UnitPlan:
    """Its figures are true after the repair operator. Before it, they are those of the plan that it came from."""

    sequence: Sequence
    usage: Floats = field(compare=False)
    violation: float = field(compare=False)


@dataclass(frozen=True, slots=True)
class FleetGenome:
    """It also carries the resources' prices under which it was made, for the next search to start from."""

    units: tuple[UnitPlan, ...]
    prices: Floats = field(compare=False)

    @property
    def usage(self) -> Floats:
        return np.sum([plan.usage for plan in self.units], axis=0)


def rounded_prices(prices: Floats) -> Floats:
    """To the digits that a checkpoint holds."""
    return np.array([float(f"{price:.3g}") for price in prices.tolist()])


class FleetEncoding:
    def __init__(self, tables: FleetTables) -> None:
        self.tables, self.encodings = tables, tables.encodings

    def sample(self, count: int, random: Generator) -> list[FleetGenome]:
        """The previous plan, and today's practice, which may be no visits: the search soon leaves any start behind."""
        nothing = np.zeros(len(self.tables.capacity))
        today = FleetGenome(tuple(UnitPlan(own.current(), nothing, 0.0) for own in self.encodings), nothing)
        if not self.tables.fleet.problem.previous:
            return [today]
        plans = (self._measured(unit, own.previous()) for unit, own in enumerate(self.encodings))
        return [FleetGenome(tuple(plans), nothing), today][:count]

    def cross(self, mother: FleetGenome, father: FleetGenome, random: Generator) -> tuple[FleetGenome, FleetGenome]:
        """The children share out their parents' units."""
        share = random.uniform(0.1, 0.5)
        swapped = (random.random(len(self.encodings)) < share).tolist()
        first, second = (
            FleetGenome(
                tuple(pair[swap] for *pair, swap in zip(own.units, other.units, swapped, strict=True)),
                (1 - share) * own.prices + share * other.prices,
            )
            for own, other in ((mother, father), (father, mother))
        )
        return first, second

    def mutate(self, genome: FleetGenome, random: Generator) -> FleetGenome:
        units, unit = list(genome.units), int(random.integers(len(genome.units)))
        units[unit] = replace(units[unit], sequence=self.encodings[unit].mutate(units[unit].sequence, random))
        return replace(genome, units=tuple(units))

    def to_text(self, genome: FleetGenome) -> str:
        units = (own.to_text(plan.sequence) for own, plan in zip(self.encodings, genome.units, strict=True))
        return f"{','.join(units)};{' '.join(f'{price:.3g}' for price in genome.prices.tolist())}"

    def from_text(self, text: str) -> FleetGenome:
        units, numbers = text.split(";")
        prices, plans = np.array(numbers.split(), dtype=float), []
        if prices.shape != self.tables.capacity.shape or not (np.isfinite(prices) & (prices >= 0)).all():
            raise ValueError("a plan's prices do not fit the fleet")
        for unit, (own, genes) in enumerate(zip(self.encodings, units.split(","), strict=True)):
            plans.append(self._measured(unit, own.from_text(genes)))
        return FleetGenome(tuple(plans), prices)

    def measured(self, genome: FleetGenome) -> FleetGenome:
        """One that was made under other tables, with its figures by these, and no prices."""
        plans = tuple(self._measured(unit, plan.sequence) for unit, plan in enumerate(genome.units))
        return FleetGenome(plans, np.zeros(len(self.tables.capacity)))

    def schedule(self, genome: FleetGenome) -> FleetSchedule:
        units = zip(self.encodings, genome.units, strict=True)
        return grid_fleet_schedule(self.tables.fleet, [own.decode([plan.sequence])[0] for own, plan in units])

    def _measured(self, unit: int, sequence: Sequence) -> UnitPlan:
        return UnitPlan(sequence, *self.tables.measure(unit, self.encodings[unit].decode([sequence])[0])[1:])
