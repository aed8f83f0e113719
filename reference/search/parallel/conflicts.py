"""Assign first the jobs that have the fewest machines left and have failed most often.

This finds a small knot of jobs wherever it lies in time, which a search from one end reaches too late.
"""

from collections.abc import Hashable, Iterator
from itertools import count

from reference.search.parallel.model import Plan
from reference.search.parallel.paths import Failures, find_path
from reference.search.parallel.shop import Shop
from reference.search.parallel.single import order_within

# Each machine's jobs, and for each other job a bit set of the machines on which it still fits.
_State = tuple[list[tuple[int, ...]], dict[int, int]]

_MOST_REMEMBERED = 200_000


class ConflictSearch:
    def __init__(self, shop: Shop) -> None:
        self._shop = shop
        self._blame = [1] * len(shop.times)
        self._known: dict[tuple[int, int, tuple[int, ...]], bool] = {}

    def decide(self, trial: int) -> Plan | None:
        shop = self._shop
        # No state is met twice, so any key will do.
        keys = count()

        def branches(state: _State) -> Iterator[tuple[tuple[int, int], Hashable, _State]]:
            placed, choices = state
            shop.spend(5 + len(choices))
            job = max(choices, key=lambda job: self._urgency(job, choices[job]))
            for machine in self._machines(job, choices[job], placed):
                after = placed.copy()
                after[machine] = tuple(sorted((*placed[machine], job)))
                narrowed = self._narrow(choices, job, machine, after[machine], trial)
                if narrowed is not None:
                    yield (job, machine), next(keys) if narrowed else None, (after, narrowed)

        choices = {}
        for job, times in enumerate(shop.times):
            shop.spend(len(times))
            window = trial - shop.release[job] - shop.delivery[job]
            choices[job] = sum(1 << machine for machine, time in times.items() if time <= window)
        if not all(choices.values()):
            return None
        start: _State = ([()] * len(shop.kind), choices)
        moves = find_path(start, branches, Failures(1000), trial)
        if moves is None:
            return None
        plan: Plan = [[] for _ in shop.kind]
        for job, machine in moves:
            plan[machine].append(job)
        return [self._order(tuple(jobs), machine, trial) or [] for machine, jobs in enumerate(plan)]

    def _urgency(self, job: int, machines: int) -> tuple[bool, int]:
        options = machines.bit_count()
        return options == 1, 64 * self._blame[job] * (1 + self._shop.shortest[job]) // options

    def _machines(self, job: int, allowed: int, placed: list[tuple[int, ...]]) -> list[int]:
        """The machines to try, quickest and emptiest first, and only one empty machine of a kind."""
        shop = self._shop
        shop.spend(len(placed) + len(shop.times) // 4)
        distinct = {(shop.kind[i], placed[i]): i for i in shop.times[job] if allowed >> i & 1}
        return sorted(
            distinct.values(), key=lambda i: (shop.times[job][i], sum(shop.times[k][i] for k in placed[i]))
        )

    def _narrow(
        self, choices: dict[int, int], job: int, machine: int, jobs: tuple[int, ...], trial: int
    ) -> dict[int, int] | None:
        """The other jobs' choices once `job` has joined `jobs` on the machine; None if one has none left."""
        narrowed = choices.copy()
        del narrowed[job]
        self._shop.spend(len(choices))
        for other, machines in narrowed.items():
            if machines >> machine & 1 and not self._fits((*jobs, other), machine, trial):
                narrowed[other] = machines ^ 1 << machine
                if not narrowed[other]:
                    self._blame[other] += 1
                    self._blame[job] += 1
                    return None
        return narrowed

    def _fits(self, jobs: tuple[int, ...], machine: int, trial: int) -> bool:
        key = (trial, self._shop.kind[machine], jobs)
        if key not in self._known:
            if len(self._known) * (1 + len(jobs) // 16) > _MOST_REMEMBERED:
                self._known.clear()
            self._known[key] = self._order(jobs, machine, trial) is not None
        return self._known[key]

    def _order(self, jobs: tuple[int, ...], machine: int, trial: int) -> list[int] | None:
        return order_within([self._shop.timed(job, machine) for job in jobs], trial, self._shop.spend)
