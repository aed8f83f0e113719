"""A first schedule for the groups."""

from reference.search.groups.shop import Shop, Sizes
from reference.search.progress import Progress


def first_plan(shop: Shop, progress: Progress) -> list[Sizes]:
    """Each group goes whole to the machine that ends it first, or evenly to all if that is sooner."""
    loads = [0] * shop.machines
    plan: list[Sizes] = []
    for row in shop.rows:
        progress.step(2 * shop.machines)
        ends = row.after(loads, [row.size] * shop.machines)
        sizes = [0] * shop.machines
        sizes[ends.index(min(ends))] = row.size
        share, extra = divmod(row.size, shop.machines)
        even = [share + (machine < extra) for machine in range(shop.machines)]
        if max(row.after(loads, even)) < min(ends):
            sizes = even
        loads = row.after(loads, sizes)
        plan.append(sizes)
    return plan
