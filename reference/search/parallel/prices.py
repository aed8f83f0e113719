"""Unrelated machines: put a price on each machine's time, so that not every job can have its quickest.

At any prices, the jobs cost at least the sum of their cheapest runs, and the machines' time must cover that.
"""

from operator import mul

from reference.search.parallel.shop import Shop

_ROUNDS = 120
_FIRST_PRICE = 1 << 20


class Prices:
    """Prices found by raising those of overloaded machines. `bound` is the lower bound that they give."""

    def __init__(self, shop: Shop) -> None:
        self.bound = 0
        self.of_machine = prices = [_FIRST_PRICE] * len(shop.kind)
        best_cost, best_total = 0, 1
        for turn in range(_ROUNDS):
            loads = [0] * len(prices)
            for times in shop.times:
                shop.spend(1 + len(times) // 4)
                _, machine = min([(prices[i] * time, i) for i, time in times.items()])
                loads[machine] += times[machine]
            cost, total = sum(map(mul, prices, loads)), sum(prices)
            if cost * best_total > best_cost * total:
                best_cost, best_total, self.of_machine = cost, total, prices
            scale = (4 + turn) * max(1, *loads) * total
            prices = [
                price + price * (load * total - cost) // scale + 1
                for price, load in zip(prices, loads, strict=True)
            ]
        self.bound = -(-best_cost // best_total)
        self.of_job = []
        for times in shop.times:
            shop.spend(1 + len(times) // 4)
            self.of_job.append(min(self.of_machine[i] * time for i, time in times.items()))
