"""What is recommended, or why nothing is, in sentences."""

from overhaul.results.advice import Advice, advice
from overhaul.results.comparison import savings
from overhaul.results.labels import COMPARED, NAMES, horizon_text, listed
from overhaul.results.plan import OFF_FRONT, FrontData, Plan
from overhaul.results.sentences import against_current, difference_text, outcome

THE_RECOMMENDED = "the recommended plan"


def advice_sentences(front: FrontData) -> list[str]:
    """Nothing where the problem does not state today's practice."""
    if (found := advice(front)) is None or (current := front.current) is None:
        return []
    plan, problem = found.plan, front.problem
    if found.worse:
        return verdict(front, found, current)
    where = "It is not on the front" if plan.number == OFF_FRONT else f"It is schedule {plan.number} of the front"
    return [
        *verdict(front, found, current),
        f"Over {horizon_text(problem)} it {outcome(problem.settings, plan)}. {where}.",
        *against_current(problem, plan, current, THE_RECOMMENDED),
    ]


def verdict(front: FrontData, found: Advice, current: Plan) -> list[str]:
    plan, saved = found.plan, savings(current.evaluation, found.plan.evaluation, COMPARED)
    figures = [NAMES[key] for key in COMPARED if getattr(plan.evaluation, key) or getattr(current.evaluation, key)]
    anything = listed(figures, conjunction="or") or "anything"
    if not found.worse and not any(difference.amount for difference in saved.values()):
        return [f"No cheaper plan was found that is no worse in {anything}, so the recommended plan equals today's."]
    if not found.worse:
        return [
            f"The recommended plan is the cheapest found that keeps every limit and is no worse than today's practice "
            f"in {anything}."
        ]
    losses = listed([difference_text(front.problem.settings, key, saved[key]) for key in found.worse])
    return [
        f"No plan was found that keeps every limit and is no worse than today's practice in {anything}.",
        f"The nearest, schedule {plan.number}, adds {losses}.",
        "Today's practice breaks a limit, so some loss may be the price of keeping it."
        if current.evaluation.broken_limits
        else "Today's practice keeps every limit, so it can stay unless that loss is accepted.",
    ]
