import itertools

import pytest

from overhaul import InputError
from overhaul.studies import criticality
from tests.studies.standalone.examples import example


def assets(*scores):
    return [{"name": f"{s}×{p}", "severity": s, "likelihood": p} for s, p in scores]


@pytest.mark.parametrize(("combine", "severity"), [("product", 6), ("sum", 8), ("maximum", 3)])
def test_worked_severities(combine, severity):
    ranking = example("criticality", combine=combine)["ranking"]
    assert next(row["severity"] for row in ranking if row["name"] == "Compressor") == severity


def test_worked_priorities():
    ranking = criticality(assets=assets((2, 4), (5, 1), (4, 3)))["ranking"]
    assert [(row["name"], row["priority"]) for row in ranking] == [("4×3", 12), ("2×4", 8), ("5×1", 5)]


def test_every_pair_of_scores_fills_the_matrix_once_and_ties_share_a_rank():
    answer = criticality(assets=assets(*itertools.product(range(1, 6), repeat=2)))
    assert answer["matrix"] == [[1] * 5] * 5
    assert [(row["rank"], row["name"]) for row in answer["ranking"][:4]] == [
        (1, "5×5"),
        (2, "5×4"),
        (2, "4×5"),
        (4, "4×4"),
    ]


def test_detection_multiplies_and_the_matrix_has_a_row_for_each_likelihood():
    answer = criticality(assets=[{"name": "A", "severity": 2, "likelihood": 4, "detection": 3}])
    assert (answer["ranking"][0]["priority"], answer["matrix"][3][1]) == (24, 1)


@pytest.mark.parametrize(
    ("other", "cause"),
    [
        ({"name": "B", "severity": 6, "likelihood": 1}, "at most 5"),
        ({"name": "B", "likelihood": 1}, "needs either a severity"),
        ({"name": "B", "severity": 1, "likelihood": 1, "detection": 2}, "detection: '2×4' has no score"),
        ({"name": "2×4", "severity": 1, "likelihood": 1}, "more than once"),
    ],
)
def test_refusals(other, cause):
    with pytest.raises(InputError, match=cause):
        criticality(assets=[*assets((2, 4)), other])
