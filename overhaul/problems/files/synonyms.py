"""The other words, English and Ukrainian, by which a problem's sheets, columns and choices are known.

Phrases are divided by commas. Within one, `|` divides words of which any may stand there.
"""

from overhaul.problems.files.as_tables import BESIDE_TABLES
from overhaul.problems.files.key_labels import column_context, labels_of
from overhaul.problems.schema.tables import TABLES
from overhaul.tables.text import phrases


def _words(**lists: str) -> dict[str, list[str]]:
    return {name: list(phrases(words)) for name, words in lists.items()}


SHEETS = _words(
    **{name: kind.other_names for name, kind in TABLES.items()},
    repair_card="card, ремонтна карта, карта ремонту, технологічна карта, карта",
    records="failure records, failure log, failures, log, записи, журнал|статистика|облік|історія відмов, відмови, "
    "журнал, дані про відмови",
)
SHEETS = {table: [*words, *labels_of("table", table)] for table, words in SHEETS.items()}

# What a word means in every table, unless `IN_TABLE` says otherwise.
COLUMNS = _words(
    name="title, назва, найменування, ім'я",
    note="примітка",
    format="формат",
    language="мова",
    unit="units, unit of usage, одиниця, одиниці, одиниця|одиниці|од. виміру|вимірювання|вим.|напрацювання",
    currency="валюта, грошова одиниця",
    horizon="planning horizon, горизонт, горизонт|період планування, плановий|розрахунковий період",
    step="крок, крок планування|сітки",
    max_failure_rate="failure rate cap, макс.|максимальна|гранична|допустима інтенсивність відмов, "
    "максимально|гранично допустима інтенсивність відмов",
    min_interval="minimum interval, мін.|мінімальний інтервал, мін.|мінімальний інтервал між ремонтами",
    max_visit_time="макс. тривалість ремонту, максимальна тривалість ремонту, максимальний час візиту",
    max_money="budget, бюджет, максимальні витрати",
    max_time="бюджет часу, максимальний час",
    max_eco="екологічний бюджет, максимальна екологічна шкода",
    time_measure="міра часу, облік часу",
    cascade="каскад",
    shift_model="модель зсуву",
    labour_rate="labor rate, ставка оплати праці, вартість людино-години|нормо-години, погодинна|тарифна ставка",
    planned_downtime_cost="вартість планового простою",
    failure_downtime_cost="вартість простою після відмови, вартість аварійного простою, вартість непланового простою",
    discount_rate="ставка дисконтування, ставка дисконту, норма дисконту",
    usage_per_year="напрацювання|наробіток|пробіг за|на рік, річне напрацювання, річний наробіток|пробіг",
    law="failure law, distribution, закон, закон відмов, закон розподілу, розподіл",
    shape="beta, β, форма, параметр форми",
    scale="eta, η, масштаб, параметр масштабу",
    rate="failure rate, lambda, λ, інтенсивність, інтенсивність відмов",
    slope="нахил",
    early_slope="нахил припрацювання",
    early_end="кінець припрацювання",
    wear_start="початок зношування, початок зносу",
    wear_slope="нахил зношування, нахил зносу",
    mu="μ, мю",
    sigma="σ, сигма",
    mean="середнє, mean life, MTBF, MTTF, середній ресурс, середнє напрацювання на|до відмову|відмови, "
    "середній наробіток на|до відмову|відмови, напрацювання|наробіток на відмову",
    b10="B10 life, L10, L10 life, ресурс B10, 90-відсотковий ресурс",
    location="threshold, параметр зсуву|положення",
    share="частка",
    shape2="форма 2",
    scale2="масштаб 2",
    sd="standard deviation, стандартне відхилення, скв",
    ages="віки, значення віку",
    rates="інтенсивності",
    age="вік, напрацювання, наробіток, пробіг, поточне напрацювання, поточний вік|наробіток|пробіг, "
    "напрацювання|наробіток|пробіг з початку експлуатації",
    since_repair="після ремонту, напрацювання|наробіток|пробіг після ремонту, "
    "напрацювання|наробіток|пробіг після|від|з останнього ремонту",
    restoration="відновлення, ступінь відновлення, коефіцієнт відновлення",
    on_failure="при відмові, у разі відмови",
    max_interval="maximum interval, макс.|максимальний інтервал, макс.|максимальний інтервал між ремонтами",
    age_weight="вага, вага віку",
    cost="repair cost, вартість, вартість ремонту|роботи|робіт|операції, вартість планового ремонту, витрати, "
    "витрати на ремонт",
    hours="repair hours, duration, години, годин, тривалість, час, час ремонту, тривалість ремонту|робіт|операції, "
    "тривалість|час планового ремонту",
    crew="crew size, бригада, виконавці, кількість|к-сть виконавців|працівників|робітників|людей|осіб, склад бригади",
    eco="еко, екологія, екологічна шкода",
    failure_cost="cost of failure, вартість відмови, збиток|збитки|втрати від відмови, "
    "збиток|збитки|витрати при відмові",
    failure_hours="failure downtime, години|тривалість|час відмови, простій при відмові, простій після відмови, "
    "простій через відмову, час|тривалість простою при|після відмові|відмови",
    failure_eco="еко відмови, екологія відмови, екологічна шкода відмови",
    elements="parts, елементи, вузли",
    shared="спільна, спільна операція, спільно",
    price="unit price, ціна, ціна за одиницю|од., ціна одиниці",
    primary="первинний, первинна, первинна відмова, первинний елемент|вузол, основний, що відмовило, причина",
    dependent="dependant, залежний, залежна, залежна відмова, залежний|пошкоджений елемент|вузол, "
    "що пошкоджується, наслідок",
    probability="chance, ймовірність, імовірність, ймовірність|імовірність пошкодження",
    level="рівень, вид ремонту|ТО|обслуговування",
    every="interval, кожні, інтервал, періодичність, міжремонтний інтервал|період|пробіг",
    item="стаття",
    amount="сума",
    year="рік",
    at="usage, напрацювання, наробіток, пробіг, момент",
    interval="інтервал",
    scope="elements, обсяг, обсяг ремонту|робіт, склад, елементи, вузли",
    schedule="графік, розклад, план",
    start="start date, початок, дата початку, початок плану|планування",
    days="horizon days, дні, днів, горизонт у|в днях",
    step_days="крок у|в днях",
    grace_days="пільгові дні, пільговий період, відстрочка",
    handover="запас ходу|напрацювання|пробігу, запас після горизонту",
    charge_wear="враховувати знос|зношування, облік зносу",
    working_days="робочі дні, workdays",
    hours_per_day="годин|години на добу|день, робочих годин на добу|день",
    min_availability="minimum availability, мін.|мінімальна готовність, мін.|мінімальний коефіцієнт готовності",
    max_failures="maximum failures, макс.|максимальна кількість відмов",
    max_visits="maximum visits, макс.|максимальна кількість ремонтів|візитів",
    cycle="цикл, вид|тип циклу",
    cycle_position="позиція|положення в|у циклі, напрацювання|наробіток|пробіг від|з початку циклу",
    max_days="maximum days, макс.|максимум днів|діб, максимальна кількість днів|діб, "
    "макс.|максимальний інтервал у|в днях|добах",
    ageing="aging, старіння, модель старіння",
    life="service life, ресурс, термін|строк служби",
    max="maximum, limit, макс., максимум, ліміт",
    repair="ремонт, вид|назва ремонту",
    ago="тому, напрацювання|наробіток|пробіг тому, напрацювання|наробіток|пробіг після ремонту",
    yearly="every year, щороку, щорічно",
    to="end, until, до, по, кінець, дата закінчення",
    bays="стійла, ремонтні стійла|місця|позиції, кількість стійл|постів, кількість ремонтних місць|позицій, пости",
    min_in_service="minimum in service, мін.|мінімум у|в експлуатації|роботі, мінімальний експлуатований|робочий парк",
    monthly_labour="monthly labor, людино-годин|людино-години|трудомісткість на|за місяць, місячний фонд часу|праці",
    yearly_budget="annual budget, річний бюджет, бюджет на рік",
    **{"from": "start, з, від, початок, дата початку", "except": "крім, окрім, за винятком, винятки"},
)

CHOICES = _words(
    serial="послідовно, послідовний, послідовна",
    parallel="паралельно, паралельний, паралельна",
    labour="labor, трудомісткість, людино-години",
    all_waves="усі хвилі, всі хвилі",
    first_wave="перша хвиля",
    certain="напевно, достовірно",
    none="немає, без каскаду",
    element="елемент, поелементна",
    system="система, системна",
    minimal="мінімальний, мінімальний ремонт",
    renewal="заміна",
    shift="зсув",
    proportional="пропорційне, пропорційна, пропорційно",
    merged="кратний, за кратністю",
    nested="вкладений",
    rolling="ковзний",
)

_UNIT = (
    "machine, vehicle, locomotive, unit name|number, машина, локомотив, одиниця парку|техніки, номер, "
    "номер машини|локомотива, бортовий|інвентарний номер"
)
IN_TABLE = {
    "settings": _words(name="об'єкт, обладнання, назва об'єкта|об'єкту|обладнання"),
    "elements": _words(
        name="element, part, component, element|part|component name, елемент, вузол, деталь, "
        "назва|найменування елемента|елементу|вузла|деталі"
    ),
    "operations": _words(
        name="operation, task, операція, робота, назва|найменування операції|роботи|робіт", elements="element, елемент"
    ),
    "resources": _words(name="resource, ресурс, назва|найменування ресурсу"),
    "repairs": _words(
        name="repair, ремонт, вид|назва ремонту",
        element="part, component, елемент, вузол, деталь",
        restoration="depth, глибина, глибина ремонту",
    ),
    "units": _words(name=f"unit, number, одиниця, {_UNIT}"),
    "closed": _words(unit=_UNIT),
    "history": _words(unit=_UNIT, repair="element, name, елемент, вузол, назва", date="дата, дата ремонту|виконання"),
    "booked": _words(unit=_UNIT, at="date, when, дата, коли, дата ремонту", scope="repairs, repair, ремонти, ремонт"),
    "current": _words(level="name, назва", elements="scope, обсяг, обсяг ремонту|робіт"),
}

ALL_ELEMENTS = ("all", "усі", "всі", "все")
FIT = phrases("fit, from records, підібрати, підбір, оцінити, за журналом|даними|статистикою|записами, з журналу")


def synonyms(table: str) -> dict[str, list[str]]:
    special = {name: [*COLUMNS.get(name, ()), *words] for name, words in IN_TABLE.get(table, {}).items()}
    words = COLUMNS | CHOICES | special
    keys = [*TABLES[table].row.model_fields, *BESIDE_TABLES] if table in TABLES else []
    return words | {key: [*words.get(key, ()), *labels_of(column_context(table, key), key)] for key in keys}
