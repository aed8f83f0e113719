"""Refute a trial by the most work that each machine can take on its own, found by subset sum.

This sees the time that is lost on a machine whose own jobs leave a gap that no others fill exactly.
"""

from reference.search.parallel.bracket import Decide, TurnOverError
from reference.search.parallel.shop import Shop


def by_fills(shop: Shop) -> Decide:
    """A method that only refutes, for jobs with one length. It ignores the releases."""

    def refute(trial: int) -> None:
        for machines, jobs in shop.pools:
            loads = [_most_work(shop, machine, jobs, trial) for machine in machines]
            if min(loads) < 0 or sum(loads) < sum([shop.shortest[job] for job in jobs]):
                return
        raise TurnOverError

    return refute


def _most_work(shop: Shop, machine: int, jobs: list[int], trial: int) -> int:
    """Of jobs given longest delivery first; -1 if even those without another machine do not fit."""
    shop.spend(1 + len(jobs) * (1 + trial // 4096))
    loads = 1
    for job in jobs:
        if machine in shop.times[job]:
            in_time = (1 << max(0, trial - shop.delivery[job] + 1)) - 1
            grown = loads << shop.shortest[job] & in_time
            loads = grown if len(shop.times[job]) == 1 else loads | grown
    return loads.bit_length() - 1
