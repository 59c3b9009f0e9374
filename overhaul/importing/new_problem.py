"""A whole problem from a log."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any

import numpy as np

from overhaul.errors import Fault, InputError
from overhaul.importing.basis import NOT_IN_A_LOG, Basis, rounded
from overhaul.importing.elements import ImportedElement
from overhaul.importing.fleet import UNLOGGED, Fleet
from overhaul.importing.horizon import calendar_settings, usage_horizon
from overhaul.importing.jobs import Jobs
from overhaul.importing.repairs import problem_name
from overhaul.logs.labels import BLANK
from overhaul.logs.records import Records
from overhaul.problems.schema.tables import FORMAT
from overhaul.tables.text import quoted
from overhaul.translation import tr, translatable

Rows = list[dict[str, Any]]

NOTE = translatable(
    "Imported from a maintenance log: laws, costs and intervals are estimates from it. The log could not tell shared "
    "operations, dependencies, eco figures, a cap on the failure rate, bays or rules."
)


def problem_data(
    log: Records, jobs: Jobs, elements: Sequence[ImportedElement], fleet: Fleet | None, unit: str | None, basis: Basis
) -> dict[str, Any]:
    assets = _chosen_assets(fleet, unit, basis)
    owners = {e.name: set(np.unique(e.group.histories.asset).tolist()) if e.group.histories else None for e in elements}

    def has(asset: int, element: ImportedElement) -> bool:
        return (having := owners[element.name]) is None or asset in having

    elements = [element for element in elements if not assets or any(has(asset, element) for asset in assets)]
    operations, current = _practice(log, jobs, elements, basis)
    data: dict[str, Any] = {
        "format": FORMAT,
        "note": tr(NOTE),
        "settings": _settings(log, elements, fleet, assets, basis),
        "elements": [element.row() for element in elements],
        "repairs": [row for element in elements for row in element.repair_rows()],
        "operations": operations,
        "current": current,
        "history": _history(fleet, elements, assets, basis) if fleet and assets else [],
        "fitted": basis.summaries({element.name: element.repairs.names.values() for element in elements}),
    }
    if fleet and len(assets) == 1:
        data["name"] = fleet.names[assets[0]]
        data["elements"] = [row | {"age": float(fleet.age[assets[0]])} for row in data["elements"]]
    elif fleet:
        data["units"] = [
            _unit(fleet, asset, [e.name for e in elements if has(asset, e)], len(elements)) for asset in assets
        ]
    for figure in ("cost", "hours"):
        if figure not in log.table:
            basis.warn(
                "",
                figure,
                tr("The log has no column of {figure}, so these are 0. Fill them in, or give --column.", figure=figure),
            )
    for figure, text in NOT_IN_A_LOG.items():
        basis.add("", figure, text)
    return data


def _chosen_assets(fleet: Fleet | None, unit: str | None, basis: Basis) -> list[int]:
    """None of them if the log cannot say how its machines stand."""
    if fleet is None:
        if unit is not None:
            raise InputError(Fault(tr("the log gives no machine one age and one history."), field="unit"))
        basis.warn(
            "", "age", tr("The log gives no machine one age and one history, so the problem is for one new machine.")
        )
        return []
    if unit is not None:
        return [fleet.find(unit)]
    if len(assets := fleet.logged()) == 1:
        return assets
    if fleet.start is None:
        text = tr(
            "A fleet needs dates, which the log lacks, so the problem is for one new machine. Or give --unit NAME."
        )
        basis.warn("", "units", text)
        return []
    has_left = fleet.has_left()
    for asset in (asset for asset in assets if has_left[asset]):
        text = tr(
            "It has no row in the last {silent_days:,.0f} days, so it is taken to have left the fleet.",
            silent_days=fleet.silent_days[asset],
        )
        basis.warn(fleet.names[asset], "units", text)
    return [asset for asset in assets if not has_left[asset]]


def _settings(
    log: Records, elements: Sequence[ImportedElement], fleet: Fleet | None, assets: list[int], basis: Basis
) -> dict[str, Any]:
    spans = [span for element in elements for span in element.typical_spans()] or [max(float(log.age.max()), 1)]
    settings = {"unit": log.unit, "currency": log.table.units.get("cost", ""), "charge_wear": True, "cycle": "rolling"}
    basis.add(
        "", "cost", tr("Costs are as logged, with no correction for inflation. They are taken to include labour.")
    )
    basis.add(
        "", "charge_wear", tr("The wear left at the horizon is charged, so a plan cannot save by running things down.")
    )
    if fleet is None or fleet.start is None or not assets:
        basis.add("", "horizon", tr("About three of the longest intervals or lives. Change it to suit your plans."))
        return settings | {"horizon": usage_horizon(spans)}
    per_year = float(np.mean(fleet.usage_per_year[assets]))
    basis.add("", "start", tr("The log's last day."))
    basis.add(
        "", "days, step_days", tr("About two of the longest intervals, and five years at most. Change them to suit.")
    )
    if log.knows_ages:
        basis.add(
            "",
            "age, usage_per_year",
            tr("Each machine's last reading, carried on to the start at its mean usage in the log."),
        )
    else:
        basis.warn("", "age", tr("The log gives no ages, so each machine's age counts from the log's first day."))
    calendar = calendar_settings(spans, per_year, len(elements))
    return settings | {"start": fleet.start, "usage_per_year": rounded(per_year, 5)} | calendar


def _unit(fleet: Fleet, asset: int, own: list[str], element_count: int) -> dict[str, Any]:
    row = {"name": problem_name(fleet.names[asset]), "age": float(fleet.age[asset])}
    row["usage_per_year"] = rounded(fleet.usage_per_year[asset], 5)
    return row | ({"elements": own} if 0 < len(own) < element_count else {})


def _history(fleet: Fleet, elements: Sequence[ImportedElement], assets: list[int], basis: Basis) -> Rows:
    by_asset: dict[int, Rows] = {asset: [] for asset in assets}
    for element in elements:
        unlogged = []
        for past in (past for past in fleet.past(element.group) if past.asset in by_asset):
            kind = element.deepest if past.kind == UNLOGGED and not element.group.model.failure_renews else past.kind
            row = {"repair": element.repairs.names.get(kind, element.name), "ago": past.ago, "date": past.day}  # type: ignore[arg-type]
            by_asset[past.asset].append(
                row | ({"unit": problem_name(fleet.names[past.asset])} if len(assets) > 1 else {})
            )
            unlogged += [fleet.names[past.asset]] * (past.kind == UNLOGGED)
        if unlogged:
            text = tr(
                "The log shows no renewal of it on {unlogged} ({count:,} in all). As a fallback, history has one with "
                "no date, just before the log began. It may be older than that.",
                unlogged=", ".join(map(quoted, unlogged[:10])),
                count=len(unlogged),
            )
            basis.warn(element.name, "history", text)
    basis.add("", "history", tr("Each element's last renewal in the log, and the latest repair of each kind since."))
    return [row for rows in by_asset.values() for row in rows]


def _practice(log: Records, jobs: Jobs, elements: Sequence[ImportedElement], basis: Basis) -> tuple[Rows, Rows]:
    """A repair that is logged for the whole machine is one level, and its cost is that of one shared operation."""
    operations, current, sharing = [], [], defaultdict(list)
    for element in elements:
        for kind, repair in element.repairs.names.items():
            if kind in element.repairs.shared:
                sharing[kind].append((repair, element.intervals.get(kind)))
            elif kind in element.intervals:
                current.append({"level": repair, "every": element.intervals[kind].every, "elements": [repair]})
    for kind, members in sharing.items():
        name, repairs = problem_name(log.kind.names[kind] or "planned"), [repair for repair, _ in members]
        mean = jobs.mean(np.flatnonzero((log.kind.codes == kind) & (log.element.codes == BLANK)))
        operations.append({"name": name, "elements": repairs, "cost": mean.cost or 0, "hours": mean.hours or 0})
        if everies := [interval.every for _, interval in members if interval]:
            current.append({"level": name, "every": rounded(float(np.median(everies)), 3), "elements": repairs})
        text = tr(
            "It is logged for the whole machine ({jobs:,} times), so its mean figures are one shared operation's.",
            jobs=mean.jobs,
        )
        basis.add(name, "operations, current", text)
    return operations, current
