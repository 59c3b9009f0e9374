"""Small changes to a free schedule. Each changes a list of visits in place; `Sequence.from_stops` tidies up."""

import numpy as np
from numpy.random import Generator

from overhaul.arrays import Bools, bitmask
from overhaul.encodings.genome import Stop


def move(stops: list[Stop], repairs: int, steps: int, random: Generator) -> None:
    """Move one visit, or it and all that follow."""
    first, by = int(random.integers(len(stops))), int(random.geometric(0.6)) * (1 if random.random() < 0.5 else -1)
    for index in range(first, first + 1 if random.random() < 0.6 else len(stops)):
        stops[index] = (min(max(stops[index][0] + by, 1), steps - 1), stops[index][1])


def merge(stops: list[Stop], repairs: int, steps: int, random: Generator) -> None:
    if len(stops) > 1:
        index = int(random.integers(len(stops) - 1))
        (early, scope), (late, other) = stops[index : index + 2]
        stops[index : index + 2] = [(int(random.integers(early, late + 1)), scope | other)]


def split(stops: list[Stop], repairs: int, steps: int, random: Generator) -> None:
    """Give part of a visit's scope a visit of its own, between the neighbouring ones."""
    index = int(random.integers(len(stops)))
    point, scope = stops[index]
    low, high = stops[index - 1][0] if index else 0, stops[index + 1][0] if index + 1 < len(stops) else steps
    part = scope & random_scope(repairs, random)
    stops[index : index + 1] = [(point, scope & ~part), (int(random.integers(low + 1, high)), part)]


def add(stops: list[Stop], repairs: int, steps: int, random: Generator) -> None:
    copied = stops and random.random() < 0.5
    scope = stops[random.integers(len(stops))][1] if copied else random_scope(repairs, random)
    stops.append((int(random.integers(1, max(steps, 2))), scope))


def drop(stops: list[Stop], repairs: int, steps: int, random: Generator) -> None:
    del stops[random.integers(len(stops))]


def flip(stops: list[Stop], repairs: int, steps: int, random: Generator) -> None:
    for _ in range(random.geometric(0.5)):
        index = random.integers(len(stops))
        stops[index] = (stops[index][0], stops[index][1] ^ 1 << int(random.integers(repairs)))


def random_scope(repairs: int, random: Generator) -> int:
    return bitmask(random_flags(repairs, random))


def random_flags(count: int, random: Generator) -> Bools:
    """At least one is set."""
    flags = random.random(count) < random.random()
    return flags | (np.arange(count) == random.integers(count))


MUTATIONS = (move, merge, split, add, drop, flip)
