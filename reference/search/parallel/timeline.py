"""Releases and deliveries together: choose the next job of the machine that is free first."""

from collections.abc import Hashable, Iterator

from reference.search.parallel.energy import Energy
from reference.search.parallel.model import Plan
from reference.search.parallel.paths import Failures, find_path
from reference.search.parallel.shop import Shop

# The jobs left as a bit set, and when each machine is free.
_State = tuple[int, list[int]]


class TimelineSearch:
    """With at most `few` jobs left, trying them is quicker than the energy bound."""

    def __init__(self, shop: Shop, few: int = 3) -> None:
        self._shop, self._few = shop, few
        self._energy = Energy(shop)
        self._failures = Failures(len(shop.kind) + len(shop.times) // 64)
        self._order = sorted(range(len(shop.times)), key=lambda job: -shop.delivery[job] - shop.shortest[job])

    def decide(self, trial: int) -> Plan | None:
        shop = self._shop

        def branches(state: _State) -> Iterator[tuple[tuple[int, int], Hashable, _State]]:
            left, free = state
            shop.spend(3 + len(self._order) // 8)
            jobs = [job for job in self._order if left >> job & 1]
            if not self._each_fits(jobs, free, trial):
                return
            if len(jobs) > self._few and self._energy.overloaded(left, free, trial):
                return
            machine, options = self._next_jobs(jobs, free, trial)
            for job, end in options:
                shop.spend(2 + len(free) // 4)
                rest, after = left ^ 1 << job, free.copy()
                after[machine] = end
                yield (job, machine), (rest, shop.key(after)) if rest else None, (rest, after)

        start = ((1 << len(self._order)) - 1, [0] * len(shop.kind))
        moves = find_path(start, branches, self._failures, trial)
        if moves is None:
            return None
        plan: Plan = [[] for _ in shop.kind]
        for job, machine in moves:
            plan[machine].append(job)
        return plan

    def _each_fits(self, jobs: list[int], free: list[int], trial: int) -> bool:
        shop = self._shop
        for job in jobs:
            deadline, release = trial - shop.delivery[job], shop.release[job]
            for machine, time in shop.times[job].items():
                if free[machine] + time <= deadline and release + time <= deadline:
                    break
            else:
                return False
        return True

    def _next_jobs(self, jobs: list[int], free: list[int], trial: int) -> tuple[int, list[tuple[int, int]]]:
        """The earliest machine that can still take a job, and its choices with their ends.

        It never waits so long that another job could have run in time meanwhile: moving that job here from
        wherever it runs would harm nothing.
        """
        shop = self._shop
        for machine in sorted(range(len(free)), key=free.__getitem__):
            shop.spend(1 + len(jobs))
            now = free[machine]
            options = []
            for job in jobs:
                if (time := shop.times[job].get(machine)) is not None:
                    start = shop.release[job] if shop.release[job] > now else now
                    if start + time + shop.delivery[job] <= trial:
                        options.append((start + time, start, time - shop.shortest[job], job))
            if options:
                soonest, _, _, quickest = min(options)
                options.sort(key=lambda option: option[1:3])
                return machine, [
                    (job, end) for end, start, _, job in options if start < soonest or job == quickest
                ]
        return 0, []
