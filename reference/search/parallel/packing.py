"""Bin completion: fill the largest item's bin in each undominated way, then pack the rest.

Sizes are above 0, and always listed largest first.
"""

from bisect import bisect_left
from collections.abc import Callable, Hashable, Iterator, Sequence
from itertools import accumulate, combinations
from operator import neg

from reference.search.parallel.paths import Failures, find_path

# The items still to pack, and the number of bins for them.
_State = tuple[tuple[int, ...], int]

# Tables of subset sums are kept only up to this many bits, and only for more than a few items.
_MOST_BITS = 1 << 24
_FEW_ITEMS = 12


def counting_bound(sizes: Sequence[int], bins: int) -> int:
    """A capacity that is needed.

    If k = a × bins + b with 1 ≤ b ≤ bins, then of the k largest items the j ≤ b bins with the most hold at
    least j × (a + 1), and so at least the total of that many of the smallest among them.
    """
    totals = [0, *accumulate(sizes)]
    bound = max(sizes[0], -(-totals[-1] // bins)) if sizes else 0
    for count in range(bins + 1, len(totals)):
        rounds, crowded = (count - 1) // bins + 1, (count - 1) % bins + 1
        total = totals[count] - totals[count - crowded * rounds]
        if total > bound * crowded:
            bound = -(-total // crowded)
    return bound


class Packer:
    """Packs the same items at one capacity after another."""

    def __init__(self, sizes: Sequence[int], bins: int, spend: Callable[[int], None]) -> None:
        self._start = (tuple(sizes), bins)
        self._spend = spend
        self._failures = Failures(len(sizes) // 2)

    def pack(self, capacity: int) -> list[list[int]] | None:
        """The sizes in each bin used, or None if the items do not fit."""

        def branches(state: _State) -> Iterator[tuple[list[int], Hashable, _State]]:
            sizes, bins = state
            self._spend(5 + len(sizes))
            total = sum(sizes)
            if total <= capacity:
                yield list(sizes), None, state
            elif counting_bound(sizes, bins) <= capacity:
                others = sizes[1:]
                for taken, left in self._completions(
                    others, capacity - sizes[0], bins * capacity - total, bins
                ):
                    yield [sizes[0], *taken], (left, bins - 1), (left, bins - 1)

        return find_path(self._start, branches, self._failures, capacity)

    def _completions(
        self, sizes: tuple[int, ...], room: int, slack: int, bins: int
    ) -> Iterator[tuple[list[int], tuple[int, ...]]]:
        """The items taken and left, first for the ways that waste no more than the bin's share of slack."""
        sums = None
        bands = [(0, slack)]
        if len(sizes) > _FEW_ITEMS:
            bands = [(0, slack // bins), (slack // bins + 1, slack)]
            if room * len(sizes) <= _MOST_BITS:
                self._spend(len(sizes) * (1 + room // 8192))
                sums = _subset_sums(sizes, room)
        for least, most in bands:
            for places, waste in self._subsets(sizes, room, least, most, sums):
                self._spend(3 + len(sizes) // 8 + len(places) ** 2 // 2)
                taken, left = [sizes[place] for place in places], list(sizes)
                for place in reversed(places):
                    del left[place]
                if not _pair_is_dominated(taken, left, waste):
                    yield taken, tuple(left)

    def _subsets(
        self, sizes: tuple[int, ...], room: int, least: int, most: int, sums: list[int] | None
    ) -> Iterator[tuple[tuple[int, ...], int]]:
        """Subsets with a waste in least..most, where no item left out can be added or replace a smaller."""
        ahead = [*accumulate(reversed(sizes), initial=0)][::-1]
        count = len(sizes)
        # Each entry: the next place, the room, the most waste, the last size left out (or 0), the places.
        stack: list[tuple[int, int, int, int, tuple[int, ...]]] = [(0, room, most, 0, ())]
        while stack:
            place, room, most, skipped, places = stack.pop()
            self._spend(2 if sums is None else 2 + room // 8192)
            if place < count and sizes[place] > room:
                place = bisect_left(sizes, -room, place, key=neg)
                skipped = sizes[place - 1]
            if most < least or room < least or room - ahead[place] > most:
                continue
            if place == count:
                yield places, room
                continue
            if sums and room > most and not sums[place] >> (room - most) & ((2 << (most - least)) - 1):
                continue
            size = sizes[place]
            smaller = place + 1
            while smaller < count and sizes[smaller] == size:
                smaller += 1
            stack.append((smaller, room, min(most, size - 1), size, places))
            if skipped > size:
                most = min(most, skipped - size - 1)
            stack.append((place + 1, room - size, most, skipped, (*places, place)))


def _subset_sums(sizes: Sequence[int], room: int) -> list[int]:
    """For each place, a bit for every total up to `room` of items from there on."""
    within = (2 << room) - 1
    sums = [1]
    for size in reversed(sizes):
        sums.append((sums[-1] | sums[-1] << size) & within if size <= room else sums[-1])
    return sums[::-1]


def _pair_is_dominated(taken: list[int], left: list[int], waste: int) -> bool:
    """Can one item that is left take the place of two, and fill the bin at least as well?"""
    for first, second in combinations(sorted(set(taken)), 2):
        place = bisect_left(left, -(first + second + waste), key=neg)
        if place < len(left) and left[place] >= first + second:
            return True
    return False
