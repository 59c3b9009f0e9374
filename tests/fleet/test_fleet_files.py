"""A fleet's problem and schedule files, and what `check` makes of them."""

import pytest

import overhaul
from overhaul.errors import InputError, InputWarning
from overhaul.tables.table import Table
from overhaul.tables.workbook_writer import workbook_bytes
from tests.fleet.fleets import small_fleet

ONLY_B = [{"name": "U1", "usage_per_year": 365.25, "elements": ["B"]}]
SPAN = {"from": "2027-12-01", "to": "2027-12-31"}


@pytest.mark.parametrize(
    ("data", "place", "message"),
    [
        (small_fleet({"step_days": None, "step": 7}), "step_days", "one grid of dates"),
        (small_fleet({"start": None}), "start", "a fleet needs start"),
        (small_fleet({"min_in_service": 3}), "min_in_service", "more than the number of units, 2"),
        (small_fleet(units=[{"name": "U1"}]), "usage_per_year", "here or in the settings"),
        (small_fleet(units=ONLY_B * 2), "name", "an earlier row too"),
        (small_fleet(units=[ONLY_B[0] | {"elements": ["C"]}]), "elements", "'C' is not an element"),
        (small_fleet(history=[{"unit": "U22", "repair": "A", "ago": 1}]), "unit", "Did you mean 'U2'?"),
        (small_fleet(history=[{"repair": "A", "ago": 1}]), "ago", "the age of 'U1' is 0"),
        (small_fleet(history=[{"unit": "U2", "repair": "A", "date": "2027-10-02"}]), "date", "60 of usage ago"),
        (small_fleet(units=ONLY_B, booked=[{"unit": "U1", "at": 7, "scope": ["A"]}]), "scope", "has no element 'A'"),
        (small_fleet(elements=[{"name": "A", "max_days": 70, "age": 5}]), "age", "ages go in the table units"),
        (small_fleet(capacity=[SPAN]), "bays", "bays, min_in_service, or both"),
        (small_fleet(capacity=[SPAN | {"to": 5, "bays": 1}]), "to", "goes by dates"),
        (small_fleet({"usage_per_year": 100, "bays": 1}, units=[]), "bays", "needs the table units"),
    ],
)
def test_a_fault_says_where_and_why(data, place, message):
    with pytest.raises(InputError) as refused:
        overhaul.load(data)
    (fault,) = refused.value.faults
    assert fault.field.endswith(place)
    assert message in fault.message


@pytest.mark.parametrize("name", ["fleet.xlsx", "fleet.toml"])
def test_a_fleet_comes_back_from_its_file(tmp_path, name):
    problem = overhaul.load(
        small_fleet(
            {"bays": 1, "min_in_service": 0},
            units=[ONLY_B[0] | {"age": 9, "cycle_position": 2}, {"name": "007", "usage_per_year": 90}],
            capacity=[SPAN | {"bays": 0}, SPAN | {"yearly": True, "min_in_service": 1}],
            history=[{"unit": "U1", "repair": "B", "ago": 4}],
            closed=[SPAN | {"unit": "007"}],
            booked=[{"unit": "007", "at": "2027-11-15", "scope": ["A"]}],
        )
    )
    overhaul.save(problem, tmp_path / name)
    assert overhaul.load(tmp_path / name) == problem


def test_a_fleet_typed_in_ukrainian(tmp_path):
    settings = {"формат": 2, "дата початку": "01.11.2027", "днів": 140, "крок у днях": 7, "ремонтні стійла": 2}
    settings |= {"мінімум в експлуатації": 1, "людино-годин на місяць": 90, "річний бюджет": 500}
    sheets = [
        Table("Налаштування", ("Параметр", "Значення"), list(settings.items())),
        Table("Вузли", ("Назва", "Максимум днів"), [("Огляд", 70)]),
        Table(
            "Парк", ("Номер", "Пробіг", "Річний пробіг", "Вузли"), [("ДЕ1-001", 9, 100, "усі"), (17, 5, 90, "огляд")]
        ),
        Table("Історія ремонтів", ("Локомотив", "Ремонт", "Пробіг тому"), [("де1-001", "Огляд", 4), (17, "Огляд", 2)]),
        Table("Потужність депо", ("З", "По", "Стійла"), [("15.12.2027", "31.12.2027", 1)]),
    ]
    (tmp_path / "парк.xlsx").write_bytes(workbook_bytes(sheets))
    problem = overhaul.load(tmp_path / "парк.xlsx", dates="day-first")
    found = problem.settings
    assert (found.bays, found.min_in_service, found.monthly_labour, found.yearly_budget) == (2, 1, 90, 500)
    assert [(u.name, u.age, u.usage_per_year, u.elements) for u in problem.units] == [
        ("ДЕ1-001", 9, 100, "*"),
        ("17", 5, 90, ("Огляд",)),
    ]
    assert ([row.unit for row in problem.history], problem.capacity[0].bays) == (["ДЕ1-001", "17"], 1)


def test_a_date_and_an_interval_are_each_units_own_usage():
    problem = overhaul.load(small_fleet())
    dated = [{"unit": unit, "date": "2027-11-15", "scope": "*"} for unit in ("u2", "U1")]
    assert overhaul.load_schedule(problem, dated) == {"U1": ((14, ("A", "B")),), "U2": ((28, ("A", "B")),)}
    spaced = [{"unit": unit, "interval": 14, "scope": "B"} for unit in ("U1", "U2", "U1")]
    assert overhaul.load_schedule(problem, spaced) == {"U1": ((14, ("B",)), (28, ("B",))), "U2": ((14, ("B",)),)}


@pytest.mark.parametrize(
    ("second", "message"),
    [
        ("U3,7,A", r"row 3.*'U3' is not a unit"),
        (",7,A", r"row 3.*unit: a value is needed"),
        ("U1,200,A", r"row 3.*for unit 'U1': 200 must be after 0 and before the horizon, 140"),
    ],
)
def test_a_schedules_fault_names_its_row(tmp_path, second, message):
    (tmp_path / "plan.csv").write_text(f"unit,at,scope\nU2,200,A\n{second}\n")
    with pytest.raises(InputError, match=message):
        overhaul.load_schedule(overhaul.load(small_fleet()), tmp_path / "plan.csv")


def test_a_date_that_was_edited_beside_its_usage_draws_a_warning():
    with pytest.warns(InputWarning, match="falls on 2027-11-08"):
        overhaul.load_schedule(
            overhaul.load(small_fleet()), [{"unit": "U2", "at": 14, "date": "2027-11-15", "scope": "A"}]
        )


def test_check_warns_of_the_depot_and_merges_the_units_warnings():
    capacity = [{"from": "2027-11-02", "to": "2027-11-04", "bays": 0}]
    data = small_fleet({"monthly_labour": 30, "max_failure_rate": 0.1}, capacity=capacity)
    data["units"][0]["max_failure_rate"] = 0.001
    found = overhaul.check(overhaul.load(data))
    beginnings = ["the capacity from 2027-11-02", "'A' can never be done", "for U1: no schedule can meet"]
    assert [text[: len(start)] for text, start in zip(found.warnings, beginnings, strict=True)] == beginnings
    assert [unit["horizon"] for unit in found.values["units"]] == [140, 280]


def test_a_cap_that_binds_for_one_unit_is_no_mistake():
    # Unrepaired, U1 reaches a rate of 2 × 2 × 140 / 100², and U2 of 2 × 2 × 330 / 100².
    assert overhaul.check(overhaul.load(small_fleet({"bays": 1, "max_failure_rate": 0.1}))).warnings == ()
    (warning,) = overhaul.check(overhaul.load(small_fleet({"bays": 1, "max_failure_rate": 0.2}))).warnings
    assert "never binds" in warning
