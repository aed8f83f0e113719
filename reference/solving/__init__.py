"""`solve`: run the engines in workers, and reconcile their answers."""

import os
import time
from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import SupportsFloat

from reference.problems import InputError, Instance, checked_instance, quoted, unknown_name, whole
from reference.solving.bracket import EngineResult, Solution, reconcile
from reference.solving.race import Entrant, Race
from reference.solving.shares import shares_for

__all__ = ["ENGINES", "EngineResult", "Solution", "reconcile", "solve"]

ENGINES = {
    "cpsat": Entrant("reference.cpsat"),
    "milp": Entrant("reference.milp"),
    "search": Entrant("reference.search"),
}
MILP_SOLVERS = ("highs", "cbc")


def solve(
    instance: Instance,
    *,
    engines: Iterable[str] | None = None,
    time_limit: float = 60,
    threads: int | None = None,
    require: int | None = None,
    milp_solver: str = "highs",
) -> Solution:
    """Bracket the optimum of `instance`, and prove it where the time allows.

    `time_limit` (seconds) and `threads` (by default, all cores) hold for all engines together. The solve ends
    once `require` engines have a proof. Without it, the first proof leaves each other engine a second to
    confirm it.
    """
    return solver(engines, time_limit, threads, require, milp_solver)(instance)


def solver(
    engines: Iterable[str] | None,
    time_limit: float,
    threads: int | None,
    require: int | None,
    milp_solver: str,
) -> Callable[[Instance], Solution]:
    """`solve` with its options checked at once, so that a bad one is not blamed on an instance."""
    seconds, chosen = checked_seconds(time_limit, "time_limit"), _entrants(engines)
    cores = _cores() if threads is None else whole(threads, "threads")
    proofs = None if require is None else whole(require, "require", most=len(chosen))
    if milp_solver not in MILP_SOLVERS:
        raise unknown_name("MILP solver", milp_solver, MILP_SOLVERS)
    if "cpsat" in chosen:
        # Only CP-SAT gains much from further cores.
        chosen["cpsat"] = replace(chosen["cpsat"], threads=max(1, cores - len(chosen) + 1))

    def solved(instance: Instance) -> Solution:
        deadline = time.monotonic() + seconds
        shares = shares_for(checked_instance(instance))
        entrants = {name: replace(each, share=shares.get(name, each.share)) for name, each in chosen.items()}
        return Race(
            instance, entrants, deadline=deadline, threads=cores, require=proofs, milp_solver=milp_solver
        ).run()

    return solved


def checked_seconds(value: float, field: str) -> float:
    if isinstance(value, bool) or not isinstance(value, SupportsFloat) or not float(value) > 0:
        raise InputError(f"{quoted(value)} is not allowed; use a number of seconds above 0", (field,))
    return float(value)


def _entrants(engines: Iterable[str] | None) -> dict[str, Entrant]:
    names = list(ENGINES if engines is None else [engines] if isinstance(engines, str) else engines)
    for name in names:
        if name not in ENGINES:
            raise unknown_name("engine", name, ENGINES)
    if not names:
        raise InputError("is empty; name an engine, or leave it out for all", ("engines",))
    return {name: terms for name, terms in ENGINES.items() if name in names}


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
