"""First plans and a local search, for machines or time windows that differ."""

from random import Random

from reference.search.parallel.bracket import Bracket
from reference.search.parallel.model import Plan
from reference.search.parallel.shop import Shop
from reference.search.parallel.single import Timed, mirrored, schrage


def greedy(shop: Shop, thrift: int = 0) -> Plan:
    """Take the most urgent released job, and put it where its end plus `thrift` times its time is least."""
    plan: Plan = [[] for _ in shop.kind]
    free = [0] * len(plan)
    for job in _by_urgency(shop):
        shop.spend(len(shop.times[job]))
        release = shop.release[job]
        times, weight = shop.times[job], 1 + thrift
        costs = [(free[i] if free[i] > release else release) + weight * time for i, time in times.items()]
        machine = list(times)[costs.index(min(costs))]
        free[machine] = max(free[machine], release) + times[machine]
        plan[machine].append(job)
    return plan


def _by_urgency(shop: Shop) -> list[int]:
    """Schrage's order for one machine that is as fast as all together, if urgencies differ."""
    jobs = sorted(
        range(len(shop.times)),
        key=lambda job: (shop.release[job], -shop.delivery[job], len(shop.times[job]), -shop.shortest[job]),
    )
    if not any(shop.release) or not any(shop.delivery):
        return jobs
    timed = [
        (shop.release[job] * len(shop.kind), shop.shortest[job], shop.delivery[job], job) for job in jobs
    ]
    return [job[3] for job in schrage(timed)[1]]


class Walk:
    """Moves and swaps jobs to remove all lateness against a value just below the best. It resumes."""

    def __init__(self, shop: Shop, bracket: Bracket) -> None:
        self._shop, self._bracket = shop, bracket
        self._random = Random(0)
        self._target = -1
        self._orders: list[list[Timed]] = []
        self._lateness: list[int] = []
        self._scale = 1 + sum(shop.shortest) // len(shop.shortest)

    def improve(self) -> None:
        bracket = self._bracket
        while bracket.is_open:
            if self._target != bracket.upper - 1:
                self._restart()
            if any(self._lateness):
                self._move()
            else:
                bracket.offer([[job[3] for job in order] for order in self._orders])

    def _restart(self) -> None:
        target = self._bracket.upper - 1
        judged = [
            self._sequence([self._shop.timed(job, machine) for job in jobs], target)
            for machine, jobs in enumerate(self._bracket.plan)
        ]
        self._lateness, self._orders = [late for late, _ in judged], [order for _, order in judged]
        self._target = target

    def _sequence(self, jobs: list[Timed], target: int) -> tuple[int, list[Timed]]:
        """The lateness and order by Schrage's rule, run forwards or else backwards."""
        self._shop.spend(3 + len(jobs))
        value, order = schrage(jobs)
        if value > target:
            self._shop.spend(len(jobs))
            other, backwards = schrage(mirrored(jobs))
            if other < value:
                value, order = other, mirrored(backwards[::-1])
        return max(0, value - target), order

    def _move(self) -> None:
        shop, random, orders, lateness = self._shop, self._random, self._orders, self._lateness
        shop.spend(6 + len(orders) // 4)
        source = lateness.index(max(lateness)) if random.random() < 0.4 else random.randrange(len(orders))
        if not orders[source]:
            return
        place = random.randrange(len(orders[source]))
        job = orders[source][place][3]
        times = shop.times[job]
        goal = min(random.choices(list(times), k=3), key=times.__getitem__)
        if goal == source:
            return
        giver, taker = orders[source].copy(), orders[goal].copy()
        del giver[place]
        if taker and random.random() < 0.7:
            # A partner from about the same part of the schedule is the likeliest to fit.
            near = place * len(taker) // len(orders[source]) + random.randint(-2, 2)
            partner = taker.pop(near % len(taker))[3]
            if source not in shop.times[partner]:
                return
            giver.append(shop.timed(partner, source))
        taker.append(shop.timed(job, goal))
        # Small losses are often accepted, and large ones rarely.
        allowed = lateness[source] + lateness[goal] + self._scale // random.randint(1, 1000)
        taker_late, taker = self._sequence(taker, self._target)
        if taker_late <= allowed:
            giver_late, giver = self._sequence(giver, self._target)
            if giver_late + taker_late <= allowed:
                orders[source], orders[goal] = giver, taker
                lateness[source], lateness[goal] = giver_late, taker_late
