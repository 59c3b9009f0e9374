"""An existing problem's history, brought up to a log's last day."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any

from overhaul.errors import suggestion
from overhaul.fitting.groups import Group
from overhaul.fitting.renewals import kinds_by_depth
from overhaul.importing.basis import Basis, rounded
from overhaul.importing.changes import Changes
from overhaul.importing.fleet import UNLOGGED, Fleet
from overhaul.importing.machines import Machine
from overhaul.importing.repairs import problem_name, repair_name
from overhaul.logs.records import date_of
from overhaul.logs.words import LIGHT, depth_of
from overhaul.problems.schema import Element, Problem
from overhaul.tables.text import name_key, quoted
from overhaul.translation import tr


def logged_element(problem: Problem, name: str | None) -> Element | None:
    if name is None:
        return problem.elements[0] if len(problem.elements) == 1 else None
    return next((row for row in problem.elements if name_key(row.name) == name_key(problem_name(name))), None)


def move_history(
    problem: Problem, fleet: Fleet, groups: Sequence[Group], machines: list[Machine], changes: Changes, basis: Basis
) -> None:
    owners = {name: name for name in problem.names} | {row.name: row.element for row in problem.repairs}
    has = {unit.name: unit.has for unit in problem.units}
    by_asset = {machine.asset: machine for machine in machines}
    known = {(row.unit, owners[row.repair]) for row in problem.history}
    known |= {(None, element.name) for element in problem.elements if element.since_repair is not None}
    logged: dict[tuple[str | None, str], list[tuple[float, Any]]] = defaultdict(list)
    added = []
    for group in groups:
        if (element := logged_element(problem, group.element)) is None:
            name = group.element or ""
            basis.warn(
                name,
                "history",
                tr("It is not an element, so its rows are not used.{hint}", hint=suggestion(name, problem.names)),
            )
            continue
        names = _repair_names(problem, fleet, group, element, basis)
        _note_logged(fleet, group, names, by_asset, logged)
        for past in fleet.past(group, only_latest=element.ageing == "shift"):
            machine = by_asset.get(past.asset)
            if machine is None or (machine.name and not has[machine.name](element.name)):
                continue
            if past.kind == UNLOGGED and not known.isdisjoint({(None, element.name), (machine.name, element.name)}):
                continue
            age = machine.age if problem.units else element.age + machine.advance
            ago = rounded(past.ago * machine.factor, 9)
            if (repair := names.get(past.kind, element.name if past.kind < 0 else None)) and ago <= age:
                added.append({"unit": machine.name, "repair": repair, "ago": ago, "date": past.day})
    for row, item in enumerate(problem.history):
        meant = [
            m for m in machines if item.unit in (None, m.name) and (not m.name or has[m.name](owners[item.repair]))
        ]
        agos = [None if item.ago is None else rounded(max(item.ago + machine.advance, 0), 9) for machine in meant]
        kept = [
            {"unit": machine.name, "ago": ago}
            for machine, ago in zip(meant, agos, strict=True)
            if not any(_is_same(ago, item.date, *done, machine.age) for done in logged[machine.name, item.repair])
        ]
        if item.ago is not None or len(kept) < len(meant):
            changes.replace("history", row, item, kept)
    repaired = {owners[row["repair"]] for row in added}  # type: ignore[index]
    for row, element in enumerate(problem.elements):
        if element.since_repair is not None:  # An element has this or a history, not both.
            since = None if element.name in repaired else rounded(element.since_repair + machines[0].advance, 12)
            changes.set("elements", row, since_repair=since)
    changes.added["history"] += added
    basis.add(
        "",
        "history",
        tr("The log's latest repairs are put in ({count:,} rows). Rows that it lacks stay.", count=len(added)),
    )


def _is_same(ago: float | None, day: Any, logged_ago: float, logged_day: Any, age: float) -> bool:
    return day == logged_day if day else ago is not None and abs(ago - logged_ago) <= 1e-6 * age


def _note_logged(fleet: Fleet, group: Group, names: dict[int, str], by_asset: dict[Any, Machine], logged: Any) -> None:
    """Every repair in the log, so that the rows which an earlier import wrote can give way to later ones."""
    if (histories := group.histories) is None:
        return
    for asset, kind, age, row in zip(histories.asset, histories.kind, histories.age, histories.rows, strict=True):
        repair = names.get(kind) if kind >= 0 or not group.model.failure_renews else names.get(-1)
        if repair and row >= 0 and (machine := by_asset.get(asset)):
            day = fleet.log.day[row]
            logged[machine.name, repair].append(
                ((fleet.age[asset] - age) * machine.factor, day == day and date_of(day).date())
            )


def _repair_names(problem: Problem, fleet: Fleet, group: Group, element: Element, basis: Basis) -> dict[int, str]:
    """The problem's repair for each kind in the log: the one named like it, or that of the level named like it."""
    own = [element.name, *(row.name for row in problem.repairs if row.element == element.name)]
    by_key = {
        name_key(level.level): name
        for level in problem.current
        for name in problem.members(level.elements)
        if name in own
    }
    by_key |= {name_key(name): name for name in own[1:]}
    kinds, names = kinds_by_depth(group.histories) if group.histories else [], {}
    for kind in kinds:
        word = fleet.log.kind.names[kind]
        spellings = (repair_name(element.name, word), word, f"{element.name} {word}", f"{word} {element.name}")
        if found := next((by_key[key] for key in map(name_key, spellings) if key in by_key), None):
            names[kind] = found
    rest = [kind for kind in kinds if kind not in names]
    if (
        rest
        and (len(kinds) == 1 or depth_of(fleet.log.kind.names[rest[-1]]) > LIGHT)
        and element.name not in names.values()
    ):
        names[rest.pop()] = element.name
    for word in (fleet.log.kind.names[kind] for kind in rest):
        wanted = quoted(repair_name(element.name, word))
        text = tr(
            "No repair of it matches {word}, so those rows are not used. To use them, name one {wanted}.",
            word=quoted(word),
            wanted=wanted,
        )
        basis.warn(element.name, "history", text)
    return names | ({-1: element.name} if group.model.failure_renews else {})
