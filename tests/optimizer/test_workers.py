from threading import Event

import pytest

from overhaul.optimizer.workers import local_workers


def test_results_come_in_the_order_of_the_tasks_whichever_ends_first():
    second_ended = Event()
    tasks = [lambda tables: second_ended.wait(10) and tables, lambda _: second_ended.set()]
    with local_workers("tables", jobs=2) as workers:
        assert workers(tasks) == ["tables", None]


@pytest.mark.parametrize("jobs", [1, 2])
def test_a_tasks_error_is_raised_as_it_is_and_the_workers_go_on(jobs):
    with local_workers(0, jobs) as workers:
        with pytest.raises(ZeroDivisionError):
            workers([lambda zero: zero, lambda zero: 1 / zero])
        assert workers([lambda zero: zero + 1] * 3) == [1, 1, 1]
