"""Identical machines without releases or deliveries, where a trial makespan is a bin's capacity."""

from functools import partial
from heapq import heapreplace
from random import Random

from reference.search.parallel.bracket import FIRST_TURN, Bracket
from reference.search.parallel.model import Model, Plan
from reference.search.parallel.packing import Packer, counting_bound
from reference.search.parallel.rebalancing import rebalance

# Up to here, the exact search is usually over before a local search has paid for itself.
_FEW_JOBS = 14
_FEW_JOBS_A_MACHINE = 4
# The simplex method has a row for each size.
_MOST_SIZES = 400


def search(model: Model, bracket: Bracket) -> None:
    lengths = [model.time(job, 0) for job in range(len(model.release))]
    jobs = sorted(range(len(lengths)), key=lengths.__getitem__, reverse=True)
    sizes = [lengths[job] for job in jobs if lengths[job]]
    bracket.offer(_list_schedule(jobs, lengths, model.machines))
    bracket.prove(counting_bound(sizes, model.machines))
    if not bracket.is_open:
        return
    packer = Packer(sizes, model.machines, bracket.spend)

    def plan_of(bins: list[list[int]] | None) -> Plan | None:
        if bins is None:
            return None
        of_size: dict[int, list[int]] = {}
        for job in jobs:
            of_size.setdefault(lengths[job], []).append(job)
        plan = [[of_size[size].pop() for size in contents] for contents in bins]
        plan[0] += of_size.get(0, [])
        return plan + [[] for _ in range(model.machines - len(plan))]

    def by_completion(trial: int) -> Plan | None:
        return plan_of(packer.pack(trial))

    if len(jobs) <= _FEW_JOBS:
        bracket.descend(by_completion, FIRST_TURN)
    improve = partial(rebalance, lengths, bracket, Random(0))
    if bracket.is_open:
        bracket.take_turn(improve, FIRST_TURN + 100 * len(jobs))
    # The fewer jobs a machine, the fewer ways there are to rebalance two, and the more patterns pay.
    is_sparse = len(sizes) <= _FEW_JOBS_A_MACHINE * model.machines
    bracket.close([by_completion], [improve], rounds=1 if is_sparse else 4)
    if not bracket.is_open or len(set(sizes)) > _MOST_SIZES:
        bracket.close([by_completion], [improve])
        return
    # NumPy takes longer to load than most instances take to solve.
    from reference.search.parallel.patterns import PatternPacker

    patterns = PatternPacker(sizes, model.machines, bracket.spend)

    def by_patterns(trial: int) -> Plan | None:
        return plan_of(patterns.pack(trial))

    steps = FIRST_TURN
    while bracket.is_open:
        # The fractional bound is nearly always the optimum, so trials from below get the most time.
        bracket.ascend(by_patterns, 10 * steps if is_sparse else steps)
        bracket.take_turn(improve, 2 * steps)
        bracket.descend(by_completion, steps)
        bracket.ascend(by_completion, steps)
        bracket.descend(by_patterns, steps)
        steps += steps // 2


def _list_schedule(jobs: list[int], lengths: list[int], machines: int) -> Plan:
    plan: Plan = [[] for _ in range(machines)]
    loads = [(0, machine) for machine in range(machines)]
    for job in jobs:
        load, machine = loads[0]
        plan[machine].append(job)
        heapreplace(loads, (load + lengths[job], machine))
    return plan
