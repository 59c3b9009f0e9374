import pytest

from tests.service.live import Service
from tests.support import problem_data


@pytest.fixture(scope="session")
def service(tmp_path_factory):
    with Service(tmp_path_factory.mktemp("service")) as started:
        yield started


@pytest.fixture(scope="session")
def private(tmp_path_factory):
    """As it is run for a team, but with limits that are easy to reach."""
    flags = ["--allow-host", "plans.test", "--max-upload", "1", "--max-queue", "1", "--max-run-time", "1"]
    with Service(tmp_path_factory.mktemp("private"), *flags, token="open-sesame") as started:
        yield started


@pytest.fixture(autouse=True)
def _idle_afterwards(request):
    """An endless run left by a failed test would hold up every later one."""
    shared = [request.getfixturevalue(name) for name in ("service", "private") if name in request.fixturenames]
    yield
    for started in shared:
        started.cancel_unfinished()


@pytest.fixture
def tiny():
    return problem_data("tiny")


@pytest.fixture(scope="session")
def finished(service):
    return service.ended(service.launch(problem_data("tiny"), generations=3, seed=7))
