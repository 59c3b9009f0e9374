"""A pump station with illustrative figures, as a colleague types it in Ukrainian."""

import warnings

import pytest

from overhaul.errors import InputError, InputWarning
from overhaul.loading.load import load
from overhaul.logs.roles import ROLES
from overhaul.problems.files.synonyms import synonyms
from overhaul.problems.schema.tables import TABLES
from overhaul.tables.columns import columns_of
from overhaul.tables.text import folded, name_key
from tests.tables.workbooks import write_sheets

pytestmark = pytest.mark.filterwarnings("error::overhaul.errors.InputWarning")

AGES = range(5000, 7400, 200)


def table(*lines):
    return [line.split(";") for line in lines]


def station(age_heading="Наробіток, мотогод", unit="год"):
    spellings = ("З'єднання вiсь", "з’єднання вісь")  # The first has a Latin i.
    return {
        "Загальні дані": table(
            "Показник;Значення",
            "Назва об’єкта;Насосна",
            f"Одиниця виміру;{unit}",
            "Період планування;40 000",
            "Допустима інтенсивність відмов;0,001",
            "Вартість нормо-години, грн;200",
        ),
        "Перелік вузлів": table(
            "№ з/п;Найменування вузла;Закон;Форма;Кількість працівників;Збитки від відмови, грн;Простій при відмові",
            "1;Зʼєднання вісь;за журналом;2;3;12 000;8",
        ),
        "Роботи": table("Найменування роботи;Вузли;Тривалiсть, год;Вода, м3", "Злив;усі;1,5;3"),
        "Ресурси": table("Ресурс;Од. вим.;Ціна за одиницю, грн", "Вода;м3;30"),
        "Чинна система ТО": table("Вид ремонту;Періодичність;Обсяг робіт", "ПР;8 000;всі"),
        "Журнал відмов": table(
            f"Назва вузла;{age_heading};Результат",
            *(f"{spellings[index % 2]};{age};вiдмовив" for index, age in enumerate(AGES)),
        ),
    }


def test_a_colleagues_words_are_understood(tmp_path):
    problem = load(write_sheets(tmp_path / "station.xlsx", station()))
    settings, (element,), (operation,) = problem.settings, problem.elements, problem.operations
    assert (problem.name, settings.horizon, settings.max_failure_rate) == ("Насосна", 40_000, 0.001)
    assert (element.crew, element.failure_cost, element.failure_hours) == (3, 12_000, 8)
    assert (operation.hours, operation.resources, problem.resources[0].price) == (1.5, {"Вода": 3}, 30)
    assert (settings.labour_rate, problem.current[0].every, problem.current[0].elements) == (200, 8000, "*")
    # With a shape of 2 the scale is the root mean square of the ages: those under both spellings.
    assert element.scale == pytest.approx((sum(age**2 for age in AGES) / len(AGES)) ** 0.5, rel=1e-5)


@pytest.mark.parametrize(
    ("heading", "unit", "warns"),
    [
        ("Пробіг, км", "km", False),
        ("hours", "год", False),
        ("Пробіг, км", "тис. км", True),
        ("months", "miles", True),
        ("Age, starts", "hours", True),
    ],
)
def test_the_unit_of_the_records_is_compared_by_its_meaning(tmp_path, heading, unit, warns):
    with warnings.catch_warnings(record=True, action="always", category=InputWarning) as caught:
        load(write_sheets(tmp_path / "station", station(heading, unit)))
    assert any("these ages are in" in str(warning.message) for warning in caught) == warns


def test_a_suggestion_shows_the_word_behind_it(tmp_path):
    sheets = station() | {"Ресурси": table("Ресурс;Ціна за одиницб", "Вода;30")}
    with pytest.raises(InputError, match=r"Did you mean 'price' \(ціна за одиницю\)"):
        load(write_sheets(tmp_path / "station", sheets))


def test_latin_and_cyrillic_words_stay_apart():
    assert name_key("Вал A") != name_key("Вал А")


def test_no_word_has_two_meanings_in_one_table():
    tables = [columns_of(kind.row, synonyms(name)) for name, kind in TABLES.items()]
    tables.append([role for role in ROLES.values() if role.name != "hours"])  # A log's cells settle that heading.
    meanings = [{column.name: column.synonyms for column in columns} for columns in tables]
    for words_of in meanings:
        words = [word for name, others in words_of.items() for word in set(map(folded, (name, *others)))]
        assert len(words) == len(set(words))


def test_a_runs_levels_serve_as_todays_practice_in_a_document():
    elements = [{"name": "Seal", "law": "weibull", "shape": 2, "scale": 50}]
    levels = [{"schedule": 3, "level": "A", "every": 20, "elements": "Seal"}]
    assert load({"settings": {"horizon": 100}, "elements": elements, "current": levels}).current[0].every == 20
