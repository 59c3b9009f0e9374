"""Logs of jobs drawn from known laws. Each machine is simulated from new, and only its last years are logged."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd

FIRST_DAY, DAYS = pd.Timestamp("2021-01-01"), 1826
SINCE, UNTIL = FIRST_DAY.date(), (FIRST_DAY + pd.Timedelta(days=DAYS)).date()


class Part(NamedTuple):
    """Lengths are in km. With `light`, a repair of that restoration comes midway between two planned ones."""

    name: str = "pump"
    shape: float = 2.5
    scale: float = 150_000
    interval: float | None = 150_000
    restoration: float = 1.0
    light: float | None = None
    failure_renews: bool = False
    cost: float = 25_000
    failure_cost: float = 85_000


def depot_log(
    random: np.random.Generator, parts: Sequence[Part], machines: int, ages: tuple[float, float] = (3e5, 1.2e6)
) -> pd.DataFrame:
    """`ages` is the range of the odometers on the log's first day."""
    first, daily = random.uniform(*ages, machines), random.uniform(280, 440, machines)
    frames = []
    for part in parts:
        machine, km, work = _jobs(random, part, first + daily * DAYS)
        logged = km >= first[machine]
        machine, km, work = machine[logged], km[logged], work[logged]
        is_failure = work == "unplanned"
        noise = random.uniform(0.85, 1.15, (2, len(km)))
        columns = {
            "Date": FIRST_DAY + pd.to_timedelta((km - first[machine]) // daily[machine], unit="D"),
            "Locomotive": np.array([f"L-{100 + number}" for number in range(machines)])[machine],
            "Odometer, km": km.round().astype(int),
            "Component": part.name,
            "Work type": work,
            "Cost, UAH": (
                noise[0] * np.select([is_failure, work == "cleaning"], [part.failure_cost, 2000], part.cost)
            ).round(),
            "Downtime, h": (noise[1] * np.where(is_failure, 30, 8)).round(1),
        }
        frames.append(pd.DataFrame(columns))
    return pd.concat(frames).sort_values(["Date", "Odometer, km"], ignore_index=True)


def _jobs(random: np.random.Generator, part: Part, end: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """All the machines go from one event to the next together. Effective age is the odometer less `born`."""
    size, found = len(end), []
    km, born, new_at, is_light = np.zeros(size), np.zeros(size), np.zeros(size), np.full(size, part.light is not None)
    wait = (part.interval or np.inf) / (1 if part.light is None else 2)
    due = wait * random.uniform(0.9, 1.1, size)
    while (km < end).any():
        hazard = ((km - born) / part.scale) ** part.shape + random.exponential(size=size)
        failure = born + part.scale * hazard ** (1 / part.shape)
        fails, km = failure < due, np.minimum(failure, due)
        work = np.where(
            fails, "unplanned", np.where(is_light, "cleaning", "planned" if part.light is None else "overhaul")
        )
        found.append((np.flatnonzero(km < end), km[km < end], work[km < end]))
        depth = np.where(fails, float(part.failure_renews), np.where(is_light, part.light or 0, part.restoration))
        born = np.maximum(born, new_at + depth * (km - new_at))
        new_at = np.where(depth == 1, km, new_at)
        due = np.where(fails, due, km + wait * random.uniform(0.9, 1.1, size))
        is_light = is_light ^ (~fails & (part.light is not None))
    machine, at, work = map(np.concatenate, zip(*found, strict=True))
    return machine, at, work
