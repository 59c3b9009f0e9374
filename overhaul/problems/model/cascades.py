"""What one failure damages, and the work of mending it all.

Every newly damaged element gets one chance at each dependent, so the damaged set is the set reachable from the
primary failure when each dependency is drawn once. That view gives both the exact sums and the sampling here.
"""

from collections import deque
from typing import NamedTuple

import numpy as np

from overhaul.arrays import Bools, Floats, bitmask
from overhaul.problems.model.repair_costs import RepairCosts, Work, work_of
from overhaul.problems.schema import Problem

EXACT_ELEMENTS = 12
EXACT_UNCERTAIN_LINKS = 14
_SAMPLES, _FEWEST_SAMPLES, _SAMPLED_CELLS = 40_000, 2_000, 1_000_000

Links = list[dict[int, float]]  # For each primary element: its dependents' probabilities.


class Damage(NamedTuple):
    """The expected outcome of one failure."""

    chances: dict[int, float]  # Each element that can be damaged, the primary included.
    work: Work
    standard_error: Floats  # Of money, time and eco; 0 where the expectation is exact.


def dependency_links(problem: Problem) -> Links:
    position = {name: index for index, name in enumerate(problem.names)}
    links: Links = [{} for _ in position]
    for link in problem.dependencies:
        if link.probability > 0 and link.primary != link.dependent:
            links[position[link.primary]][position[link.dependent]] = link.probability
    return links


def waves(links: Links, primary: int) -> list[list[int]]:
    """The elements first reached in each wave, if every dependency fires."""
    seen, wave, found = {primary}, [primary], []
    while wave := sorted({dependent for source in wave for dependent in links[source]} - seen):
        seen.update(wave)
        found.append(wave)
    return found


def failure_damage(problem: Problem, costs: RepairCosts) -> list[Damage]:
    mode, links = problem.settings.cascade, dependency_links(problem)
    damage = []
    for primary, dependents in enumerate(links):
        if mode in ("none", "first_wave"):
            damage.append(_independent(costs, {primary: 1.0} | (dependents if mode == "first_wave" else {})))
            continue
        reached = [primary, *(element for wave in waves(links, primary) for element in wave)]
        if mode == "certain" or len(reached) == 1:
            damage.append(_independent(costs, dict.fromkeys(reached, 1.0)))
        else:
            damage.append(_all_waves(costs, links, reached))
    return damage


def _independent(costs: RepairCosts, chances: dict[int, float]) -> Damage:
    """Each element is damaged independently of the others, so any number of them has a closed form."""
    elements = sorted(chances, key=lambda element: -costs.hours_alone[element])
    chance = np.array([chances[element] for element in elements])
    needed = 1 - np.prod(1 - costs.users[:, elements] * chance, axis=1)
    is_longest = chance * np.append(1.0, np.cumprod(1 - chance)[:-1])
    work = work_of(chance @ costs.own[elements] + needed @ costs.shared, is_longest @ costs.hours_alone[elements])
    return Damage(chances, work, np.zeros(3))


def _all_waves(costs: RepairCosts, links: Links, reached: list[int]) -> Damage:
    uncertain = [(source, target) for source in reached for target, p in links[source].items() if p < 1]
    sampled = False
    if len(uncertain) <= EXACT_UNCERTAIN_LINKS:
        fired = _subsets(len(uncertain))
        chance = np.array([links[source][target] for source, target in uncertain])
        weights = np.where(fired, chance, 1 - chance).prod(axis=1)
        sets = _spread(links, reached, dict(zip(uncertain, map(bitmask, fired.T), strict=True)), len(weights))
    elif len(reached) - 1 <= EXACT_ELEMENTS:
        sets, weights = _every_damaged_set(links, reached)
    else:
        sampled, count = True, int(np.clip(_SAMPLED_CELLS // len(reached), _FEWEST_SAMPLES, _SAMPLES))
        sets, weights = _spread(links, reached, _Draws(links, count, seed=reached[0]), count), np.full(count, 1 / count)
    hit = sets.any(axis=0)
    work = costs.work(sets[:, hit], np.array(reached)[hit].tolist())
    error = costs.objectives(work).std(axis=0, ddof=1) / np.sqrt(len(weights)) if sampled else np.zeros(3)
    chances = dict.fromkeys(reached, 0.0) | dict(
        zip(np.array(reached)[hit].tolist(), (weights @ sets[:, hit]).tolist(), strict=True)
    )
    return Damage(chances, Work(*(weights @ amount for amount in work)), error)


class _Draws(dict[tuple[int, int], int]):
    """The samples in which each link fires, drawn only if damage gets as far as the link."""

    def __init__(self, links: Links, count: int, seed: int) -> None:
        self.links, self.count, self.random = links, count, np.random.default_rng(seed)

    def __missing__(self, link: tuple[int, int]) -> int:
        self[link] = bitmask(self.random.random(self.count) < self.links[link[0]][link[1]])
        return self[link]


def _spread(links: Links, reached: list[int], fired: dict[tuple[int, int], int], count: int) -> Bools:
    """The damaged set in each of `count` cases, all followed at once: a case is a bit of an integer."""
    damaged = dict.fromkeys(reached, 0)
    damaged[reached[0]] = (1 << count) - 1
    waiting, queue = {reached[0]}, deque([reached[0]])
    while queue:
        source = queue.popleft()
        waiting.remove(source)
        for target, probability in links[source].items():
            fresh = damaged[source] & ~damaged[target] & (fired[source, target] if probability < 1 else -1)
            damaged[target] |= fresh
            if fresh and target not in waiting:
                waiting.add(target)
                queue.append(target)
    packed = b"".join(cases.to_bytes(-(-count // 8), "little") for cases in damaged.values())
    rows = np.frombuffer(packed, dtype=np.uint8).reshape(len(reached), -1)
    return np.unpackbits(rows, axis=1, count=count, bitorder="little").view(bool).T


def _every_damaged_set(links: Links, reached: list[int]) -> tuple[Bools, Floats]:
    """Each subset with the chance that it is the damaged set, in 3ⁿ operations however dense the links are.

    A set is the damaged one if damage fills it and spares the rest. It is filled unless damage stops at a subset.
    """
    others = _subsets(len(reached) - 1)
    sets = np.column_stack([np.ones(len(others), dtype=bool), others])
    misses = np.array([[1 - links[source].get(target, 0.0) for target in reached[1:]] for source in reached])
    spares = np.where(sets[:, :, None], misses, 1.0).prod(axis=1)
    filled, sizes = np.ones(len(sets)), others.sum(axis=1)
    for size in range(others.shape[1]):
        masks = np.flatnonzero(sizes == size)
        supersets, stops = masks[:, None], filled[masks, None]
        for outside in np.nonzero(~others[masks])[1].reshape(len(masks), -1).T:
            supersets = np.hstack([supersets, supersets | (1 << outside[:, None])])
            stops = np.hstack([stops, stops * spares[masks, outside][:, None]])
        filled -= np.bincount(supersets[:, 1:].ravel(), stops[:, 1:].ravel(), minlength=len(sets))
    return sets, np.maximum(filled, 0) * np.where(others, 1.0, spares).prod(axis=1)


def _subsets(size: int) -> Bools:
    return (np.arange(1 << size)[:, None] >> np.arange(size) & 1).astype(bool)
