import numpy as np
import pytest

from overhaul.problems.schema import Problem
from tests.fronts import best_front, cyclic_front, front_of
from tests.support import problem_data

CURRENT = [{"level": "All", "every": 777, "elements": "*"}]


def test_the_figures_show_the_plan_asked_for():
    front = best_front(current=CURRENT)
    figures, plan = front.figures(number=2), front[1]
    assert list(figures) == ["front", "repairs", "rate", "costs", "cascade", "convergence"]

    ring, repairs = next(figures["front"].select_traces({"name": "Chosen"})), figures["repairs"].data[0]
    assert (*ring.x, *ring.y) == (plan.evaluation.money, plan.evaluation.time)
    repaired = {(visit.at, name) for visit in plan.schedule for name in visit.scope}
    assert set(zip(repairs.x, repairs.hovertext, strict=True)) == repaired

    today, cap, chosen = figures["rate"].data
    assert (max(chosen.y), max(today.y)) == (plan.evaluation.peak_rate, front.current.evaluation.peak_rate)
    assert set(cap.y) == {0.014}

    totals = [sum(sum(bars.x) for bars in figures["costs"].select_traces({"xaxis": x})) for x in ("x", "x2", "x3")]
    assert totals == pytest.approx(plan.evaluation.objectives)


def test_the_cascade_graph_joins_each_primary_to_its_dependents():
    figure = best_front().figures()["cascade"]
    left, right = (dict(zip(a.tickvals, a.ticktext, strict=True)) for a in (figure.layout.yaxis, figure.layout.yaxis2))
    drawn = set()
    for trace in figure.select_traces({"mode": "lines"}):
        ends = np.array(trace.y).reshape(trace.y.count(None), -1)[:, [0, -2]]
        drawn |= {(left[start], right[end], trace.name == "Always") for start, end in ends}
    stated = problem_data("de1")["dependencies"]
    assert drawn == {(link["primary"], link["dependent"], link["probability"] == 1) for link in stated}


def test_a_long_saw_tooth_is_thinned_but_keeps_its_peak():
    element = {"name": "A", "law": "linear", "slope": 2.0, "cost": 1}
    front = front_of(Problem(settings={"horizon": 5000, "step": 1}, elements=[element]), [[(3333, ["A"])]])
    figures = front.figures()
    (line,) = figures["rate"].data  # There is no cap.
    assert len(line.x) < 1300
    assert (line.x[0], line.x[-1], line.x[np.argmax(line.y)], max(line.y)) == (0, 5000, 3333, 2 * 3333)
    assert "cascade" not in figures
    assert [bars.name for bars in figures["costs"].data] == ["Planned repairs", "Failures"]


def test_a_cyclic_front_is_drawn_over_the_free_one():
    front = cyclic_front()
    free = next(front.figures()["front"].select_traces({"name": "Free schedules"}))
    assert list(free.x) == [money for money, _, _ in front.free_points]
