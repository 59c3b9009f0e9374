"""What changes against the previous plan, in sentences and in a table."""

from collections import Counter

from overhaul.problems.schema import Problem
from overhaul.problems.schema.previous_plan import PreviousPlan
from overhaul.results.advice import greatest_excess
from overhaul.results.changes import changes, continued_old_plan
from overhaul.results.comparison import difference_text, savings
from overhaul.results.labels import COMPARED, days_text, heading, listed, stated
from overhaul.results.listings import SEPARATOR
from overhaul.results.plan import FrontData, Plan
from overhaul.results.selection import leading_plan
from overhaul.results.sentences import limits_kept, plan_name
from overhaul.tables.table import Cell, Table
from overhaul.translation import tr, translatable

_KINDS = {
    "moved": translatable("moved"),
    "rescoped": translatable("other repairs"),
    "added": translatable("added"),
    "dropped": translatable("dropped"),
    "beyond": translatable("after the old plan's end"),
}


def front_change_sentences(front: FrontData) -> list[str]:
    """About the plan that the outputs open with. The old plan may have been another trade-off, so its like is named."""
    if front.problem.previous is None:
        return []
    leading = leading_plan(front)
    old = continued_old_plan(front.problem, leading).evaluation
    nearest = min([leading, *front], key=lambda plan: greatest_excess(plan.evaluation, old))
    sentences = change_sentences(front.problem, leading)
    if nearest is not leading:
        sentences.append(
            tr(
                "Schedule {number} gives up least against the old plan. `overhaul pick` lists its changes.",
                number=nearest.number,
            )
        )
    return sentences


def change_sentences(problem: Problem, plan: Plan) -> list[str]:
    if (previous := problem.previous) is None:
        return []
    found = changes(problem, plan)
    count, name = Counter(change.kind for change in found), plan_name(plan)
    sentences = [
        tr(
            "Visits of {name} against the old plan: {kept:,} kept, {moved:,} moved, {rescoped:,} with other repairs, "
            "{added:,} added and {dropped:,} dropped.",
            name=name,
            kept=count["kept"],
            moved=count["moved"],
            rescoped=count["rescoped"],
            added=count["added"],
            dropped=count["dropped"],
        ),
        *_savings(problem, plan),
    ]
    if slight := sum(change.is_slight for change in found):
        sentences.insert(
            1, tr("Moved by less than one step of the grid, which begins at the new start: {count:,}.", count=slight)
        )
    if count["beyond"]:
        sentences.append(
            tr(
                "Visits after the old plan's end, which that comparison counts in both: {beyond:,}.",
                beyond=count["beyond"],
            )
        )
    return sentences + freezing_sentences(problem, previous)


def changes_table(problem: Problem, plan: Plan) -> Table | None:
    """Without the visits that are kept."""
    found = [change for change in changes(problem, plan) if change.kind != "kept"]
    if not found:
        return None
    columns: dict[str, list[Cell]] = {tr("Unit"): [change.unit for change in found]} if problem.units else {}
    columns[tr("Change")] = [tr(_KINDS[change.kind]) for change in found]
    if problem.settings.start:
        order = sorted(range(len(found)), key=lambda k: str(found[k].old_date or found[k].new_date))
        columns[tr("Old date")], columns[tr("New date")] = (
            [each.old_date for each in found],
            [each.new_date for each in found],
        )
    else:
        order = list(range(len(found)))
        columns[heading(problem.settings, "old_at")] = [change.old_at for change in found]
        columns[heading(problem.settings, "new_at")] = [change.new_at for change in found]
    columns[tr("Repairs added")] = [SEPARATOR.join(change.repairs_added) or None for change in found]
    columns[tr("Repairs dropped")] = [SEPARATOR.join(change.repairs_dropped) or None for change in found]
    return Table(tr("Changes"), list(columns), [[cells[k] for cells in columns.values()] for k in order])


def _savings(problem: Problem, plan: Plan) -> list[str]:
    old = continued_old_plan(problem, plan)
    keys = [key for key in stated(problem, COMPARED) if key != "wear_left" or not problem.settings.charge_wear]
    saved = savings(old.evaluation, plan.evaluation, keys)
    gains = listed([difference_text(problem.settings, key, each) for key, each in saved.items() if each.amount > 0])
    losses = listed([difference_text(problem.settings, key, each) for key, each in saved.items() if each.amount < 0])
    sentences = [tr("The changes save {gains}.", gains=gains) if gains else tr("The changes save nothing.")]
    sentences += [tr("They add {losses}.", losses=losses)] if losses else []
    return sentences + (
        [tr("As things stand now, the old plan {keeps_limits}.", keeps_limits=limits_kept(problem, old))]
        if old.evaluation.broken_limits
        else []
    )


def freezing_sentences(problem: Problem, previous: PreviousPlan) -> list[str]:
    sentences = []
    if previous.freeze_days:
        sentences.append(
            tr(
                "Old visits that are frozen, within {days} of the start: {count:,}.",
                days=days_text(previous.freeze_days),
                count=len(previous.frozen),
            )
        )
    if problem.units and previous.units_with_additions:
        units = listed(previous.units_with_additions)
        sentences.append(
            tr("Repairs may be added in those days for {units}, whose frozen visits alone break a limit.", units=units)
        )
    elif previous.units_with_additions:
        sentences.append(tr("Repairs may be added in those days, since the frozen visits alone break a limit."))
    if previous.past_visits:
        sentences.append(
            tr(
                "Old visits dated on or before the start: {past_visits:,}. They count as done only where the "
                "problem's history has them.",
                past_visits=previous.past_visits,
            )
        )
    return sentences
