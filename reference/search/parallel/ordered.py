"""No releases: each machine runs its jobs longest delivery first, so only the assignment is searched."""

from collections.abc import Hashable, Iterator

from reference.search.parallel.energy import Energy
from reference.search.parallel.model import Plan
from reference.search.parallel.paths import Failures, find_path
from reference.search.parallel.shop import Shop

# How many jobs are placed, the others as a bit set, and the machines' loads.
_State = tuple[int, int, list[int]]


class OrderedSearch:
    """With at most `few` jobs left, trying them is quicker than the energy bound."""

    def __init__(self, shop: Shop, few: int = 7) -> None:
        self._shop, self._few = shop, few
        self._energy = Energy(shop)
        self._failures = Failures(len(shop.kind))
        self._order = sorted(
            range(len(shop.times)),
            key=lambda job: (-shop.delivery[job], len(shop.times[job]) > 1, -shop.shortest[job]),
        )

    def decide(self, trial: int) -> Plan | None:
        shop, order = self._shop, self._order

        def branches(state: _State) -> Iterator[tuple[int, Hashable, _State]]:
            placed, left, loads = state
            job = order[placed]
            shop.spend(2 + len(loads))
            if len(order) - placed > self._few and self._energy.overloaded(left, loads, trial):
                return
            deadline = trial - shop.delivery[job]
            options = [
                (time, loads[machine], machine)
                for machine, time in shop.times[job].items()
                if loads[machine] + time <= deadline
            ]
            for time, _, machine in sorted(options):
                shop.spend(2 + len(loads) // 4)
                after = loads.copy()
                after[machine] += time
                key = (placed, shop.key(after)) if placed + 1 < len(order) else None
                yield machine, key, (placed + 1, left ^ 1 << job, after)

        start = (0, (1 << len(order)) - 1, [0] * len(shop.kind))
        machines = find_path(start, branches, self._failures, trial)
        if machines is None:
            return None
        plan: Plan = [[] for _ in shop.kind]
        for job, machine in zip(order, machines, strict=True):
            plan[machine].append(job)
        return plan
