"""What a fleet's schedule asks of the depot."""

import math
from dataclasses import dataclass
from datetime import date
from typing import NamedTuple

import numpy as np

from overhaul.arrays import Floats
from overhaul.problems.fleet.fleet import Fleet
from overhaul.problems.fleet.schedule import FleetSchedule
from overhaul.problems.fleet.units import VisitWork
from overhaul.problems.model import Visit
from overhaul.problems.model.calendar import day_at


class Stay(NamedTuple):
    """A visit, as the depot sees it."""

    unit: int
    visit: Visit
    day: date
    steps: range  # In which it holds a bay, up to the horizon.
    work: VisitWork


@dataclass(frozen=True)
class Load:
    stays: list[Stay]  # By unit, and then by date.
    held: np.ndarray  # [unit, step]: the visits that hold a bay. More than one is an overlap.
    labour: Floats  # [month]: person-hours of the visits that start in it.
    spending: Floats  # [year]: their money, undiscounted.

    @property
    def in_depot(self) -> np.ndarray:
        """[step]: how many units."""
        return np.count_nonzero(self.held, axis=0)


def load_of(fleet: Fleet, schedule: FleetSchedule) -> Load:
    depot, stays = fleet.depot, []
    held = np.zeros((len(fleet.units), depot.steps), dtype=np.int16)
    labour, spending = np.zeros(len(depot.months)), np.zeros(len(depot.years))
    for index, unit in enumerate(fleet.units):
        works = [unit.type.work(visit.scope) for visit in schedule[unit.name]]
        lengths = depot.steps_held([work.hours for work in works]).tolist()
        for visit, work, length in zip(schedule[unit.name], works, lengths, strict=True):
            first = math.floor(visit.at / unit.model.grid.step + 1e-6)
            day = min(day_at(unit.model.settings, visit.at), depot.last_day)
            steps = range(min(first, depot.steps - 1), min(first + length, depot.steps))
            stays.append(Stay(index, visit, day, steps, work))
            held[index, steps.start : steps.stop] += 1
            labour[depot.month_of(day)] += work.person_hours
            spending[day.year - depot.start.year] += work.money
    return Load(stays, held, labour, spending)
