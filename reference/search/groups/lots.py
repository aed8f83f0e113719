"""Split the groups one after another, most urgent first, so that each meets its due time."""

from collections.abc import Iterator, Sequence
from operator import mul, sub
from typing import NamedTuple

from reference.search.groups.reserves import ceilings
from reference.search.groups.shop import Shop, Sizes
from reference.search.trials import Trial, find_path

# A range of lot sizes wider than this is halved, so that a bound can discard many splits at once.
_WIDEST_LISTED = 8


class _State(NamedTuple):
    """The loads after the first `done` groups, and the lots of the last of them."""

    done: int
    loads: list[int]
    sizes: Sizes


def lots_within(shop: Shop, due_times: Sequence[int], trial: Trial) -> list[Sizes] | None:
    """Each group's lots in a schedule that meets the due times, which must not decrease."""
    if due_times[0] < 0:
        return None
    root = _State(0, [0] * shop.machines, ())
    children = _Splitter(shop, due_times, trial).children
    path = find_path(root, children, lambda state: state.done == len(shop.rows))
    return None if path is None else [state.sizes for state in path[1:]]


class _Splitter:
    def __init__(self, shop: Shop, due_times: Sequence[int], trial: Trial) -> None:
        self._shop = shop
        self._due_times = due_times
        self._trial = trial
        self._ceilings = ceilings(shop, due_times, trial)

    def children(self, state: _State) -> Iterator[_State]:
        done, loads, _ = state
        shop = self._shop
        self._trial.step(2 + shop.machines)
        *others, (_, load) = sorted(zip(shop.kinds, loads, strict=True))
        situation = done, *[other for _, other in others]
        if self._trial.is_dead_end(situation, load):
            return
        row = shop.rows[done]
        rooms = row.rooms(loads, self._due_times[done])
        if sum(rooms) >= row.size:
            for sizes in self._splits(done, loads, rooms):
                yield _State(done + 1, row.after(loads, sizes), sizes)
        self._trial.mark_dead_end(situation, load)

    def _budget(self, group: int, loads: Sequence[int]) -> int:
        """The most that `group` may still cost, if the later ones are to fit; negative if they cannot."""
        shop = self._shop
        spent = sum(map(mul, shop.weights, loads))
        budget = self._ceilings[group] - spent
        for later in range(group + 1, len(shop.rows)):
            if budget < 0:
                break
            self._trial.step(2 + shop.machines)
            due = self._due_times[later]
            cost = shop.least_cost(shop.rows[later], loads, due)
            if cost is None:
                return -1
            spent += cost
            budget = min(budget, shop.total_weight * due - spent)
        return budget

    def _splits(self, group: int, loads: Sequence[int], rooms: list[int]) -> Iterator[Sizes]:
        """The splits that the budget allows, with the most on the cheapest machines first."""
        row = self._shop.rows[group]
        order = [machine for _, machine, _ in self._shop.offers(row, rooms)]
        boxes = [([0] * len(rooms), rooms)]  # The least and the most of each lot.
        while boxes:
            self._trial.step(4 + len(rooms))
            least, most = boxes.pop()
            if max(most) > _WIDEST_LISTED:
                least, most = _tightened(least, most, row.size)
            budget = self._budget(group, row.after(loads, least))
            if budget < 0:
                continue
            widths = list(map(sub, most, least))
            if max(widths) <= _WIDEST_LISTED:
                yield from self._listed(group, order, least, widths, budget)
            elif self._least_rest(group, least, widths) <= budget:
                machine = max(order, key=widths.__getitem__)
                middle = (least[machine] + most[machine]) // 2
                lower, higher = most.copy(), least.copy()
                lower[machine], higher[machine] = middle, middle + 1
                halves = [(least, lower), (higher, most)]
                dearer = sum(most[other] for other in order[: order.index(machine)]) + middle >= row.size
                boxes += reversed(halves) if dearer else halves

    def _least_rest(self, group: int, least: Sizes, widths: Sizes) -> int:
        """A lower bound on the cost of the items that the least lots leave over."""
        shop = self._shop
        row = shop.rows[group]
        times = [(0 if size else setup, each) for size, (setup, each) in zip(least, row.times, strict=True)]
        left, cost = row.size - sum(least), 0
        for rate, _, room in shop.offers(row._replace(times=times), widths):
            cost += rate * min(room, left)
            left -= min(room, left)
        return cost

    def _listed(
        self, group: int, order: Sequence[int], least: list[int], widths: Sizes, budget: int
    ) -> Iterator[Sizes]:
        """Every way to add the items left over to the least lots, within the widths and the budget."""
        row, weights = self._shop.rows[group], self._shop.weights
        stack = [(0, row.size - sum(least), sum(widths), budget, least)]
        while stack:
            self._trial.step(2 + len(order) // 4)
            place, left, room, budget, sizes = stack.pop()
            if not left:
                yield sizes
                continue
            machine = order[place]
            setup, each = row.times[machine]
            room -= widths[machine]
            for extra in range(max(0, left - room), min(left, widths[machine]) + 1):
                cost = weights[machine] * (extra * each + (setup if extra and not least[machine] else 0))
                if cost > budget:
                    break
                grown = sizes.copy()
                grown[machine] += extra
                stack.append((place + 1, left - extra, room, budget - cost, grown))


def _tightened(least: Sizes, most: Sizes, size: int) -> tuple[list[int], list[int]]:
    """Drop the lot sizes with which the lots cannot add up to the group."""
    missing, excess = size - sum(least), sum(most) - size
    ranges = list(zip(least, most, strict=True))
    return [max(low, high - excess) for low, high in ranges], [
        min(high, low + missing) for low, high in ranges
    ]
