import pytest

from overhaul.errors import InputError, InputWarning
from overhaul.problems.files.schedule_file import load_schedule
from tests.support import benchmark_problem

pytestmark = pytest.mark.filterwarnings("error::overhaul.errors.InputWarning")

TINY = benchmark_problem("tiny")
SCHEDULE = ((10, ("E1",)), (35.5, ("E1", "E2")))


@pytest.fixture
def read(tmp_path):
    def read(text, suffix=".csv"):
        (path := tmp_path / f"plan{suffix}").write_text(text, encoding="utf-8")
        return load_schedule(TINY, path)

    return read


@pytest.mark.parametrize(
    ("text", "suffix"),
    [
        ("at,scope\n35.5,E2\n10,E1\n35.5,e1", ".csv"),
        ("Інтервал;Обсяг\n10;E1\n25,5;E1, E2", ".csv"),
        ("schedule,visit,interval,at,scope,bitmask\n7,1,10,10,E1,0x1\n7,2,25.5,35.5,E1 | E2,0x3", ".csv"),
        ('[{"interval": 10, "scope": ["E1"]}, {"interval": 25.5, "scope": ["E2", "E1"], "money": 3}]', ".json"),
        ('schedule = [{at = 10, scope = "E1"}, {at = 35.5, scope = ["E1", "E2"]}]', ".toml"),
    ],
)
def test_forms(read, text, suffix):
    assert read(text, suffix) == SCHEDULE


def test_no_visits_and_all_elements(read):
    assert read("at,scope") == read("[]", ".json") == ()
    assert read("at,scope\n10,*") == ((10, TINY.names),)


def test_every_fault_is_listed_once(read):
    with pytest.raises(InputError) as caught:
        read("at,scope\n0,E1\n70,E11\nsoon,E1\n,E2\n20,")
    assert sorted(fault.cell for fault in caught.value.faults) == ["A2", "A3", "A4", "A5", "B3", "B6"]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("schedule,at,scope\n1,10,E1\n2,20,E1", "2 schedules.*overhaul pick"),
        ("scope\nE1", "'at' or 'interval'"),
        ("interval,scope\n30,E1\n-10,E2", "cell A3.*at least 0"),
    ],
)
def test_refusals(read, text, message):
    with pytest.raises(InputError, match=message):
        read(text)


def test_an_interval_that_contradicts_at_is_warned_of(read):
    with pytest.warns(InputWarning, match="Only 'at' is used"):
        assert read("at,interval,scope\n10,10,E1\n35.5,20,E1|E2") == SCHEDULE
