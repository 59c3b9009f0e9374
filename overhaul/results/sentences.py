"""Plain sentences about one schedule, and about the problem behind it."""

from collections.abc import Iterable

from overhaul.problems.checks.fleet_review import ASSUMPTIONS
from overhaul.problems.checks.fleet_timing import postponements_told
from overhaul.problems.fleet import FleetBreach, fleet_breaches, fleet_of
from overhaul.problems.fleet.wording import breach_sentence
from overhaul.problems.model import OBJECTIVES, Evaluation
from overhaul.problems.model.limits.base import limit_name
from overhaul.problems.schema import Problem, Settings
from overhaul.results.bottlenecks import bottleneck_sentences
from overhaul.results.cautions import cautions
from overhaul.results.comparison import breaches_of, difference_text, in_figure, savings, shift_text
from overhaul.results.labels import amount, breaches_text, horizon_text, listed, percent, visits_text
from overhaul.results.levels import departs_from_cycle
from overhaul.results.plan import OFF_FRONT, FleetPlan, Plan
from overhaul.tables.numbers import exact, readable, with_unit
from overhaul.translation import tr, translatable

_MOST_FITS_TOLD = _MOST_BREACHES_TOLD = 5
_NOTABLE_RISE = 0.001  # A smaller one would not show in four digits.
TAKES = {
    "money": translatable("costs {amount}"),
    "time": translatable("takes {amount}"),
    "eco": translatable("has an eco impact of {amount}"),
}


def plan_name(plan: Plan) -> str:
    if plan.number == OFF_FRONT:
        return tr("the recommended plan")
    return tr("schedule {number}", number=plan.number) if plan.number else tr("this schedule")


def takes(settings: Settings, plan: Plan, objective: str) -> str:
    """What follows a plan's name: "costs 3,764 UAH"."""
    return tr(TAKES[objective], amount=amount(settings, objective, getattr(plan.evaluation, objective)))


def outcome(settings: Settings, plan: Plan) -> str:
    """What follows a plan's name: "costs 3,764 UAH and takes ...". An objective that is 0 is mostly not in use."""
    used = [objective for objective in OBJECTIVES if getattr(plan.evaluation, objective)]
    totals = listed([takes(settings, plan, objective) for objective in used]) or tr("costs nothing")
    failures = readable(plan.evaluation.failures)
    return tr(
        "{totals}, with {visits} and {failures} expected failures",
        totals=totals,
        visits=visits_text(len(plan.visits)),
        failures=failures,
    )


def limits_kept(problem: Problem, plan: Plan) -> str:
    """What follows a plan's name: "keeps every limit", or which it breaks and by how much."""
    if not plan.evaluation.broken_limits:
        return tr("keeps every limit")
    if isinstance(plan, FleetPlan):
        limits = dict.fromkeys(found.breach.limit for found in fleet_breaches(fleet_of(problem), plan.schedule))
        return tr("breaks {limits}", limits=listed(list(map(limit_name, limits)), most=10))
    return tr("breaks {limits}", limits=breaches_text(problem.settings, breaches_of(problem, plan.schedule)))


def first_breaches(problem: Problem, plan: Plan) -> list[str]:
    """For a fleet: when and by which units each of the first few limits is first broken."""
    if not isinstance(plan, FleetPlan) or not plan.evaluation.broken_limits:
        return []
    first: dict[str, FleetBreach] = {}
    for found in fleet_breaches(fleet_of(problem), plan.schedule):
        first.setdefault(found.breach.limit, found)
    return [breach_sentence(problem.settings, found) for found in first.values()][:_MOST_BREACHES_TOLD]


def against_current(problem: Problem, plan: Plan, current: Plan | None, name: str) -> list[str]:
    """Today's practice, and what the plan called `name` changes. Nothing where the problem has no `current`."""
    if current is None:
        return []
    return [todays_practice(problem, current), *changes_from_today(problem, plan, current, name)]


def todays_practice(problem: Problem, current: Plan) -> str:
    told = tr(
        "Today's practice {outcome}. It {keeps_limits}.",
        outcome=outcome(problem.settings, current),
        keeps_limits=limits_kept(problem, current),
    )
    return " ".join([told, *first_breaches(problem, current)[:1]])


def changes_from_today(problem: Problem, plan: Plan, current: Plan, name: str) -> list[str]:
    """What is better in the plan called `name`, and all that is worse."""
    settings, saved = problem.settings, savings(current.evaluation, plan.evaluation)
    gains = [difference_text(settings, key, saved[key]) for key in OBJECTIVES if saved[key].amount > 0]
    losses = [difference_text(settings, key, saved[key]) for key in OBJECTIVES if saved[key].amount < 0]
    if gains and losses:
        verdict = tr(
            "Against today's practice, {name} saves {gains}, but adds {losses}.",
            name=name,
            gains=listed(gains),
            losses=listed(losses),
        )
    elif gains or losses:
        verdict = (
            tr("Against today's practice, {name} saves {gains}.", name=name, gains=listed(gains))
            if gains
            else tr("Against today's practice, {name} adds {losses}.", name=name, losses=listed(losses))
        )
    else:
        verdict = tr("Against today's practice, {name} changes no objective.", name=name)
    failures, peak_rate = (shift_text(saved[key]) for key in ("failures", "peak_rate"))
    return [
        verdict
        + " "
        + tr(
            "Its expected failures are {failures}, and its peak failure rate is {peak_rate}.",
            failures=failures,
            peak_rate=peak_rate,
        ),
        *other_losses(problem, plan, current),
    ]


def other_losses(problem: Problem, plan: Plan, current: Plan) -> list[str]:
    """What is worse than today, apart from the objectives, the failures and the peak rate."""
    own, today, settings = plan.evaluation, current.evaluation, problem.settings
    units = {row.name: row.unit for row in problem.resources}
    pairs = [
        (tr("visits"), len(plan.visits), len(current.visits), ""),
        (tr("spending on visits"), own.planned_money, today.planned_money, settings.currency),
        (tr("dependents damaged"), own.damaged, today.damaged, ""),
        *((name, volume, (today.resources or {})[name], units[name]) for name, volume in (own.resources or {}).items()),
    ]
    if own.availability is not None and today.availability is not None:
        pairs.append((tr("time out of service"), 100 * (1 - own.availability), 100 * (1 - today.availability), "%"))
    higher = [
        tr("{what} ({value} against {base})", what=what, value=with_unit(readable(value), label), base=readable(base))
        for what, value, base, label in pairs
        if value > base * (1 + _NOTABLE_RISE)
    ]
    return [
        *([tr("It is higher than today in {higher}.", higher=listed(higher))] if higher else []),
        *_more_wear(settings, own, today),
    ]


def plan_findings(problem: Problem, plan: Plan, current: Plan | None) -> list[str]:
    """The answer about one plan."""
    settings, name = problem.settings, plan_name(plan)
    horizon = horizon_text(problem)
    sentences = [
        tr(
            "Over {horizon}, {name} {outcome}. It {keeps_limits}.",
            horizon=horizon,
            name=name,
            outcome=outcome(settings, plan),
            keeps_limits=limits_kept(problem, plan),
        )
    ]
    if isinstance(plan, FleetPlan):
        sentences += first_breaches(problem, plan) or bottleneck_sentences(problem, plan, name)
    if cycle := [
        tr("{level} every {every}", level=level.level, every=amount(settings, "every", level.every))
        for level in plan.levels
    ]:
        sentences.append(tr("Its cycle is {cycle}.", cycle=listed(cycle, most=len(cycle))))
    if departs_from_cycle(problem, plan):
        sentences.append(
            tr("Some visits depart from the cycle, to keep the rules and the calendar. Follow the visits.")
        )
    return sentences + against_current(problem, plan, current, name) + cautions(problem, plan, name)


def caveats(problem: Problem, evaluations: Iterable[Evaluation] = ()) -> list[str]:
    """What a reader must know beside any figure: where the inputs come from, and how exact the sums are."""
    sentences = [problem.note] if problem.note else []
    sentences += [*postponements_told(problem), *([tr(ASSUMPTIONS)] if problem.units else [])]
    if len(problem.fitted) > _MOST_FITS_TOLD:
        names = listed([fit.element for fit in problem.fitted])
        sentences.append(
            tr(
                "The laws of {count:,} elements were fitted to failure records: {names}.",
                count=len(problem.fitted),
                names=names,
            )
        )
    else:
        sentences += [
            tr(
                "The law of {element} was fitted to failure records: {summary}",
                element=fit.element,
                summary=fit.about_law,
            )
            for fit in problem.fitted
        ]
    if problem.settings.charge_wear:
        sentences.append(tr("Money, time and eco include the wear that is left at the horizon."))
    if problem.settings.discount_rate:
        sentences.append(
            tr(
                "Total money is discounted at {discount_rate} % a year.",
                discount_rate=exact(100 * problem.settings.discount_rate),
            )
        )
    if errors := [evaluation.standard_error for evaluation in evaluations if evaluation.standard_error]:
        worst = [
            in_figure(key, amount(problem.settings, key, max(error[key] for error in errors), digits=2))
            for key in OBJECTIVES
        ]
        if len(errors) > 1:
            sentences.append(
                tr(
                    "Large cascades of failures were sampled, so the standard error is at most {worst}.",
                    worst=listed(worst),
                )
            )
        else:
            sentences.append(
                tr("Large cascades of failures were sampled, so the standard error is {worst}.", worst=listed(worst))
            )
    return sentences


def _more_wear(settings: Settings, own: Evaluation, today: Evaluation) -> list[str]:
    """A saving that comes from running the equipment down is no saving."""
    money, wear = savings(today, own, ("money", "wear_left")).values()
    if wear.amount >= 0:
        return []
    more = amount(settings, "money", -wear.amount, digits=3)
    if settings.charge_wear:
        return [tr("It also leaves {more} more wear at the horizon, which its money includes.", more=more)]
    if money.amount <= 0:
        return [tr("It also leaves {more} more wear at the horizon, which its money does not include.", more=more)]
    share = -100 * wear.amount / money.amount
    size = (
        tr("{share} of the money saved", share=percent(share))
        if share < 99.5
        else tr("as much as all the money saved, or more")
    )
    return [
        tr(
            "It also leaves {more} more wear at the horizon, which the saving does not count: that is {size}. To "
            "count it, set charge_wear, in format 2.",
            more=more,
            size=size,
        )
    ]
