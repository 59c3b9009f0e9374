"""The other words, English and Ukrainian, by which a problem's sheets, columns and choices are known."""

from overhaul.fitting.columns import SHEET_NAMES


def _words(**lists: str) -> dict[str, list[str]]:
    return {name: words.split(", ") for name, words in lists.items()}


SHEETS = _words(
    settings="setting, parameters, налаштування, параметри, настройки",
    elements="element, parts, components, елементи, вузли, деталі, компоненти",
    operations="operation, tasks, операції, роботи",
    repair_card="card, ремонтна карта, карта ремонту, технологічна карта, карта",
    resources="resource, ресурси",
    dependencies="dependency, dependency matrix, matrix, залежності, залежні відмови, матриця залежностей, матриця",
    system="система",
    current="current practice, today's practice, поточна практика, чинна практика, поточний, поточна, поточне",
    ownership="володіння, вартість володіння",
    fitted="підібрані закони",
) | {"records": list(SHEET_NAMES)}

# What a word means in every table, unless `IN_TABLE` says otherwise.
COLUMNS = _words(
    name="title, назва, найменування, ім'я",
    note="примітка",
    format="формат",
    unit="units, unit of usage, одиниця, одиниці, одиниця виміру, одиниці виміру, од. виміру, одиниця напрацювання",
    currency="валюта",
    horizon="planning horizon, горизонт, горизонт планування",
    step="крок",
    max_failure_rate="failure rate cap, макс. інтенсивність відмов, максимальна інтенсивність відмов, "
    "гранична інтенсивність відмов",
    min_interval="minimum interval, мін. інтервал, мінімальний інтервал",
    max_visit_time="макс. тривалість ремонту, максимальна тривалість ремонту, максимальний час візиту",
    max_money="budget, бюджет, максимальні витрати",
    max_time="бюджет часу, максимальний час",
    max_eco="екологічний бюджет, максимальна екологічна шкода",
    time_measure="міра часу, облік часу",
    cascade="каскад",
    shift_model="модель зсуву",
    labour_rate="labor rate, ставка оплати праці, вартість людино-години",
    planned_downtime_cost="вартість планового простою",
    failure_downtime_cost="вартість простою після відмови, вартість аварійного простою, вартість непланового простою",
    discount_rate="ставка дисконтування, ставка дисконту, норма дисконту",
    usage_per_year="напрацювання за рік, річне напрацювання, пробіг за рік, річний пробіг",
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
    mean="середнє",
    sd="standard deviation, стандартне відхилення, скв",
    ages="віки, значення віку",
    rates="інтенсивності",
    age="вік, напрацювання, пробіг",
    since_repair="після ремонту, напрацювання після ремонту, пробіг після ремонту",
    restoration="відновлення, ступінь відновлення, коефіцієнт відновлення",
    on_failure="при відмові, у разі відмови",
    max_interval="maximum interval, макс. інтервал, максимальний інтервал",
    age_weight="вага, вага віку",
    cost="repair cost, вартість, вартість ремонту, витрати",
    hours="repair hours, duration, години, годин, тривалість, тривалість ремонту, час",
    crew="crew size, бригада, виконавці, кількість виконавців",
    eco="еко, екологія, екологічна шкода",
    failure_cost="вартість відмови",
    failure_hours="години відмови, тривалість відмови, час відмови",
    failure_eco="еко відмови, екологія відмови, екологічна шкода відмови",
    elements="parts, елементи, вузли",
    shared="спільна, спільна операція, спільно",
    price="ціна",
    primary="первинний, первинна, первинна відмова, первинний елемент, основний",
    dependent="dependant, залежний, залежна, залежна відмова, залежний елемент",
    probability="chance, ймовірність, імовірність",
    level="рівень, вид ремонту",
    every="interval, кожні, інтервал, періодичність",
    item="стаття",
    amount="сума",
    year="рік",
    at="usage, напрацювання, пробіг, момент",
    interval="інтервал",
    scope="elements, обсяг, обсяг ремонту, склад, елементи",
    schedule="графік, розклад, план",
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
)

IN_TABLE = {
    "elements": _words(name="element, element name, part, component, елемент, назва елемента, вузол, деталь"),
    "operations": _words(name="operation, task, операція, назва операції, робота", elements="element, елемент"),
    "resources": _words(name="resource, ресурс"),
    "current": _words(level="name, назва", elements="scope, обсяг"),
}

ALL_ELEMENTS = ("all", "усі", "всі", "все")
FIT = ("fit", "підібрати", "підбір", "оцінити")


def synonyms(table: str) -> dict[str, list[str]]:
    special = {name: [*COLUMNS.get(name, ()), *words] for name, words in IN_TABLE.get(table, {}).items()}
    return COLUMNS | CHOICES | special
