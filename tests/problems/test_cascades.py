"""Each way of summing a cascade against brute force, and against the others."""

import itertools
import math
import random

import numpy as np
import pytest

from overhaul.problems.model import cascades, evaluate
from overhaul.problems.model.cascades import failure_damage
from overhaul.problems.model.repair_costs import RepairCosts
from tests.problems.builders import part, problem_of

WAYS = {"by links": (14, 0), "by sets": (-1, 12), "sampled": (-1, -1)}


def random_problem(seed, size, links, **settings):
    draw = random.Random(seed)
    elements = [part(str(k), cost=draw.randint(1, 50), hours=draw.randint(1, 9), eco=k) for k in range(size)]
    pairs = draw.sample(list(itertools.permutations(range(size), 2)), links)
    operations = [{"name": "Open", "elements": ["1", "2", "3"], "cost": 30, "hours": 2, "crew": 2}]
    chances = [(a, b, draw.choice([0.15, 0.4, 0.8, 1])) for a, b in pairs]
    return problem_of(*elements, links=chances, tables={"operations": operations}, time_measure="parallel", **settings)


def damage_of(problem, way, monkeypatch):
    monkeypatch.setattr(cascades, "EXACT_UNCERTAIN_LINKS", WAYS[way][0])
    monkeypatch.setattr(cascades, "EXACT_ELEMENTS", WAYS[way][1])
    return failure_damage(problem, RepairCosts(problem))


def outcomes(chances, damaged, wave, waves_left):
    """Every way that the story can go, a wave at a time, with its probability."""
    tries = [(b, p) for (a, b), p in chances.items() if a in wave and b not in damaged]
    if not tries or not waves_left:
        yield damaged, 1.0
        return
    for fates in itertools.product([True, False], repeat=len(tries)):
        hit = {b for (b, _), fate in zip(tries, fates, strict=True) if fate}
        weight = math.prod(p if fate else 1 - p for (_, p), fate in zip(tries, fates, strict=True))
        yield from ((end, weight * rest) for end, rest in outcomes(chances, damaged | hit, hit, waves_left - 1))


def assert_matches_brute_force(problem, found):
    mode, size = problem.settings.cascade, len(problem.names)
    chances = {
        (int(d.primary), int(d.dependent)): 1 if mode == "certain" else d.probability for d in problem.dependencies
    }
    for primary, damage in enumerate(found):
        most_waves = {"none": 0, "first_wave": 1}.get(mode, size)
        sets, weights = zip(*outcomes(chances, {primary}, {primary}, most_waves), strict=True)
        scopes = np.array([[element in damaged for element in range(size)] for damaged in sets])
        expected = [weights @ amounts for amounts in RepairCosts(problem).work(scopes)]
        assert np.hstack(damage.work) == pytest.approx(np.hstack(expected))
        assert [damage.chances.get(element, 0) for element in range(size)] == pytest.approx(weights @ scopes)
        assert not damage.standard_error.any()


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("way", ["by links", "by sets"])
def test_exact_sums_of_all_waves(way, seed, monkeypatch):
    problem = random_problem(seed, size=6, links=12)
    assert_matches_brute_force(problem, damage_of(problem, way, monkeypatch))


@pytest.mark.parametrize("mode", ["first_wave", "certain", "none"])
def test_the_other_modes(mode):
    problem = random_problem(7, size=6, links=12, cascade=mode)
    assert_matches_brute_force(problem, failure_damage(problem, RepairCosts(problem)))


def test_twelve_dependents_are_summed_exactly_however_dense():
    """In a complete graph the damaged count is the final size of a Reed-Frost epidemic."""
    size, spared = 13, 0.9
    filled = {}
    for n in range(1, size + 1):
        filled[n] = 1 - sum(math.comb(n - 1, k - 1) * filled[k] * spared ** (k * (n - k)) for k in range(1, n))
    mean = sum(n * math.comb(size - 1, n - 1) * filled[n] * spared ** (n * (size - n)) for n in filled)
    links = [(a, b, 1 - spared) for a, b in itertools.permutations(range(size), 2)]
    elements = [part(str(k), cost=1) for k in range(size)]
    found = evaluate(problem_of(*elements, links=links), [])
    assert (found.money / found.failures, found.standard_error) == (pytest.approx(mean, rel=1e-10), None)


def test_sampled_sums_miss_the_exact_ones_by_their_standard_error(monkeypatch):
    misses = []
    for seed in range(8):
        problem = random_problem(seed, size=9, links=22)
        costs, pairs = RepairCosts(problem), [damage_of(problem, way, monkeypatch) for way in ("by sets", "sampled")]
        for exact, sampled in zip(*pairs, strict=True):
            miss = costs.objectives(sampled.work)[0] - costs.objectives(exact.work)[0]
            if abs(miss) > 1e-9:
                misses.append(miss / sampled.standard_error[0])
    assert len(misses) > 50
    assert 0.7 < np.sqrt(np.mean(np.square(misses))) < 1.3


def test_an_evaluation_states_the_standard_error_of_a_sampled_cascade():
    still = [part(str(k), law="exponential", rate=0, cost=1) for k in range(1, 21)]
    problem = problem_of(part("0", law="exponential", rate=0.03), *still, links=[(0, k, 0.5) for k in range(1, 21)])
    found = evaluate(problem, [])
    # Three failures, each damaging a binomial number: mean 10, variance 5.
    assert found.standard_error == pytest.approx({"money": 3 * math.sqrt(5 / 40_000), "time": 0, "eco": 0}, rel=0.02)
    assert found.money == pytest.approx(30, abs=4 * found.standard_error["money"])
    assert evaluate(problem.model_copy(), []) == found
