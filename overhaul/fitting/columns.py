"""The columns of a failure log, and the words that people write in it."""

from overhaul.tables.columns import Column
from overhaul.tables.text import phrases

DATE_COLUMNS = ("date", "in_service", "entry_date")

EVENTS = {
    "failure": phrases(
        "1, F, fail, failed, fault, broken, broke, breakdown, yes, y, true, unplanned repair, corrective",
        "відмова, відмовив, відмовила, відмовило, поломка, несправність, несправний, так, істина",
        "позаплановий|неплановий|аварійний ремонт",
    ),
    "running": phrases(
        "0, S, C, suspended, suspension, censored, right censored, survived, working, still running, in service",
        "operating, ok, end, end of observation, no, n, false",
        "працює, в роботі, у роботі, в експлуатації, справний, справна, справне, без відмови, призупинено",
        "працездатний|працездатна|працездатне, без відмов, не відмовив|відмовила|відмовило",
        "цензуровано, кінець, кінець спостереження, ні, хибність",
    ),
    "repair": phrases(
        "planned repair, planned, preventive, preventive maintenance, PM, maintenance, overhaul",
        "ремонт, плановий ремонт, плановий, ТО, ППР, обслуговування, планове|технічне обслуговування",
    ),
}

# Headings that give the unit of usage by themselves.
UNIT_HEADINGS = phrases("hours, km, miles, cycles, days, months, years", "км, години, год, мотогодини, цикли, дні")

COLUMNS = (
    Column(
        "age",
        "number",
        UNIT_HEADINGS
        + phrases(
            "time, mileage, usage, life, lifetime, duration, distance, odometer, operating hours, running hours",
            "time to failure, age at failure, вік, час, пробіг, напрацювання, наробіток",
            "пробіг|напрацювання|наробіток|час до відмови, пробіг|напрацювання|наробіток з початку експлуатації",
        ),
    ),
    Column(
        "event",
        synonyms=phrases(
            "status, state, failed, failure, outcome, event type, F/S",
            "подія, стан, статус, відмова, результат, вид|тип події",
        ),
        choices=EVENTS,
    ),
    Column("censored", "flag", phrases("suspended, цензуровано")),
    Column(
        "entry_age",
        "number",
        phrases(
            "entry, entry time, entry hours, entry km, start age, age at entry",
            "початковий вік, початковий пробіг, початкове напрацювання, вік на початку",
        ),
    ),
    Column("count", "number", phrases("quantity, qty, number of units, кількість, к-сть")),
    Column(
        "element",
        synonyms=phrases(
            "part, component, element|part|component name",
            "елемент, вузол, деталь, назва|найменування елемента|елементу|вузла|деталі",
        ),
    ),
    Column(
        "mode", synonyms=phrases("failure mode, cause, вид відмови, тип відмови, причина, причина|характер відмови")
    ),
    Column(
        "asset",
        synonyms=phrases(
            "asset id, unit id, machine, vehicle, locomotive, engine, serial, serial number",
            "об'єкт, машина, локомотив, одиниця обладнання, заводський|інвентарний|серійний номер, інв. номер",
        ),
    ),
    Column("date", "date", phrases("event date, failure date, end date, дата, дата події, дата відмови")),
    Column(
        "in_service",
        "date",
        phrases(
            "in service date, in service since, date in service, installed, install date, installation date",
            "commissioned, start date, дата введення, дата введення в експлуатацію, введено в експлуатацію",
            "дата встановлення, встановлено",
        ),
    ),
    Column("entry_date", "date", phrases("observed from, початок спостереження, дата початку спостереження")),
)
