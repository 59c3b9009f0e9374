"""For each objective, a value that no feasible plan of a fleet can go below."""

from collections.abc import Callable, Sequence

from overhaul.optimizer.outcome import Bound
from overhaul.optimizer.proof.branching import compile_bound
from overhaul.optimizer.proof.clock import Clock
from overhaul.optimizer.proof.fleet.lagrangian import FleetLagrangian
from overhaul.optimizer.proof.fleet.relaxation import relax_fleet
from overhaul.optimizer.proof.turns import prove_in_turns
from overhaul.problems.fleet import Fleet


def prepare_fleet_proof(fleet: Fleet, on_compile: Callable[[float], None] = lambda _: None) -> None:
    """Compile what this fleet's proof needs. Do it before the search, while a Ctrl-C loses no front."""
    for relaxation in relax_fleet(fleet, list({unit.type: unit for unit in fleet.units}.values())).units:
        compile_bound(relaxation, on_compile)


def fleet_lower_bounds(
    fleet: Fleet, best: Sequence[float], seconds: float, *, jobs: int, should_stop: Callable[[], bool]
) -> tuple[Bound, ...]:
    """The bounds on money, time and eco, given the least of each that a feasible plan was found to have.

    It takes `seconds` in all, or less if it can get no further; compiling, on the first run, comes on top.
    """
    prepare_fleet_proof(fleet)
    clock = Clock(seconds)
    relaxation = relax_fleet(fleet)
    return prove_in_turns(
        best, lambda objective, value: FleetLagrangian(relaxation, objective, value), clock.left, jobs, should_stop
    )
