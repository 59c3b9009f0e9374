import pytest

from overhaul.errors import InfeasibleError, InputError
from overhaul.results.selection import highlights
from tests.fronts import front_at

# Scaled to their ranges: (0, 1, 1), (0.3, 0.3, 0.3), (0.5, 0.1, 0.8), (0.6, 0.6, 0) and (1, 0, 0.5).
FRONT = front_at(
    (1000, 20, 2, 0.5), (1300, 13, 1.3, 0.4), (1500, 11, 1.8, 0.3), (1600, 16, 1, 0.1), (2000, 10, 1.5, 0.2)
)


def numbers(front):
    return {name: plan.number for name, plan in highlights(front).items()}


def test_the_four_highlights():
    assert numbers(FRONT) == {"cheapest": 1, "quickest": 5, "greenest": 4, "balanced": 2}


def test_units_do_not_change_the_choice():
    assert numbers(
        front_at(*((p.evaluation.money / 1e6, p.evaluation.time * 1e6, p.evaluation.eco) for p in FRONT))
    ) == (numbers(FRONT))


def test_an_objective_that_is_the_same_throughout_leaves_the_choice_to_the_others():
    front = front_at((1, 9, 0.3), (2, 2, 0.1 + 0.2), (9, 1, 0.3))
    assert numbers(front) == {"cheapest": 1, "quickest": 3, "greenest": 2, "balanced": 2}


def test_one_plan_is_all_four():
    assert set(numbers(front_at((762, 0, 0))).values()) == {1}


@pytest.mark.parametrize(
    ("choice", "number"),
    [
        ({}, 2),
        ({"number": 5}, 5),
        ({"prefer": "greenest"}, 4),
        ({"weights": (1, 0, 0)}, 1),
        ({"weights": {"money": 1, "time": 3}}, 3),
        ({"weights": {"money": 1e308, "time": 1e308}, "max_time": 12}, 3),
        ({"max_time": 12}, 3),
        ({"max_time": 11}, 3),
        ({"max_time": 12, "max_eco": 1.6}, 5),
        ({"max_failure_rate": 0.2}, 4),
        ({"max_money": 1550, "prefer": "quickest"}, 3),
    ],
)
def test_pick(choice, number):
    assert FRONT.pick(**choice).number == number


def test_limits_that_nothing_keeps_name_the_nearest_schedule():
    with pytest.raises(InfeasibleError, match=r"schedule 5, breaks max_time \(10 h against 9.5\)") as caught:
        FRONT.pick(max_time=9.5, max_money=5000)
    assert caught.value.limits == ("max_time",)


@pytest.mark.parametrize(
    ("choice", "message"),
    [
        ({"number": 0}, "numbered 1 to 5"),
        ({"number": 6}, "no schedule 6"),
        ({"number": 1, "max_time": 30}, "already names one"),
        ({"prefer": "cheapset"}, "Did you mean 'cheapest'"),
        ({"prefer": ""}, "not a preference"),
        ({"prefer": "cheapest", "weights": (1, 1, 1)}, "not both"),
        ({"weights": (1, 1)}, "three weights"),
        ({"weights": (0, 0, 0)}, "above 0"),
        ({"weights": {"mony": 1}}, "Did you mean 'money'"),
        ({"weights": (1, -1, 0)}, "weight of time is -1"),
        ({"max_eco": float("nan")}, "max_eco is nan"),
    ],
)
def test_bad_choices(choice, message):
    with pytest.raises(InputError, match=message):
        FRONT.pick(**choice)


def test_reprs_are_short():
    assert repr(FRONT) == "<Front of 5 schedules for 'Pump'>"
    assert repr(FRONT[1]) == "<Plan 2: no visits, money 1300, time 13, eco 1.3>"
