import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from benchmarks.generate import generate
from overhaul.encodings.crossover import cut_at, swap_elements
from overhaul.encodings.free import FreeEncoding
from overhaul.encodings.genome import Sequence
from overhaul.encodings.mutation import MUTATIONS
from overhaul.encodings.sampling import Sampler
from overhaul.problems.model import Model
from overhaul.problems.schema import Problem

ELEMENTS, STEPS = 70, 20
ENCODING = FreeEncoding(Model(generate(ELEMENTS, STEPS)))

scopes = st.integers(1, 2**ELEMENTS - 1)
genomes = st.dictionaries(st.integers(1, STEPS - 1), scopes).map(
    lambda stops: Sequence.from_stops(stops.items(), STEPS)
)
randoms = st.integers(0, 2**32).map(np.random.default_rng)


def assert_valid(genome):
    assert all(type(interval) is int and interval >= 1 for interval, _ in genome.genes)
    assert all(type(scope) is int and 0 < scope < 2**ELEMENTS for _, scope in genome.genes)
    assert sum(interval for interval, _ in genome.genes) < STEPS


def test_bit_zero_is_the_first_element_and_masks_pass_64_bits():
    (repairs,) = ENCODING.decode([Sequence(((3, 0b101), (4, 1 << 69)))])
    assert np.argwhere(repairs).tolist() == [[0, 3], [2, 3], [69, 7]]


@given(st.lists(genomes, max_size=4))
def test_encode_and_decode_agree(several):
    assert ENCODING.encode(ENCODING.decode(several)) == several
    assert [ENCODING.from_text(ENCODING.to_text(genome)) for genome in several] == several


@pytest.mark.parametrize("text", ["0:1", "3:0", "20:1", f"1:{1 << ELEMENTS:x}", "nonsense"])
def test_a_stored_genome_that_does_not_fit_is_refused(text):
    with pytest.raises(ValueError):
        ENCODING.from_text(text)


@given(genomes, genomes, randoms)
def test_operators_keep_a_genome_valid(mother, father, random):
    for child in ENCODING.cross(mother, father, random):
        assert_valid(child)
        assert_valid(ENCODING.mutate(child, random))


@pytest.mark.parametrize("change", MUTATIONS)
def test_each_mutation_can_change_a_schedule(change):
    genome, random, mutants = Sequence(((5, 2**40 - 1), (6, 2**70 - 2))), np.random.default_rng(1), set()
    for _ in range(10):
        change(stops := genome.stops(), ELEMENTS, STEPS, random)
        mutants.add(Sequence.from_stops(stops, STEPS))
    assert mutants - {genome}


@given(genomes, genomes, st.integers(0, STEPS))
def test_a_cut_takes_each_side_from_one_parent(mother, father, point):
    child, early, late = ENCODING.decode([cut_at(mother, father, point, STEPS), mother, father])
    assert (child[:, :point] == early[:, :point]).all()
    assert (child[:, point:] == late[:, point:]).all()


def test_swapped_elements_join_the_nearest_visit():
    mother, father = Sequence(((5, 0b11), (10, 0b01))), Sequence(((14, 0b11),))
    assert swap_elements(mother, father, 0b10, STEPS).stops() == [(5, 0b01), (15, 0b11)]


def test_sampling_includes_current_practice_and_each_best_interval():
    # Under minimal repair a Weibull part of shape 2 is best repaired every scale·√(planned cost / failure cost).
    parts = [("A", 40, 1, 3), ("B", 90, 1, 8)]
    model = Model(
        Problem.model_validate(
            {
                "settings": {"horizon": 100, "step": 1},
                "elements": [
                    {"name": name, "law": "weibull", "shape": 2, "scale": scale, "cost": cost, "failure_cost": extra}
                    for name, scale, cost, extra in parts
                ],
                "current": [
                    {"level": "a", "every": 40, "elements": ["A"]},
                    {"level": "b", "every": 80, "elements": "*"},
                ],
            }
        )
    )
    assert Sampler(model).best_intervals(np.array([1, 0, 0]), 0).tolist() == [20, 30]
    sampled = [genome.stops() for genome in FreeEncoding(model).sample(8, np.random.default_rng(1))]
    assert [(40, 0b01), (80, 0b11)] in sampled
    assert [(20, 1), (30, 2), (40, 1), (60, 3), (80, 1), (90, 2)] in sampled
