"""What to do, what it saves, what it risks, and what was assumed."""

from typing import NamedTuple

from overhaul.results.advice import advice
from overhaul.results.advice_sentences import verdict
from overhaul.results.cautions import cautions
from overhaul.results.comparison import savings
from overhaul.results.decision.assumptions import assumptions
from overhaul.results.decision.intervals import intervals_table
from overhaul.results.decision.next_visits import next_visits_table
from overhaul.results.labels import COMPARED, NAMES, amount, counted, heading, horizon_text, listed, stated
from overhaul.results.mixed_table import MixedTable
from overhaul.results.plan import FrontData, Plan
from overhaul.results.selection import leading_plan
from overhaul.results.sentences import difference_text, limits_kept, other_losses, plan_name, shift_text
from overhaul.tables.numbers import readable
from overhaul.tables.table import Cell, Table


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
    extent = f"{counted(len(plan.visits), 'visit')} over {horizon_text(problem)}"
    if found is None or front.current is None:
        reason = "It is the most balanced of those found." if len(front) > 1 else "It is the best found."
        unknown = "Today's practice was not given, so no saving can be stated."
        return [f"Follow {plan_name(plan)}: {extent}.", f"{reason} It keeps every limit. {unknown}"]
    told = verdict(front, found, front.current)
    if found.worse:
        return [told[0], f"{' '.join(told[1:])} This page shows {plan_name(plan)}: {extent}."]
    saved = savings(front.current.evaluation, plan.evaluation, ("money", "time", "eco"))
    gains = listed([difference_text(problem.settings, key, each) for key, each in saved.items() if each.amount > 0])
    return [f"Follow {plan_name(plan)}: {extent}." + (f" It saves {gains}." if gains else ""), *told]


def _figures(front: FrontData, plan: Plan) -> Table:
    plans, settings = [*filter(None, [front.current]), plan], front.problem.settings
    keys = [key for key in stated(front.problem, COMPARED) if any(getattr(each.evaluation, key) for each in plans)]
    rows: list[list[Cell]] = [
        [heading(settings, key), *(getattr(each.evaluation, key) for each in plans)] for key in keys
    ]
    rows.append(["Visits", *(len(each.visits) for each in plans)])
    if front.current is None:
        return MixedTable("What it takes", ("Figure", "Proposed"), rows)
    changes = [*map(shift_text, savings(front.current.evaluation, plan.evaluation, keys).values()), None]
    rows = [[*row, change] for row, change in zip(rows, changes, strict=True)]
    return MixedTable("Against today's practice", ("Figure", "Today", "Proposed", "Change"), rows)


def _risks(front: FrontData, plan: Plan) -> list[str]:
    problem, current, own, risks = front.problem, front.current, plan.evaluation, []
    if own.failures:
        cost = amount(problem.settings, "money", own.failure_money)
        failures = readable(own.failures, digits=3)
        risks.append(f"Expect {failures} failures on average. The total includes their cost, {cost}.")
    if current:
        saved = savings(current.evaluation, own, ("failures", "peak_rate"))
        risks += [f"In {NAMES[key]} it is {shift_text(each)}." for key, each in saved.items() if each.amount < 0]
        risks += other_losses(problem, plan, current)
    risks += cautions(problem, plan, "it")
    if current and current.evaluation.broken_limits:
        risks.append(f"Changing nothing has its risk too: today's practice {limits_kept(problem, current)}.")
    if front.run.stopped_by == "interrupted":
        risks.append("The search did not run to its end, so a full run may find a better plan.")
    return risks
