"""Groups: lot sizes and set-up flags. Every machine runs its lots most urgent first."""

import math
from abc import abstractmethod
from collections.abc import Callable, Iterator
from fractions import Fraction

from reference.milp.model import OVERHEAD, Formulation, Model, Terms, Values, Variable, ones
from reference.problems import GroupsInstance, GroupsSchedule, Lot, Number

# For each group, the size of its lot on each machine that has one. Machines count from 0.
Sizes = list[dict[int, int]]

# The stretch's rows keep their weights within this factor of 1, since solvers drop tiny coefficients.
_WEIGHT_RANGE = 1000


class _Lots(Formulation[Sizes]):
    """The groups are kept most urgent first."""

    def __init__(self, instance: GroupsInstance) -> None:
        self.groups = sorted(instance.groups, key=lambda group: group.deadline or -(group.delivery or 0))
        self.machines = range(instance.machines)
        times = [
            [(instance.setup_time(group, i + 1), instance.unit_time(group, i + 1)) for i in self.machines]
            for group in self.groups
        ]
        self.choose_unit([*(pair for row in times for pair in row), *(g.delivery or 0 for g in self.groups)])
        self.times = [[(self.whole(setup), self.whole(item)) for setup, item in row] for row in times]

    @abstractmethod
    def cost(self, group: int, end: int) -> Number:
        """The value that the group causes by ending at `end`."""

    def _fitting(self, group: int, machine: int, room: int) -> int:
        setup, item = self.times[group][machine]
        size = self.groups[group].size
        return 0 if room < setup else min(size, (room - setup) // item) if item else size

    def _earliest_end(self, group: int, free: list[int]) -> int:
        size = self.groups[group].size
        low = 0
        high = min(
            at + setup + size * item for at, (setup, item) in zip(free, self.times[group], strict=True)
        )
        while low < high:
            middle = (low + high) // 2
            if sum(self._fitting(group, i, middle - free[i]) for i in self.machines) >= size:
                high = middle
            else:
                low = middle + 1
        return low

    def first_plan(self) -> Sizes:
        """Finish each group in turn as early as possible."""
        free = [0 for _ in self.machines]
        plan: Sizes = [{} for _ in self.groups]
        for group, lots in enumerate(plan):
            end = self._earliest_end(group, free)
            left = self.groups[group].size
            for machine, (setup, item) in enumerate(self.times[group]):
                if size := min(left, self._fitting(group, machine, end - free[machine])):
                    lots[machine] = size
                    left -= size
                    free[machine] += setup + size * item
        return plan

    def simple_bound(self) -> Number:
        """Each group alone, and the least work of the most urgent ones spread over all machines."""
        idle = [0 for _ in self.machines]
        bound: Number = 0
        work = 0
        for group, times in enumerate(self.times):
            work += min(setup for setup, _ in times) + self.groups[group].size * min(
                item for _, item in times
            )
            end = max(self._earliest_end(group, idle), -(-work // len(self.machines)))
            bound = max(bound, self.cost(group, end))
        return bound

    def value(self, plan: Sizes) -> Number:
        free = [0 for _ in self.machines]
        value: Number = 0
        for group, lots in enumerate(plan):
            for machine, size in lots.items():
                setup, item = self.times[group][machine]
                free[machine] += setup + size * item
            value = max(value, self.cost(group, max(free[machine] for machine in lots)))
        return value

    def schedule(self, plan: Sizes) -> GroupsSchedule:
        pairs = zip(self.groups, plan, strict=True)
        return GroupsSchedule(
            [Lot(group.id, i + 1, size) for group, lots in pairs for i, size in lots.items()]
        )

    def size(self) -> int:
        return len(self.groups) * len(self.machines) * (2 * len(self.groups) + 5 * OVERHEAD)

    def magnitude(self, high: Number) -> int:
        return max(*self.latest_ends(high), *(group.size for group in self.groups))

    @abstractmethod
    def latest_ends(self, high: Number) -> list[int]:
        """When each group must end for a value of at most `high`."""

    def split(self, model: Model, high: Number) -> tuple[list[list[Terms]], Callable[[Values], Sizes | None]]:
        """Split the groups. Return, for each, the machines' loads up to its lots; and the reader."""
        sizes: list[dict[int, Variable]] = [{} for _ in self.groups]
        running: list[Terms] = [[] for _ in self.machines]
        loads: list[list[Terms]] = [[] for _ in self.groups]
        for group, latest in enumerate(self.latest_ends(high)):
            for machine, (setup, item) in enumerate(self.times[group]):
                if most := self._fitting(group, machine, latest):
                    size = sizes[group][machine] = model.integer(f"size_{group}_{machine + 1}", 0, most)
                    running[machine].append((size, item))
                    if setup:
                        used = model.integer(f"setup_{group}_{machine + 1}")
                        model.at_most([(size, 1), (used, -most)], 0)
                        running[machine].append((used, setup))
                    loads[group].append(list(running[machine]))
            model.exactly(ones(sizes[group].values()), self.groups[group].size)

        def read(values: Values) -> Sizes | None:
            plan = [{i: n for i, lot in lots.items() if (n := round(values[lot.name])) > 0} for lots in sizes]
            complete = all(sum(lots.values()) == g.size for lots, g in zip(plan, self.groups, strict=True))
            return plan if complete else None

        return loads, read


class Delivery(_Lots):
    def cost(self, group: int, end: int) -> int:
        return end + self.whole(self.groups[group].delivery or 0)

    def latest_ends(self, high: Number) -> list[int]:
        return [int(high) - self.cost(group, 0) for group in range(len(self.groups))]

    def magnitude(self, high: Number) -> int:
        return max(int(high), super().magnitude(high))

    def build(self, model: Model, low: int, high: int) -> Callable[[Values], Sizes | None]:
        value = model.minimise(model.integer("value", low, high))
        loads, read = self.split(model, high)
        for group, load in _each(loads):
            model.at_most([*load, (value, -1)], -self.cost(group, 0))
        return read


class Stretch(_Lots):
    """A stretch is a whole end over a deadline, so "strictly better" is a whole limit on each load."""

    def __init__(self, instance: GroupsInstance) -> None:
        super().__init__(instance)
        self.deadlines = [Fraction(group.deadline or 0) / self.unit for group in self.groups]
        self.unit = 1
        self.horizon = sum(
            max(setup + group.size * item for setup, item in times)
            for group, times in zip(self.groups, self.times, strict=True)
        )

    def cost(self, group: int, end: int) -> Number:
        return end / self.deadlines[group]

    def latest_ends(self, high: Number) -> list[int]:
        return [min(self.horizon, math.floor(high * deadline)) for deadline in self.deadlines]

    def below(self, value: Number) -> Number:
        return max((math.ceil(value * deadline) - 1) / deadline for deadline in self.deadlines)

    def round_up(self, bound: Number) -> Number:
        return min(math.ceil(bound * deadline) / deadline for deadline in self.deadlines)

    def build(self, model: Model, low: Number, high: Number) -> Callable[[Values], Sizes | None]:
        """The whole limits are exact. The objective is a relaxed stretch, on the scale of the loads."""
        latest = self.latest_ends(high)
        scale = max(1, *latest)
        model.unit = Fraction(high or 1) / scale
        value = model.minimise(model.real("value", math.floor(low / model.unit), scale + 1))
        loads, read = self.split(model, high)
        for group, load in _each(loads):
            model.at_most(load, latest[group])
            weight = self.deadlines[group] * model.unit
            if weight <= _WEIGHT_RANGE:
                model.at_most([*load, (value, -max(float(weight), 1 / _WEIGHT_RANGE))], 0)
        return read

    def export_magnitude(self, high: Number) -> int:
        rows = zip(self.latest_ends(high), self.deadlines, strict=True)
        return max(self.magnitude(high), *(max(end * due.denominator, due.numerator) for end, due in rows))

    def build_for_export(self, model: Model, low: Number, high: Number) -> str:
        stretch = model.minimise(model.real("stretch", 0, None))
        for group, load in _each(self.split(model, high)[0]):
            deadline = self.deadlines[group]
            scaled = [(variable, time * deadline.denominator) for variable, time in load]
            model.at_most([*scaled, (stretch, -deadline.numerator)], 0)
        return "The model's objective is the stretch: all deadlines can be met exactly when it is at most 1."


def _each(loads: list[list[Terms]]) -> Iterator[tuple[int, Terms]]:
    """A row holds whether or not its group is on the machine, since the lots before are more urgent."""
    return ((group, load) for group, on_machines in enumerate(loads) for load in on_machines)


def formulate(instance: GroupsInstance) -> Formulation[Sizes]:
    return Stretch(instance) if instance.has_deadlines else Delivery(instance)
