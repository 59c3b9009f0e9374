"""What to do, what it saves, what it risks, and what was assumed."""

from typing import NamedTuple

from overhaul.results.advice import advice
from overhaul.results.advice_sentences import verdict
from overhaul.results.cautions import cautions
from overhaul.results.comparison import difference_text, savings, shift_text
from overhaul.results.decision.assumptions import assumptions
from overhaul.results.decision.intervals import intervals_table
from overhaul.results.decision.next_visits import next_visits_table
from overhaul.results.labels import COMPARED, amount, figure_name, heading, horizon_text, listed, stated, visits_text
from overhaul.results.mixed_table import MixedTable
from overhaul.results.plan import FrontData, Plan
from overhaul.results.selection import leading_plan
from overhaul.results.sentences import limits_kept, other_losses, plan_name
from overhaul.tables.numbers import readable
from overhaul.tables.table import Cell, Table
from overhaul.translation import tr


class Decision(NamedTuple):
    action: list[str]  # The first sentence is the headline.
    figures: Table
    risks: list[str]
    intervals: Table
    visits: Table
    assumptions: list[str]


def decision(front: FrontData) -> Decision:
    problem, plan = front.problem, leading_plan(front)
    return Decision(
        action=_action(front, plan),
        figures=_figures(front, plan),
        risks=_risks(front, plan),
        intervals=intervals_table(problem, plan),
        visits=next_visits_table(problem, plan),
        assumptions=assumptions(front),
    )


def _action(front: FrontData, plan: Plan) -> list[str]:
    problem, found = front.problem, advice(front)
    extent = tr("{visits} over {horizon}", visits=visits_text(len(plan.visits)), horizon=horizon_text(problem))
    if found is None or front.current is None:
        reason = tr("It is the most balanced of those found.") if len(front) > 1 else tr("It is the best found.")
        unknown = tr("Today's practice was not given, so no saving can be stated.")
        return [
            tr("Follow {plan}: {extent}.", plan=plan_name(plan), extent=extent),
            tr("{reason} It keeps every limit. {unknown}", reason=reason, unknown=unknown),
        ]
    told = verdict(front, found, front.current)
    if found.worse:
        return [
            told[0],
            tr(
                "{told} This page shows {plan}: {extent}.", told=" ".join(told[1:]), plan=plan_name(plan), extent=extent
            ),
        ]
    saved = savings(front.current.evaluation, plan.evaluation, ("money", "time", "eco"))
    gains = listed([difference_text(problem.settings, key, each) for key, each in saved.items() if each.amount > 0])
    return [
        tr("Follow {plan}: {extent}.", plan=plan_name(plan), extent=extent)
        + (tr(" It saves {gains}.", gains=gains) if gains else ""),
        *told,
    ]


def _figures(front: FrontData, plan: Plan) -> Table:
    plans, settings = [*filter(None, [front.current]), plan], front.problem.settings
    keys = [key for key in stated(front.problem, COMPARED) if any(getattr(each.evaluation, key) for each in plans)]
    rows: list[list[Cell]] = [
        [heading(settings, key), *(getattr(each.evaluation, key) for each in plans)] for key in keys
    ]
    rows.append([tr("Visits"), *(len(each.visits) for each in plans)])
    if front.current is None:
        return MixedTable(tr("What it takes"), (tr("Figure"), tr("Proposed")), rows)
    changes = [*map(shift_text, savings(front.current.evaluation, plan.evaluation, keys).values()), None]
    rows = [[*row, change] for row, change in zip(rows, changes, strict=True)]
    return MixedTable(tr("Against today's practice"), (tr("Figure"), tr("Today"), tr("Proposed"), tr("Change")), rows)


def _risks(front: FrontData, plan: Plan) -> list[str]:
    problem, current, own, risks = front.problem, front.current, plan.evaluation, []
    if own.failures:
        cost = amount(problem.settings, "money", own.failure_money)
        failures = readable(own.failures, digits=3)
        risks.append(
            tr(
                "Expect {failures} failures on average. The total includes their cost, {cost}.",
                failures=failures,
                cost=cost,
            )
        )
    if current:
        saved = savings(current.evaluation, own, ("failures", "peak_rate"))
        risks += [
            tr("In {figure} it is {shift}.", figure=figure_name(key), shift=shift_text(each))
            for key, each in saved.items()
            if each.amount < 0
        ]
        risks += other_losses(problem, plan, current)
    risks += cautions(problem, plan, tr("it"))
    if current and current.evaluation.broken_limits:
        risks.append(
            tr(
                "Changing nothing has its risk too: today's practice {keeps_limits}.",
                keeps_limits=limits_kept(problem, current),
            )
        )
    if front.run.stopped_by == "interrupted":
        risks.append(tr("The search did not run to its end, so a full run may find a better plan."))
    return risks
