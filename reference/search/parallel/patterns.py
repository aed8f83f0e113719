"""Bin packing by column generation (Gilmore and Gomory, 1961) and diving.

The simplex method proves nothing. Its prices are rounded to whole weights, and a capacity is refuted only if,
in integers, the items weigh more than the heaviest possible bin times the number of bins.
"""

from collections import Counter
from collections.abc import Callable, Sequence
from operator import mul
from random import Random
from typing import NamedTuple

from reference.search.parallel.bracket import TurnOverError
from reference.search.parallel.knapsack import MOST_WEIGHT, heavy_bins
from reference.search.parallel.packing import Packer
from reference.search.parallel.simplex import TOLERANCE, Basis, Columns

_ONE_BIN = MOST_WEIGHT // 4
_MOST_DIVES = 6
_PULL = 0.9
_ITEMS_TO_FINISH = 24
_STEPS_TO_FINISH = 5_000


class _Level(NamedTuple):
    """The sizes in the bins that are fixed, the counts of the other items, and their fractional packing."""

    fixed: list[list[int]]
    counts: list[int]
    basis: Basis


class _Dive:
    """For one capacity: fix the most used patterns, solve again, and back up when the rest cannot fit."""

    def __init__(self, counts: Counter[int], bins: int, capacity: int, spend: Callable[[int], None]) -> None:
        self._sizes, self._bins, self._capacity, self._spend = list(counts), bins, capacity, spend
        self._random = Random(0)
        self._failures = 0
        self._centre = [size / capacity for size in counts]
        self.columns = Columns(len(counts))
        self._levels = [_Level([], list(counts.values()), Basis(list(counts.values())))]

    def pack(self) -> list[list[int]] | None:
        levels = self._levels
        while True:
            level = levels[-1]
            if len(levels) > 1 and sum(level.counts) <= _ITEMS_TO_FINISH:
                if (rest := self._finish(level)) is not None:
                    return level.fixed + rest
            elif not self._is_refuted(level):
                levels.append(self._deeper(level))
                continue
            if len(levels) == 1:
                return None
            self._failures += 1
            # Mostly one level back, and ever more rarely further.
            del levels[max(1, len(levels) - (self._failures & -self._failures)) :]

    def _is_refuted(self, level: _Level) -> bool:
        fixed, counts, basis = level
        bins = self._bins - len(fixed)
        while bins > 0:
            basis.optimise(self.columns, self._spend)
            prices = basis.prices.tolist()
            if sum(map(mul, prices, counts)) <= bins + TOLERANCE:
                return False
            # Prices swing wildly, so first look for patterns near the ones that gave the best bound.
            for pull in (_PULL, 0):
                mixed = [pull * old + (1 - pull) * new for old, new in zip(self._centre, prices, strict=True)]
                weights = [int(min(price, 4) * _ONE_BIN) if price > 0 else 0 for price in mixed]
                items = list(zip(self._sizes, weights, counts, strict=True))
                heavy = heavy_bins(items, self._capacity, self._spend)
                total, heaviest = sum(map(mul, weights, counts)), heavy[0][0]
                if total > bins * heaviest:
                    return True
                if total > heaviest * sum(map(mul, self._centre, counts)):
                    self._centre = [weight / heaviest for weight in weights]
                gainful = [
                    rows for _, rows in heavy if sum([prices[row] for row in rows]) > 1 + 2 * TOLERANCE
                ]
                if gainful:
                    self.columns.add(gainful)
                    break
            else:
                return False
        return True

    def _deeper(self, level: _Level) -> _Level:
        """Fix the patterns that are used in full, or else one that is used much."""
        fixed, counts = level.fixed.copy(), level.counts.copy()
        self._spend(50 + len(counts) + len(counts) ** 2 // 200)
        uses = [use for use in zip(level.basis.amounts.tolist(), level.basis.patterns, strict=True) if use[1]]
        chosen = [pattern for amount, pattern in uses for _ in range(int(amount + 0.01))]
        if self._failures:
            chosen = [pattern for pattern in chosen if self._random.random() < 0.5]
        noise = 1 if self._failures else 0
        if uses and not chosen:
            chosen = [max(uses, key=lambda use: use[0] * (1 + noise * self._random.random()))[1]]
        for pattern in chosen or [[0]]:
            fixed.append([])
            for place in pattern:
                # A place for a size that has run out goes to the next smaller.
                row = next((row for row in range(place, len(counts)) if counts[row]), None)
                if row is not None:
                    counts[row] -= 1
                    fixed[-1].append(self._sizes[row])
        return _Level(fixed, counts, level.basis.with_counts(counts))

    def _finish(self, level: _Level) -> list[list[int]] | None:
        """Search briefly for a packing of the items that are left."""
        sizes = [size for size, count in zip(self._sizes, level.counts, strict=True) for _ in range(count)]
        bins = self._bins - len(level.fixed)
        if bins <= 0 or not sizes:
            return None if sizes or bins < 0 else []
        allowance = _STEPS_TO_FINISH

        def spend(steps: int) -> None:
            nonlocal allowance
            self._spend(steps)
            allowance -= steps
            if allowance < 0:
                raise TurnOverError

        try:
            return Packer(sizes, bins, spend).pack(self._capacity)
        except TurnOverError:
            if allowance >= 0:
                raise
            return None


class PatternPacker:
    """Refutes a capacity by weights, or rounds the fractional packing. It may do neither, and it resumes."""

    def __init__(self, sizes: Sequence[int], bins: int, spend: Callable[[int], None]) -> None:
        self._counts = Counter(sizes)
        self._bins, self._spend = bins, spend
        self._dives: dict[int, _Dive] = {}

    def pack(self, capacity: int) -> list[list[int]] | None:
        if max(self._counts) > capacity:
            return None
        dive = self._dives.pop(capacity, None) or self._new_dive(capacity)
        self._dives[capacity] = dive
        if len(self._dives) > _MOST_DIVES:
            del self._dives[next(iter(self._dives))]
        return dive.pack()

    def _new_dive(self, capacity: int) -> _Dive:
        """It starts with the latest patterns, as far as they fit, of the nearest capacity tried."""
        dive = _Dive(self._counts, self._bins, capacity, self._spend)
        if self._dives:
            sizes = list(self._counts)
            nearest = self._dives[min(self._dives, key=lambda other: abs(other - capacity))]
            latest = nearest.columns.patterns[-8 * len(sizes) :]
            if fitting := [rows for rows in latest if 0 < sum([sizes[row] for row in rows]) <= capacity]:
                dive.columns.add(fitting)
        return dive
