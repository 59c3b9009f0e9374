"""The words that people write for what happened, in English, Ukrainian and Russian."""

import re

from overhaul.tables.text import folded, name_key, phrases

MEANINGS = ("failure", "repair", "running", "ignore")
ANY_WORD = "*"
# How much a planned repair is likely to do, by its name.
LIGHT, ROUTINE, UNSTATED, HEAVY, REPLACEMENT = range(5)

YES = frozenset(map(folded, phrases("1, yes, y, true, x, х, +, ✓, так, істина, да")))
NO = frozenset(map(folded, phrases("0, no, n, false, -, ні, хибність, нет")))
_PLANNED = phrases(
    "repair, planned, planned|scheduled|preventive|preventative repair|maintenance|work, preventive, preventative",
    "scheduled, PM, PPM, maintenance, ремонт, плановий, планова, планове, план, плановий ремонт, ППР, плановый",
)
_EXACT = {
    "failure": phrases("1, yes, y, true, так, істина, F, broken, broke, CM, EM, BD, НР, НПР"),
    "running": phrases(
        "0, no, n, false, ні, хибність, S, C, suspended, suspension, censored, right censored, survived, working",
        "running, still running, in service, operating, ok, end, end of observation, not failed, no failure",
        "працює, в роботі, у роботі, в експлуатації, справний, справна, справне, без відмови, призупинено",
        "працездатний|працездатна|працездатне, без відмов, не відмовив|відмовила|відмовило",
        "цензуровано, кінець, кінець спостереження",
    ),
    "repair": (*_PLANNED, "service", "обслуговування"),
}
_BY_WORD = {folded(word): meaning for meaning, words in _EXACT.items() for word in words}
_UNPLANNED = r"(?:\bun|\bnon|\bnot).?(?:plan|sched)|(?:\bне|поза|вне).?план"
_FAILURE = re.compile(
    rf"{_UNPLANNED}|\bfail|\bfault|break.?down|correcti|emergenc|reactive|відмов|полом|несправ|авар|отказ|неисправ"
)
_REPAIR = re.compile(
    r"\bplan+ed|\bschedul|prevent|periodic|routine|overhaul|inspect|lubric|cleaning|\bпланов|профілакт|профилакт"
    r"|регламент|капітальн|капитальн|огляд|осмотр|технічне обслуг|^(?:то|пр|тр|кр|ср|to|pr|kr)(?:[ -]?\d\w?)?$"
)
_NEGATED = re.compile(r"\b(?:no|not|without|false|cancel\w*|без|не|скасов\w*|хибн\w*)\b")
_DEPTHS = (
    (REPLACEMENT, r"replac|renew|swap|exchang|замін|замен"),
    (HEAVY, r"overhaul|rebuil|major|капітальн|капитальн|^(?:кр|kr)"),
    (LIGHT, r"inspect|check|lubric|clean|wash|огляд|осмотр|перевір|змащ|очищ|чищ|мийк"),
    (ROUTINE, r"minor|service|обслуг|^(?:то|to)(?:\b|\d)"),
)


def word_key(word: str) -> str:
    """Folded, unless it is a number: -1 and 0.1 are not 1 and 01."""
    word = word.strip()
    return re.sub(r"[.,]0+$", "", word) if re.fullmatch(r"[-+\d.,]+", word) else folded(word)


def meaning_of(word: str) -> str | None:
    """None for a word that could mean either, such as "replacement", and for a site's own code, such as PM01."""
    if known := _BY_WORD.get(word_key(word)):
        return known
    text = name_key(word).replace("_", " ")
    if _NEGATED.search(re.sub(_UNPLANNED, "", text)):
        return None
    is_failure, is_repair = _FAILURE.search(text), _REPAIR.search(text)
    if is_failure and is_repair:
        return "failure" if re.search(_UNPLANNED, text) and not re.search("inspect|огляд|осмотр", text) else None
    return "failure" if is_failure else "repair" if is_repair else None


def names_no_kind(word: str) -> bool:
    """Whether the word says only that a repair was planned."""
    return word_key(word) in {*map(folded, _PLANNED), *YES, *NO, ""}


def depth_of(kind: str) -> int:
    return next((depth for depth, pattern in _DEPTHS if re.search(pattern, name_key(kind))), UNSTATED)
