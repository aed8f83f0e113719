"""The groups and machines in whole units, and the bounds that compare work with capacity."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from operator import add, mul
from typing import NamedTuple

from reference.problems import Group, GroupsInstance, Number, simplest
from reference.search.progress import Progress
from reference.search.scaling import common_unit, in_units

# The size of one group's lot on each machine.
Sizes = Sequence[int]

# Weights are at least this large, so that rounding a cost down loses next to nothing.
_LEAST_WEIGHT = 1024


class Row(NamedTuple):
    """A group's size, and its set-up and time an item on each machine."""

    size: int
    times: list[tuple[int, int]]

    def whole_lots(self) -> list[int]:
        """How long each machine would take for all of the group."""
        size = self.size
        return [setup + size * each for setup, each in self.times]

    def after(self, loads: Sequence[int], sizes: Sizes) -> list[int]:
        """The machines' loads once they have run these lots."""
        return [
            load + setup + size * each if size else load
            for load, size, (setup, each) in zip(loads, sizes, self.times, strict=True)
        ]

    def rooms(self, loads: Sequence[int], due: int) -> list[int]:
        """How many of the items each machine could finish in time."""
        size = self.size
        return [
            0 if (spare := due - load - setup) < 0 else size if spare >= size * each else spare // each
            for load, (setup, each) in zip(loads, self.times, strict=True)
        ]


class Shop:
    """`rows` are the groups, most urgent first. Machines of the same `kind` have the same times.

    A *cost* is time on a machine times that machine's weight. The bounds hold for any positive weights;
    they are tightest when a weight is the machine's speed.
    """

    def __init__(self, instance: GroupsInstance, groups: Sequence[Group], progress: Progress) -> None:
        self.machines = instance.machines
        self.unit, self.rows = _in_whole_units(instance, groups, progress)
        seen: dict[object, int] = {}
        columns = zip(*[row.times for row in self.rows], strict=True)
        self.kinds = [seen.setdefault(column, len(seen)) for column in columns]
        totals = [0] * self.machines
        for row in self.rows:
            progress.step(1 + self.machines // 4)
            totals = list(map(add, totals, row.whole_lots()))
        slowest = max(*totals, 1)
        self.weights = [_LEAST_WEIGHT * slowest // max(total, 1) for total in totals]
        self.total_weight = sum(self.weights)

    def completions(self, plan: Sequence[Sizes], progress: Progress) -> list[int]:
        loads = [0] * self.machines
        ends = []
        for row, sizes in zip(self.rows, plan, strict=True):
            progress.step(self.machines)
            loads = row.after(loads, sizes)
            ends.append(max([load for load, size in zip(loads, sizes, strict=True) if size]))
        return ends

    def earliest_completions(self, progress: Progress) -> list[int]:
        """For each group, a time before which it and the more urgent ones cannot all be finished."""
        cost = 0
        ends = []
        for row in self.rows:
            progress.step(2 + self.machines // 4)
            cost += min(map(mul, self.weights, row.whole_lots()))
            share = -(-row.size // self.machines)  # Some lot is at least this large.
            alone = min([setup + share * each for setup, each in row.times])
            ends.append(max(alone, -(-cost // self.total_weight)))
        return ends

    def offers(self, row: Row, rooms: Sizes) -> list[tuple[int, int, int]]:
        """(cost an item, machine, room), cheapest first, with each set-up spread over a full lot."""
        return sorted(
            [
                (weight * (each * room + setup) // room, machine, room)
                for machine, (room, weight, (setup, each)) in enumerate(
                    zip(rooms, self.weights, row.times, strict=True)
                )
                if room
            ]
        )

    def least_cost(self, row: Row, loads: Sequence[int], due: int) -> int | None:
        """A lower bound on the cost of finishing the group in time, or None if that cannot be done."""
        left, cost = row.size, 0
        for rate, _, room in self.offers(row, row.rooms(loads, due)):
            if room >= left:
                return cost + rate * left
            cost += rate * room
            left -= room
        return None


def _in_whole_units(
    instance: GroupsInstance, groups: Sequence[Group], progress: Progress
) -> tuple[Fraction, list[Row]]:
    """The unit and the rows. Fractions are slow, so each distinct number is divided only once."""
    speeds = instance.speeds or [1] * instance.machines
    paces = list(set(speeds))
    places = [paces.index(speed) for speed in speeds]
    listed: set[Number] = {group.delivery or 0 for group in groups}
    shared: dict[Number, list[Number]] = {}
    for time in [time for group in groups for time in (group.setup, group.processing)]:
        progress.step(2 + len(paces))
        if isinstance(time, tuple):
            listed.update(time)
        elif time not in shared:
            shared[time] = [simplest(Fraction(time, pace)) for pace in paces]
    unit = common_unit(_in_portions(list(listed.union(*shared.values())), progress))
    whole: dict[Number, int] = {}
    for number in listed:
        progress.step()
        whole[number] = in_units(number, unit)

    def on_machines(time: Number | tuple[Number, ...]) -> Iterator[int]:
        if isinstance(time, tuple):
            return map(whole.__getitem__, time)
        return map([in_units(each, unit) for each in shared[time]].__getitem__, places)

    rows = []
    for group in groups:
        progress.step(4 + instance.machines // 4)
        times = zip(on_machines(group.setup), on_machines(group.processing), strict=True)
        rows.append(Row(group.size, list(times)))
    return unit, rows


def _in_portions(numbers: list[Number], progress: Progress, portion: int = 1000) -> list[Number]:
    """Fewer numbers with the same common unit, found without a long pause between steps."""
    if len(numbers) <= portion:
        return numbers
    units: list[Number] = []
    for first in range(0, len(numbers), portion):
        progress.step(portion)
        if any(part := numbers[first : first + portion]):
            units.append(common_unit(part))
    return units
