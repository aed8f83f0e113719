"""No releases: each machine runs its jobs longest delivery first, so only the assignment is searched."""

from collections.abc import Hashable, Iterator

from reference.search.parallel.energy import Energy
from reference.search.parallel.model import Plan
from reference.search.parallel.paths import Failures, find_path
from reference.search.parallel.prices import Prices
from reference.search.parallel.shop import Shop

# How many jobs are placed, the others as a bit set, and the machines' loads.
_State = tuple[int, int, list[int]]


class OrderedSearch:
    """With at most `few` jobs left, trying them is quicker than the energy bound."""

    def __init__(self, shop: Shop, prices: Prices | None = None, few: int = 7) -> None:
        self._shop, self._prices, self._few = shop, prices, few
        self._energy = Energy(shop)
        self._failures = Failures(len(shop.kind))
        self._order = sorted(
            range(len(shop.times)),
            key=lambda job: (-shop.delivery[job], len(shop.times[job]) > 1, -shop.shortest[job]),
        )

    def decide(self, trial: int) -> Plan | None:
        shop, order = self._shop, self._order
        price = self._prices.of_machine if self._prices else [1] * len(shop.kind)

        def branches(state: _State) -> Iterator[tuple[int, Hashable, _State]]:
            placed, left, loads = state
            job = order[placed]
            shop.spend(2 + len(loads))
            if self._prices and self._too_dear(self._prices, placed, loads, trial):
                return
            if len(order) - placed > self._few and self._energy.overloaded(left, loads, trial):
                return
            deadline = trial - shop.delivery[job]
            options = [
                (time * price[machine], loads[machine], machine, time)
                for machine, time in shop.times[job].items()
                if loads[machine] + time <= deadline
            ]
            for _, _, machine, time in sorted(options):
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

    def _too_dear(self, prices: Prices, placed: int, loads: list[int], trial: int) -> bool:
        """Do the jobs due by some deadline cost more than the machines' time until then is worth?"""
        self._shop.spend(2 + (len(self._order) - placed) // 4)
        cost = worth = 0
        for job in self._order[placed:]:
            cost += prices.of_job[job]
            if cost > worth:
                self._shop.spend(1 + len(loads) // 8)
                end = trial - self._shop.delivery[job]
                pairs = zip(prices.of_machine, loads, strict=True)
                worth = sum([price * (end - load) for price, load in pairs if load < end])
                if cost > worth:
                    return True
        return False
