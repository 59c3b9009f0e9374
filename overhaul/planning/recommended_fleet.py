"""The search for a fleet's recommended plan: it is re-planned for money, with today's figures as budgets."""

from copy import copy
from functools import partial

import numpy as np

from overhaul.optimizer.fleet.genome import FleetEncoding, FleetGenome
from overhaul.optimizer.fleet.rounds import Request, replan_fleets, violation
from overhaul.optimizer.fleet.tables import FleetTables
from overhaul.optimizer.search import Execution
from overhaul.optimizer.workers import local_workers
from overhaul.planning.recommended import best_off_front, money_weights, rounds_for, within_todays_peak
from overhaul.problems.fleet import Fleet, evaluate_fleet
from overhaul.problems.fleet.fleet import FleetBudget
from overhaul.problems.model import Evaluation
from overhaul.problems.model.totals import failures_total, wear_total
from overhaul.results.advice import best_against, excesses
from overhaul.results.plan import OFF_FRONT, FleetPlan, FrontData, Plan


def off_front_fleet_plan(
    front: FrontData, fleet: Fleet, genomes: list[FleetGenome], passes: float, execution: Execution
) -> Plan | None:
    """The recommended plan, if one is found that the front does not have. `genomes` are those of its plans."""
    if front.current is None or not excesses(front[0].evaluation, today := front.current.evaluation):
        return None  # If the cheapest plan is no worse than today, it is the answer.
    tables = FleetTables(_with_todays_budgets(fleet, today), partial(within_todays_peak, today=today))
    encoding, random = FleetEncoding(tables), np.random.default_rng([front.run.options.seed, 2**32])
    nearest, cheapest = (encoding.measured(genomes[plan.number - 1]) for plan in (best_against(today, front), front[0]))

    def rank(genome: FleetGenome) -> tuple[float, float]:
        return violation(tables, genome, tables.capacity), genome.usage[0]

    best, other, weights = nearest, cheapest, money_weights(front)
    with local_workers(tables, execution.jobs) as workers:
        for number in range(rounds_for(front.run)):
            # One chain goes on from the best so far. The other finds its prices afresh, which may lead elsewhere.
            requests = [
                Request(best, weights, passes, number == 0, tables.capacity),
                Request(other, weights, passes, True, tables.capacity),
            ]
            improved, other = replan_fleets(tables, workers, requests, random)
            best = min(best, improved, other, key=rank)
    schedule = encoding.schedule(best)
    return best_off_front(front, today, [FleetPlan(OFF_FRONT, schedule, evaluate_fleet(fleet, [schedule])[0])])


def _with_todays_budgets(fleet: Fleet, today: Evaluation) -> Fleet:
    bounded = copy(fleet)
    bounded.budgets = np.minimum(fleet.budgets, today.objectives)
    bounded.other_budgets = [
        *fleet.other_budgets,
        FleetBudget("failures", failures_total, today.failures),
        FleetBudget("wear_left", wear_total, today.wear_left),
    ]
    return bounded
