"""Local search for jobs with one length: share out the jobs of two machines afresh."""

from heapq import heappop, heappush
from random import Random

from reference.search.parallel.bracket import Bracket
from reference.search.parallel.model import Plan
from reference.search.parallel.pairs import share
from reference.search.parallel.shop import Shop

# The subset sums have a bit for each unit of time.
LONGEST_HORIZON = 1 << 17

_MOVES_A_TARGET = 25


class PairWalk:
    """Passes the lateness against a target from machine to machine until it is gone. It resumes."""

    def __init__(self, shop: Shop, bracket: Bracket) -> None:
        self._bracket = bracket
        self._random = Random(0)
        self._has_both = any(shop.release) and any(shop.delivery)
        self._mean = 1 + sum(shop.shortest) // len(shop.shortest)
        self._shop, self._direction = shop, 1
        self._plan: Plan = []
        self._values: list[int] = []
        self._best = -1
        # The sharing is exact for releases alone, so deliveries alone are mirrored.
        if not any(shop.release):
            self._turn_round()

    def improve(self) -> None:
        bracket, random = self._bracket, self._random
        if self._best != bracket.upper:
            self._plan = [jobs[:: self._direction] for jobs in bracket.plan]
            self._values = list(map(self._value, self._plan))
            self._best = bracket.upper
        target = bracket.lower
        while bracket.is_open:
            for _ in range(_MOVES_A_TARGET):
                self._move(target)
                if max(self._values) < bracket.upper:
                    bracket.offer([jobs[:: self._direction] for jobs in self._plan])
                    self._best = bracket.upper
                    if bracket.upper <= target:
                        break
            target = random.choice([bracket.upper - 1, random.randint(bracket.lower, bracket.upper) - 1])
            target = max(target, bracket.lower)

    def _turn_round(self) -> None:
        self._shop, self._direction = self._shop.mirrored(), -self._direction
        self._plan = [jobs[::-1] for jobs in self._plan]

    def _move(self, target: int) -> None:
        random, values = self._random, self._values
        self._shop.spend(10 + len(values) // 8)
        if self._has_both and random.random() < 1 / len(values):
            self._turn_round()
        one, other = random.sample(range(len(values)), 2)
        if random.random() < 0.5 and max(values) > max(values[one], values[other]):
            one, other = random.sample([one, values.index(max(values))], 2)
        late = max(0, values[one] - target) + max(0, values[other] - target)
        if random.random() < 0.1:
            late += random.randint(1, 1 + self._mean // 8)
        kept = max(0, values[other] - target) if random.random() < 0.3 else 0
        limit, gain = target + late - kept, 1
        jobs = self._sequence(self._plan[one], self._plan[other])
        while sides := share(self._shop, jobs, (one, other), (limit, target + kept), random):
            for machine, side in zip((one, other), sides, strict=True):
                self._plan[machine], values[machine] = side, self._value(side)
            if not self._has_both or not sides[0]:
                break
            limit, gain = values[one] - gain, 2 * gain

    def _sequence(self, one: list[int], other: list[int]) -> list[int]:
        """The jobs of two machines in one order: an opening by release, then the most urgent released job."""
        shop, random = self._shop, self._random
        release = shop.release
        jobs = sorted(one + other, key=release.__getitem__)
        if not self._has_both:
            return jobs
        shop.spend(2 * len(jobs))
        count = random.randint(1, 3)
        openers = one[:count] + other[:count]
        last = max([release[job] for job in openers], default=0)
        order = [
            job for job in jobs if release[job] <= last and random.random() < (0.9 if job in openers else 0.3)
        ]
        waiting = [job for job in reversed(jobs) if job not in order]
        # The two machines are taken as one of twice the speed, whose clock is a little off.
        clock = sum([shop.shortest[job] for job in order]) + random.randint(-self._mean, self._mean)
        ready: list[tuple[int, int]] = []
        while waiting or ready:
            while waiting and (not ready or 2 * release[waiting[-1]] <= clock):
                job = waiting.pop()
                heappush(ready, (-shop.delivery[job], job))
            order.append(heappop(ready)[1])
            clock += shop.shortest[order[-1]]
        return order

    def _value(self, jobs: list[int]) -> int:
        shop = self._shop
        clock = value = 0
        for job in jobs:
            clock = max(clock, shop.release[job]) + shop.shortest[job]
            value = max(value, clock + shop.delivery[job])
        return value
