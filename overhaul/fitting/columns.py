"""The columns of a failure log, and the words that people write in it."""

from overhaul.tables.columns import Column


def _words(*lists: str) -> tuple[str, ...]:
    return tuple(word for words in lists for word in words.split(", "))


SHEET_NAMES = _words("records, failure records, failure log, failures, log", "записи, журнал відмов, відмови, журнал")
DATE_COLUMNS = ("date", "in_service", "entry_date")

EVENTS = {
    "failure": _words(
        "1, F, fail, failed, fault, broken, broke, breakdown, yes, y, true, unplanned repair, corrective",
        "відмова, відмовив, відмовила, відмовило, поломка, несправність, несправний, так, істина, позаплановий ремонт",
    ),
    "running": _words(
        "0, S, C, suspended, suspension, censored, right censored, survived, working, still running, in service",
        "operating, ok, end, end of observation, no, n, false",
        "працює, в роботі, у роботі, в експлуатації, справний, справна, справне, без відмови, призупинено",
        "цензуровано, кінець, кінець спостереження, ні, хибність",
    ),
    "repair": _words(
        "planned repair, planned, preventive, preventive maintenance, PM, maintenance, overhaul",
        "ремонт, плановий ремонт, плановий, ТО, обслуговування",
    ),
}

# Headings that give the unit of usage by themselves.
UNIT_HEADINGS = _words("hours, km, miles, cycles, days, months, years", "км, години, год, мотогодини, цикли, дні")

COLUMNS = (
    Column(
        "age",
        "number",
        UNIT_HEADINGS
        + _words(
            "time, mileage, usage, life, lifetime, duration, distance, odometer, operating hours, running hours",
            "time to failure, age at failure, вік, час, пробіг, напрацювання, наробіток",
        ),
    ),
    Column(
        "event",
        synonyms=_words("status, state, failed, failure, outcome, event type, F/S", "подія, стан, статус, відмова"),
        choices=EVENTS,
    ),
    Column("censored", "flag", _words("suspended, цензуровано")),
    Column(
        "entry_age",
        "number",
        _words(
            "entry, entry time, entry hours, entry km, start age, age at entry",
            "початковий вік, початковий пробіг, початкове напрацювання, вік на початку",
        ),
    ),
    Column("count", "number", _words("quantity, qty, number of units, кількість, к-сть")),
    Column("element", synonyms=_words("part, component, елемент, вузол, деталь")),
    Column("mode", synonyms=_words("failure mode, cause, вид відмови, тип відмови, причина, причина відмови")),
    Column(
        "asset",
        synonyms=_words(
            "asset id, unit id, machine, vehicle, locomotive, engine, serial, serial number",
            "об'єкт, машина, локомотив, одиниця обладнання, заводський номер, інвентарний номер",
        ),
    ),
    Column("date", "date", _words("event date, failure date, end date, дата, дата події, дата відмови")),
    Column(
        "in_service",
        "date",
        _words(
            "in service date, in service since, date in service, installed, install date, installation date",
            "commissioned, start date, дата введення, дата введення в експлуатацію, введено в експлуатацію",
            "дата встановлення, встановлено",
        ),
    ),
    Column("entry_date", "date", _words("observed from, початок спостереження, дата початку спостереження")),
)
