"""The roles that a log's columns can have, and the headings that suggest each."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from overhaul.tables.columns import Column, Headings
from overhaul.tables.text import name_key, phrases
from overhaul.tables.units import Unit

# Headings that give the unit of usage by themselves.
UNIT_HEADINGS = phrases("hours, km, miles, cycles, days, months, years", "км, години, год, мотогодини, цикли, дні")

_COLUMNS = (
    Column("asset", synonyms=phrases(
        "asset id, unit id, machine, vehicle, locomotive, engine, serial, serial number",
        "об'єкт, машина, локомотив, одиниця обладнання, заводський|інвентарний|серійний номер, інв. номер")),
    Column("element", synonyms=phrases(
        "part, component, element|part|component name",
        "елемент, вузол, деталь, назва|найменування елемента|елементу|вузла|деталі")),
    Column("event", synonyms=phrases(
        "status, state, failed, failure, outcome, event type, F/S, censored, suspended",
        "подія, стан, статус, відмова, результат, вид|тип події, цензуровано")),
    Column("kind", synonyms=phrases("repair kind|level, рівень ремонту")),
    Column("date", "date", phrases("event date, failure date, end date, дата, дата події, дата відмови")),
    Column("age", "number", may_be_hours=True, synonyms=UNIT_HEADINGS + phrases(
        "time, mileage, usage, life, lifetime, duration, distance, odometer, operating hours, running hours",
        "time to failure, age at failure, вік, час, пробіг, напрацювання, наробіток",
        "пробіг|напрацювання|наробіток|час до відмови, пробіг|напрацювання|наробіток з початку експлуатації")),
    Column("in_service", "date", phrases(
        "in service date, in service since, date in service, installed, install date, installation date",
        "commissioned, start date, дата введення, дата введення в експлуатацію, введено в експлуатацію",
        "дата встановлення, встановлено")),
    Column("cost", "number"),
    Column("hours", "number"),
    Column("mode", synonyms=phrases(
        "failure mode, cause, вид відмови, тип відмови, причина, причина|характер відмови")),
    Column("count", "number", phrases("quantity, qty, number of units, кількість, к-сть")),
    Column("entry_age", "number", may_be_hours=True, synonyms=phrases(
        "entry, entry time, entry hours, entry km, start age, age at entry",
        "початковий вік, початковий пробіг, початкове напрацювання, вік на початку")),
    Column("entry_date", "date", phrases("observed from, початок спостереження, дата початку спостереження")),
    Column("last_ok_age", "number", phrases("last ok, last good"), may_be_hours=True),
    Column("last_ok_date", "date"),
    Column("meter_offset", "number", phrases("поправка лічильника|одометра"), may_be_hours=True),
)  # fmt: skip
ROLES = {column.name: column for column in _COLUMNS}
ROLE_ALIASES = {
    **dict.fromkeys(("odometer", "meter", "usage"), "age"),
    **dict.fromkeys(("unit", "machine"), "asset"),
    **dict.fromkeys(("component", "part"), "element"),
    **dict.fromkeys(("downtime", "duration"), "hours"),
    "censored": "event",
}
_LISTED = Headings([column for column in _COLUMNS if column.name != "hours"])  # Alone, "hours" is usually an age.
LISTED_RANK = 5

METER = r"odomet|\bmeter|hour.?meter|\bsmu\b|одометр|спідометр|лічильник|счетчик|показ[ан]"
BETWEEN = r"between|tbf|inter.?arrival|\bgap|since.*(?:last|prev).*fail|між відмов|на відмову|между отказ|на отказ"
LIFE = r"to failure|\bttf\b|\blife|до відмови|до отказа|ресурс|термін служби"
DURATION = r"duration|тривал|длительн|продолжительн"
FAILURE_DATE = r"fail|malfunct|break.?down|відмов|несправ|полом|отказ"
WORK = r"repair|maint|work|job|order|service|task|activity|\bpm\b|\bwo\b|ремонт|роб[іо]т|обслуг|\bто\b|наряд"
_LAST_OK = r"(?:last|previous|prior).*(?:\bok|good|insp|check|seen)|\b(?:остан|поперед).*(?:огляд|перевір|справ|інспек)"
_COST = r"cost|price|amount|expens|spend|варт[іо]ст|витрати|\bсума|\bціна|стоимост|затрат|сумма"
_KIND = r"type|kind|categor|class|\bвид\b|\bтип\b|категор|характер"
_ELEMENT = r"compon|\bpart\b|assembl|system\b|element|вуз[ое]?л|детал|агрегат|елемент|компонент|узел|узла|систем"
_NOT_A_NAME = r"(?!.*(?:type|model|class|series|status|тип|модел|сері[яї]|машиніст|стан\b))"
_ASSET = (
    r"asset|machine|vehicle|\bloco|truck|\bbus\b|aircraft|\btail|wagon|turbine|serial|fleet|локомотив|[ое]воз|машин"
    r"|вагон|автомоб|автобус|верстат|станок|\bборт|\bінв|\bинв|держ|гаражн|об'єкт|\bтз\b|транспорт"
)
# In order: a heading has the first role whose pattern it matches, and whose kind of value its cells hold.
# The rank decides between two columns with one role. No role: the column only looks like one that has a role.
_PATTERNS = [
    (role, kind, rank, re.compile(pattern))
    for role, kind, rank, pattern in (
        ("in_service", "date", 3, r"start.?up|in.?service|commission|install|введ|ввод|встановл|установк|ксплуатац"),
        ("in_service", "date", 2, r"built|manufact|purchas|acqui|побудов|випуск|виготов|постройк"),
        ("last_ok_date", "date", 3, _LAST_OK),
        (None, "date", 0, r"next|\bdue|\blast|previous|warrant|export|print|наступн|\bостан|поперед|гарант"),
        ("date", "date", 1, r"planned|schedul|target|план"),
        ("date", "date", 6, FAILURE_DATE),
        ("date", "date", 4, r"start|begin|\bin\b|почат|постанов|начал"),
        ("date", "date", 2, ""),
        ("cost", "number", 1, rf"(?=.*(?:{_COST})).*(?:estimat|budget|plan|план|кошторис)"),
        ("cost", "number", 3, rf"(?=.*(?:{_COST})).*(?:total|загальн|разом|всього|усього|общ|итого)"),
        ("cost", "number", 2, _COST),
        ("hours", "number", 3, r"down.?time|outage|stoppage|out of service|прост[іо][йюя]"),
        ("hours", "number", 2, rf"{DURATION}|repair.*(?:time|hours)|(?:time|hours).*repair$|ttr\b|час (?:рем|віднов)"),
        ("hours", "number", 1, r"(?:labou?r|man|job|actual|work).?(?:h\b|hours|hrs|time)|трудом|трудоем|люд\W*год"),
        ("last_ok_age", "number", 3, _LAST_OK),
        ("age", "number", 1, BETWEEN),
        (None, "number", 0, r"since.*(?:repair|overhaul|service|pm|last)|(?:після|від|после).*(?:ремонт|\bто\b)"),
        (None, "number", 0, r"per (?:day|month|year)|daily|yearly|annual|next|\bdue|норм|добов|річн|наступн"),
        ("age", "number", 6, METER),
        ("age", "number", 3, r"mileage|kilomet|пробіг|пробег|кілометраж|напрацюв|наробіт|наработ|мотогод|моточас"),
        ("age", "number", 3, r"(?:engine|operating|running|run|flight|machine|service).?(?:hours|hrs|time)"),
        ("age", "number", 2, rf"{LIFE}|\bage\b|usage|cycles|\bkm\b|\bкм\b|miles|hours|годин"),
        ("event", "text", 1, r"status|статус|\bстан\b"),
        ("element", "text", 2, rf"(?=.*(?:{_ELEMENT})).*(?:number|\bno\b|code|номер|код|№)"),
        ("element", "text", 3, _ELEMENT),
        ("asset", "text", 3, rf"^{_NOT_A_NAME}.*(?:{_ASSET})"),
        ("asset", "text", 1, rf"^{_NOT_A_NAME}.*(?:equip|\bunit\b|\btag\b|обладн|устатк|оборудов|^номер$)"),
        ("event", "text", 1, rf"{_KIND}|{WORK}|event|action|plan+ed|schedul|prevent|break.?down|поді|план|авар"),
    )
]


class Candidate(NamedTuple):
    role: str
    kind: str  # What the cells must hold.
    rank: int


def heading_says(heading: str, pattern: str) -> bool:
    return bool(re.search(pattern, _plain(heading)))


def candidates(heading: str, holds: str | None = None) -> Iterator[Candidate]:
    """The roles that a heading suggests, the likeliest first. `holds` is the kind of value in the cells, if known."""
    listed, unit = _LISTED.find(heading)
    if listed and listed.kind == "text" and Unit.of(unit).measure:  # "Engine hours" is no engine.
        listed = None
    for role, kind, rank, pattern in _PATTERNS if len(heading) < 300 else ():
        fits = holds == kind or (holds, kind) == ("number", "text") if holds else bool(pattern.pattern)
        if listed and listed.kind in (holds or listed.kind, "text"):
            is_stronger = fits and role == listed.name and rank > LISTED_RANK and pattern.search(_plain(heading))
            if not is_stronger:
                continue
        if fits and pattern.search(_plain(heading)):
            if role:
                yield Candidate(role, kind, rank)
            return
    if listed:
        yield Candidate(listed.name, listed.kind, LISTED_RANK)
    elif holds == "number" and Unit.of(heading).is_money:
        yield Candidate("cost", "number", 2)


def is_listed(heading: str, role: str) -> bool:
    column = _LISTED.find(heading)[0]
    return column is not None and column.name == role


def unit_in(heading: str) -> str:
    """The unit that a heading gives: after a comma, in brackets, or as one of its words."""
    if unit := _LISTED.find(heading)[1]:
        return unit
    if (parts := re.search(r"[,(\[]\s*([^,()\[\]]{1,20})[)\]]?$", heading)) and Unit.of(parts[1]).measure:
        return parts[1].strip()
    words = re.findall(r"(?:(?:thousand|тис\.?) ?)?[^\W\d_]+", _plain(heading))
    return next((word for word in words if word.split()[-1] in (*UNIT_HEADINGS, "h", "hrs", "min", "minutes")), "")


def _plain(heading: str) -> str:
    return name_key(re.sub(r"(?<=[a-z])(?=[A-Z])|_", " ", heading))


class LogHeadings(Headings):
    """For finding the header's row, when nothing is yet known of the cells. `named` are the user's own headings."""

    def __init__(self, named: dict[str, str]) -> None:
        super().__init__([Column(role, synonyms=(heading,)) for heading, role in named.items()])

    def find(self, heading: str) -> tuple[Column | None, str]:
        if (column := super().find(heading)[0]) is not None:
            return column, ""
        found = None if re.search(r"\d", heading) and not _LISTED.find(heading)[0] else next(candidates(heading), None)
        return found and ROLES[found.role], ""
