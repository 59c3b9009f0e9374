"""What can be chosen at a visit: for each element, one of its repairs or none."""

from collections.abc import Iterable

import numpy as np

from overhaul.arrays import Bools
from overhaul.problems.schema import Problem


class Repairs:
    """A repair is known by its bit in a scope. Its *depth* is its place among its element's, from 1 for the shallowest.

    So a visit is also a depth for each element, with 0 where the element is left alone.
    """

    def __init__(self, problem: Problem) -> None:
        self.rows, self.names = problem.all_repairs, problem.repair_names
        self.position = {name: index for index, name in enumerate(self.names)}
        owners = [*problem.names, *(repair.element for repair in problem.repairs)]
        self.element = np.array([self.position[name] for name in owners])
        self.restoration = np.array([row.restoration for row in self.rows], dtype=float)
        self.of_element: list[list[int]] = [[] for _ in problem.elements]  # From the shallowest.
        self.depth = np.zeros(len(self.rows), dtype=np.int8)
        for repair in np.argsort(self.restoration, kind="stable").tolist():  # Of equals, the later row is the deeper.
            self.of_element[self.element[repair]].append(repair)
            self.depth[repair] = len(self.of_element[self.element[repair]])
        self.deepest = np.array([own[-1] for own in self.of_element])

    def __len__(self) -> int:
        return len(self.rows)

    @property
    def by_element(self) -> list[int]:
        """All the repairs as people list them: each element's together, from the deepest."""
        return [repair for own in self.of_element for repair in reversed(own)]

    def scope(self, names: Iterable[str]) -> tuple[str, ...]:
        """In the order of their bits, and with only the deepest repair of each element."""
        chosen = sorted(map(self.position.__getitem__, set(names)))
        if len(self) > len(self.of_element):
            chosen = sorted({self.element[repair]: repair for repair in sorted(chosen, key=self.depth.item)}.values())
        return tuple(self.names[repair] for repair in chosen)

    def to_depths(self, chosen: Bools) -> np.ndarray:
        """From [repair, ...] to [element, ...]. Where two repairs of an element are chosen, the deeper is done."""
        own = len(self.of_element)
        ranks = chosen * self.depth.reshape(-1, *[1] * (chosen.ndim - 1))
        for repair in range(own, len(self)):
            ranks[self.element[repair]] = np.maximum(ranks[self.element[repair]], ranks[repair])
        return ranks[:own]

    def to_chosen(self, depths: np.ndarray) -> Bools:
        """From [element, ...] to [repair, ...]."""
        return depths[self.element] == self.depth.reshape(-1, *[1] * (depths.ndim - 1))
