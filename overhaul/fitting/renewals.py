"""Which of an element's planned repairs make it new, and so also reveal an age that the log began without."""

from collections.abc import Mapping

from overhaul.fitting.estimate import NoEstimateError, estimate
from overhaul.fitting.histories import Histories, RepairModel
from overhaul.logs.words import LIGHT, ROUTINE, UNSTATED, depth_of

MOST_KINDS = 10
_LEAST_FAILURES = 5
_CLEAR_AGEING = 1.8  # A Weibull shape.
_DECISIVE, _SUGGESTIVE = 2.7, 0.8  # Gains in log-likelihood that chance gives once in 100 times, and once in 10.


def kinds_by_depth(histories: Histories) -> list[int]:
    """The element's kinds of repair, the lightest first: by their names, and then the commonest first."""
    kinds, counts, names = histories.kinds, histories.kind_counts, histories.records.kind.names
    ordered = sorted(zip(kinds.tolist(), counts, strict=True), key=lambda pair: (depth_of(names[pair[0]]), -pair[1]))
    return [kind for kind, _ in ordered]


def restoration_names(histories: Histories, model: RepairModel) -> tuple[str, ...]:
    if len(kinds_by_depth(histories)) < 2 or not model.partial:
        return ("restoration",)
    return tuple(f"restoration ({histories.records.kind.names[kind] or 'planned'})" for kind in model.partial)


def repair_model(histories: Histories, fixed: Mapping[str, float], *, failure_renews: bool) -> RepairModel:
    """The deepest kinds are taken to renew, unless the failures after them clearly say otherwise."""
    kinds, names = kinds_by_depth(histories), histories.records.kind.names
    if failure_renews:  # Then a plan knows only repairs that renew, and repairs that change nothing.
        depths = [depth_of(names[kind]) for kind in kinds]
        idle = ROUTINE if max(depths, default=0) >= UNSTATED else LIGHT
        renewing = [
            kind for kind, depth in zip(kinds, depths, strict=True) if depth > idle and fixed.get("restoration", 1)
        ]
        return RepairModel(renewing, (), renewing, failure_renews=True)
    if not kinds or (len(kinds) == 1 and histories.windows.is_known[histories.asset].all()):
        return RepairModel((), kinds, kinds)
    deep = kinds[_lightest_renewal(histories, kinds) :]
    renewed, partial = RepairModel(deep, kinds[: -len(deep)], deep), RepairModel((), kinds, deep)
    held = [fixed.get(name, fixed.get("restoration")) for name in restoration_names(histories, partial)[-len(deep) :]]
    if not histories.records.knows_ages or all(value == 1 for value in held):
        return renewed
    if any(value is not None for value in held):
        return partial
    fitted, as_new = (histories.sample(model, restoration_names(histories, model))[0] for model in (partial, renewed))
    if as_new.failure_count < _LEAST_FAILURES:
        return renewed
    try:
        plain = estimate(as_new, "weibull", fixed)
        start = None
        # A repair that does far less than renew makes the ageing after it look slight, and its maximum lies far off.
        if len(kinds) == 1 and as_new.has_many_failures and plain.parameters["shape"] > _CLEAR_AGEING:
            if fitted.log_likelihood((plain.cause[0], 1 - 1e-5)) < plain.log_likelihood:
                return renewed  # The likelihood falls as soon as the restoration does, which saves the search.
            start = plain.parameters | {"restoration": 1.0}
        gain = estimate(fitted, "weibull", fixed, start).log_likelihood - plain.log_likelihood
    except NoEstimateError:
        return renewed
    return partial if gain > _DECISIVE else renewed._replace(is_doubtful=gain > _SUGGESTIVE)


def _lightest_renewal(histories: Histories, kinds: list[int]) -> int:
    """The deepest kind, unless it is so rare that most of the failures come before it, at unknown ages."""
    failed = histories.observed_failures()
    for place in range(len(kinds) - 1, 0, -1):
        if 3 * (failed & histories.has_known_age(RepairModel(revealing=kinds[place:]))).sum() >= failed.sum():
            return place
    return 0
