import csv
import json

import pytest

from overhaul.studies.cascade import cascade
from tests.problems.builders import part, problem_of
from tests.support import PROBLEMS, ROOT

GRAPH = [(1, 3), (2, 5), (2, 7), (3, 5), (3, 6), (3, 7), (4, 2), (5, 4), (7, 8), (9, 1)]


def by_element(rows):
    return {row["element"]: row for row in rows}


def test_all_published_costs_of_the_de1(cli, tmp_path):
    cli("example", "de1-published", "--out", tmp_path / "de1.xlsx")
    rows = json.loads(cli("cascade", tmp_path / "de1.xlsx", "--json").out)
    with (ROOT / "tests" / "data" / "de1-costs.csv").open(encoding="utf-8") as file:
        published = by_element(csv.DictReader(file))
    assert len(rows) == len(published) == 23
    for row in rows:
        theirs = published[row["element"]]
        assert row["cost_alone"] == pytest.approx(float(theirs["unplanned"]), abs=1e-4)
        assert row["cost_with_dependents"] == pytest.approx(float(theirs["unplanned_with_dependents"]), abs=1e-4)
        assert row["increase_percent"] == pytest.approx(float(theirs["increase_percent"]), abs=0.0051)
    increases = [row["increase_percent"] for row in rows]
    assert increases == sorted(increases, reverse=True)


@pytest.mark.parametrize("mode", ["all_waves", "first_wave", "none"])
def test_waves_follow_every_dependency_above_zero_in_any_mode(mode):
    links = [(a, b, 0.3) for a, b in GRAPH] + [(6, 9, 0)]
    rows = by_element(cascade(problem_of(*(part(str(k)) for k in range(1, 10)), links=links, cascade=mode)).values)
    assert rows["1"]["waves"] == [["3"], ["5", "6", "7"], ["4", "8"], ["2"]]
    assert rows["2"]["waves"] == [["5", "7"], ["4", "8"]]
    assert rows["6"]["waves"] == []


def test_certain_damage_with_cycles():
    elements = [part(str(k), cost=cost) for k, cost in enumerate([2, 7, 3, 4, 1, 5, 2, 5, 9, 1], start=1)]
    links = [(a, b, 1) for a, b in [*GRAPH, (4, 10), (5, 1), (5, 3), (9, 10)]]
    row = by_element(cascade(problem_of(*elements, links=links)).values)["2"]
    assert row["waves"] == [["5", "7"], ["1", "3", "4", "8"], ["6", "10"]]
    assert (row["cost_alone"], row["cost_with_dependents"]) == (7, 30)


def test_chances_and_shares_by_hand():
    elements = part("A", cost=10), part("B", cost=20, scale=50), part("C", cost=40)
    answer = cascade(problem_of(*elements, links=[("A", "B", 0.5), ("B", "C", 0.4), ("A", "C", 0.25)]))
    assert answer[0]["damage_chances"] == pytest.approx({"B": 0.5, "C": 1 - 0.75 * 0.8})
    # A and C fail once, at 36 and 40; B fails four times, at 36.
    assert [row["failure_cost_share"] for row in answer.values] == pytest.approx([36 / 220, 144 / 220, 40 / 220])
    assert "would cost 220 over the horizon, 41 % of it for dependent damage" in str(answer)


def test_a_failure_that_is_free_alone_has_no_percentage_and_comes_first():
    rows = cascade(problem_of(part("Idle"), part("Dear", cost=9), part("Fuse"), links=[("Fuse", "Dear", 1)])).values
    assert [(row["element"], row["increase_percent"]) for row in rows] == [("Fuse", None), ("Idle", 0), ("Dear", 0)]


def test_a_problem_in_which_nothing_fails_or_spreads():
    answer = cascade(problem_of(part(law="exponential", rate=0)))
    assert answer[0]["failure_cost_share"] == 0
    assert "no dependency" in str(answer)


def test_the_command_prints_a_table_and_writes_its_files(cli, tmp_path):
    ran = cli("cascade", PROBLEMS / "de1-published.json", "--out", tmp_path)
    assert "159.8" in ran.out
    assert "Elements that it can reach" in ran.out
    assert sorted(path.name for path in tmp_path.iterdir()) == ["cascade.html", "cascade.xlsx"]
    assert cli("cascade", PROBLEMS / "tiny.json", "--generations", 2).status == 2
