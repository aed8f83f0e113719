"""A first schedule for the groups."""

from reference.search.groups.shop import Shop, Sizes
from reference.search.progress import Progress

# Time that a slow machine or a second set-up wastes is lost to all later groups, so it counts this often.
_THRIFT = 8


def first_plan(shop: Shop, progress: Progress) -> list[Sizes]:
    """Each group goes whole to one machine or evenly to all, whichever ends soon and wastes little."""
    loads = [0] * shop.machines
    plan: list[Sizes] = []
    for rank, row in enumerate(shop.rows, 1):
        progress.step(4 + shop.machines // 2)
        thrift = min(_THRIFT, (len(shop.rows) - rank) // shop.machines)
        times = row.whole_lots()
        costs = [
            load + time + thrift * time * weight * shop.machines // shop.total_weight
            for load, time, weight in zip(loads, times, shop.weights, strict=True)
        ]
        best = costs.index(min(costs))
        sizes = [0] * shop.machines
        sizes[best] = row.size
        if not thrift:
            share, extra = divmod(row.size, shop.machines)
            even = [share + (machine < extra) for machine in range(shop.machines)]
            if max(row.after(loads, even)) < costs[best]:
                sizes = even
        loads = row.after(loads, sizes)
        plan.append(sizes)
    return plan
