"""Fractional bin packing by column generation (Gilmore and Gomory, 1961), as a source of hints.

The simplex method runs in floats and proves nothing. Its prices are rounded to whole weights, and a capacity
is refuted only if, in integers, the items weigh more than the heaviest possible bin times the number of bins.
"""

from collections import Counter
from collections.abc import Callable, Sequence
from operator import mul
from random import Random

from reference.search.parallel.bracket import TurnOverError
from reference.search.parallel.packing import Packer

_ONE_BIN = 1 << 30
_TOLERANCE = 1e-7
_MOST_SIZES = 300
_MOST_PARTIAL_BINS = 20_000
_MOST_PROGRAMS = 8
_STEPS_TO_FINISH_ROUNDING = 20_000


def heaviest_bin(
    items: Sequence[tuple[int, int, int]], capacity: int, spend: Callable[[int], None]
) -> tuple[int, list[int]]:
    """The greatest weight that fits, and its items' places. An item is a size, a weight and a count."""
    # The undominated partial bins, each with its size, its weight negated, and its items as a bit set.
    front = [(0, 0, 0)]
    places: list[int] = []
    for place, (size, weight, count) in enumerate(items):
        for _ in range(min(count, capacity // size) if weight > 0 else 0):
            spend(1 + len(front) // 4)
            if len(front) > _MOST_PARTIAL_BINS:
                raise TurnOverError
            bit, room = 1 << len(places), capacity - size
            places.append(place)
            grown = [(used + size, cost - weight, bits | bit) for used, cost, bits in front if used <= room]
            merged, front, best = sorted(front + grown), [], 1
            for entry in merged:
                if entry[1] < best:
                    best = entry[1]
                    front.append(entry)
    _, cost, bits = front[-1]
    return -cost, [place for index, place in enumerate(places) if bits >> index & 1]


class _Program:
    """The fewest bins of one capacity if patterns may be used in fractions. It resumes where it stopped."""

    def __init__(self, counts: Counter[int], capacity: int) -> None:
        self._sizes, self._counts, self._capacity = list(counts), list(counts.values()), capacity
        rows = range(len(counts))
        self._inverse = [[float(row == column) for column in rows] for row in rows]
        self._prices = [1.0] * len(counts)
        # Slightly uneven demands keep the simplex method from cycling.
        self.amounts = [count + 1e-5 * (1 + row * 0.618 % 1) for row, count in enumerate(self._counts)]
        self.patterns = [[size] for size in counts]

    def refutes(self, bins: int, spend: Callable[[int], None]) -> bool:
        prices = self._prices
        while True:
            spend(1 + len(prices) ** 2 // 40)
            # A smaller item can always take a larger one's place, which is a column that costs nothing.
            gain, row = max(((prices[i] - prices[i - 1], i) for i in range(1, len(prices))), default=(0, 0))
            if gain > _TOLERANCE:
                self._pivot([line[row] - line[row - 1] for line in self._inverse], gain, [])
                continue
            weights = [max(0, int(price * _ONE_BIN)) for price in prices]
            items = list(zip(self._sizes, weights, self._counts, strict=True))
            heaviest, rows = heaviest_bin(items, self._capacity, spend)
            if sum(map(mul, weights, self._counts)) > bins * heaviest:
                return True
            gain = sum(prices[row] for row in rows) - 1
            used = sum(amount for amount, sizes in zip(self.amounts, self.patterns, strict=True) if sizes)
            if gain <= _TOLERANCE or used < bins - 0.5:
                return False
            column = [sum([line[row] for row in rows]) for line in self._inverse]
            self._pivot(column, gain, [self._sizes[row] for row in rows])

    def _pivot(self, column: list[float], gain: float, pattern: list[int]) -> None:
        ratios = [(self.amounts[row] / entry, row) for row, entry in enumerate(column) if entry > _TOLERANCE]
        if not ratios:
            raise TurnOverError
        amount, leaving = min(ratios)
        line = [entry / column[leaving] for entry in self._inverse[leaving]]
        for row, factor in enumerate(column):
            if abs(factor) > _TOLERANCE**2:
                self._inverse[row] = [a - factor * b for a, b in zip(self._inverse[row], line, strict=True)]
                self.amounts[row] -= factor * amount
        self._inverse[leaving], self.amounts[leaving], self.patterns[leaving] = line, amount, pattern
        self._prices[:] = [price - gain * entry for price, entry in zip(self._prices, line, strict=True)]


class PatternPacker:
    """Refutes a capacity by weights, or rounds the fractional packing. It may do neither."""

    def __init__(self, sizes: Sequence[int], bins: int, spend: Callable[[int], None], random: Random) -> None:
        self._counts = Counter(sizes)
        self._bins, self._spend, self._random = bins, spend, random
        self._programs: dict[int, _Program] = {}

    def pack(self, capacity: int) -> list[list[int]] | None:
        if max(self._counts) > capacity:
            return None
        if len(self._counts) > _MOST_SIZES:
            raise TurnOverError
        program = self._programs.pop(capacity, None) or _Program(self._counts, capacity)
        self._programs[capacity] = program
        if len(self._programs) > _MOST_PROGRAMS:
            del self._programs[next(iter(self._programs))]
        if program.refutes(self._bins, self._spend):
            return None
        for _ in range(self._bins):
            if bins := self._round(program, capacity):
                return bins
        raise TurnOverError

    def _round(self, program: _Program, capacity: int) -> list[list[int]] | None:
        """Keep some of the most used patterns, and search briefly for a packing of the rest."""
        uses = [
            (amount - copy + self._random.random() / 2, pattern)
            for amount, pattern in zip(program.amounts, program.patterns, strict=True)
            for copy in range(min(self._bins, int(amount + 0.9)))
            if pattern
        ]
        self._spend(10 + 2 * len(uses))
        left, kept = self._counts.copy(), list[list[int]]()
        wanted = self._random.randrange(self._bins)
        for _, pattern in sorted(uses, reverse=True):
            self._spend(3 + len(pattern))
            if len(kept) < wanted and all(left[size] >= pattern.count(size) for size in set(pattern)):
                left.subtract(pattern)
                kept.append(pattern)
        allowance = _STEPS_TO_FINISH_ROUNDING

        def spend(steps: int) -> None:
            nonlocal allowance
            self._spend(steps)
            allowance -= steps
            if allowance < 0:
                raise TurnOverError

        try:
            rest = Packer(list(left.elements()), self._bins - len(kept), spend).pack(capacity)
        except TurnOverError:
            if allowance >= 0:
                raise
            return None
        return None if rest is None else kept + rest
