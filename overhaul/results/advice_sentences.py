"""What is recommended, or why nothing is, in sentences."""

from overhaul.results.advice import Advice, advice
from overhaul.results.comparison import difference_text, savings
from overhaul.results.labels import COMPARED, figure_name, horizon_text, listed
from overhaul.results.plan import OFF_FRONT, FrontData, Plan
from overhaul.results.sentences import against_current, outcome
from overhaul.translation import tr, translatable

THE_RECOMMENDED = translatable("the recommended plan")


def advice_sentences(front: FrontData) -> list[str]:
    """Nothing where the problem does not state today's practice."""
    if (found := advice(front)) is None or (current := front.current) is None:
        return []
    plan, problem = found.plan, front.problem
    if found.worse:
        return verdict(front, found, current)
    where = (
        tr("It is not on the front.")
        if plan.number == OFF_FRONT
        else tr("It is schedule {number} of the front.", number=plan.number)
    )
    return [
        *verdict(front, found, current),
        tr(
            "Over {horizon} it {outcome}. {where}",
            horizon=horizon_text(problem),
            outcome=outcome(problem.settings, plan),
            where=where,
        ),
        *against_current(problem, plan, current, tr(THE_RECOMMENDED)),
    ]


def verdict(front: FrontData, found: Advice, current: Plan) -> list[str]:
    plan, saved = found.plan, savings(current.evaluation, found.plan.evaluation, COMPARED)
    figures = [
        figure_name(key) for key in COMPARED if getattr(plan.evaluation, key) or getattr(current.evaluation, key)
    ]
    anything = listed(figures, either=True) or tr("anything")
    if not found.worse and not any(difference.amount for difference in saved.values()):
        return [
            tr(
                "No cheaper plan was found that is no worse in {anything}, so the recommended plan equals today's.",
                anything=anything,
            )
        ]
    if not found.worse:
        return [
            tr(
                "The recommended plan is the cheapest found that keeps every limit and is no worse than today's "
                "practice in {anything}.",
                anything=anything,
            )
        ]
    losses = listed([difference_text(front.problem.settings, key, saved[key]) for key in found.worse])
    return [
        tr(
            "No plan was found that keeps every limit and is no worse than today's practice in {anything}.",
            anything=anything,
        ),
        tr("The nearest, schedule {number}, adds {losses}.", number=plan.number, losses=losses),
        tr("Today's practice breaks a limit, so some loss may be the price of keeping it.")
        if current.evaluation.broken_limits
        else tr("Today's practice keeps every limit, so it can stay unless that loss is accepted."),
    ]
