"""Bounds that weigh the work of some jobs against the time that their machines can give them.

If a set of jobs uses u machines, u different jobs start those machines and u different jobs end them. So u
times the value is at least the work, plus the u least releases, plus the u least deliveries.
"""

from bisect import insort
from collections.abc import Iterator

from reference.search.parallel.shop import Shop

# The steps that the bound may take for one set of machines, if it has a choice.
_EFFORT = 100_000


class Energy:
    def __init__(self, shop: Shop) -> None:
        self._shop = shop

    def bounds(self) -> Iterator[int]:
        """Lower bounds, from the jobs of a pool whose release and delivery reach two thresholds."""
        release = self._shop.release
        for machines, jobs in self._shop.pools:
            thresholds = sorted({release[job] for job in jobs})
            stride = 1 + len(thresholds) * len(jobs) * len(machines) // _EFFORT
            for threshold in thresholds[::stride]:
                yield self._bound([job for job in jobs if release[job] >= threshold], len(machines))

    def _bound(self, jobs: list[int], machines: int) -> int:
        shop = self._shop
        heads: list[int] = []
        tails: list[int] = []
        work = bound = 0
        for job in jobs:
            shop.spend(2 + len(heads) // 2)
            work += shop.shortest[job]
            insort(heads, shop.release[job])
            tails.insert(0, shop.delivery[job])
            del heads[machines:], tails[machines:]
            total, used = work, 0
            for head, tail in zip(heads, tails, strict=True):
                # The sums only grow, so once one more machine does not lower the mean, none will.
                if used and (head + tail) * used >= total:
                    break
                total += head + tail
                used += 1
            bound = max(bound, -(-total // used))
        return bound

    def overloaded(self, left: int, free: list[int], trial: int) -> bool:
        """Is it certain that the jobs in the bit set `left` cannot all follow the machines' free times?"""
        shop = self._shop
        release, delivery, shortest = shop.release, shop.delivery, shop.shortest
        for machines, confined in self._shop.pools:
            jobs = [job for job in confined if left >> job & 1]
            shop.spend(3 + len(machines) // 4 + len(confined) // 4 + len(jobs) * (1 + len(machines) // 8))
            heads = sorted([release[job] for job in jobs])
            starts = list(map(max, sorted([free[machine] for machine in machines]), heads))
            ends: list[int] = []
            work = room = 0
            for job in jobs:
                work += shortest[job]
                ends.append(trial - delivery[job])
                # The room never shrinks, so it is measured again only when the work outgrows it.
                if work > room:
                    room = sum(
                        [end - at for end, at in zip(reversed(ends), starts, strict=False) if end > at]
                    )
                    if work > room:
                        return True
        return False
