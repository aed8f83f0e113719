"""Wrapping equal groups around a sequence of machines."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from approx.groups.lots import deadline_of, run_lots
from reference.problems import Group, GroupsInstance, GroupsSchedule


@dataclass(frozen=True, slots=True)
class Wrapping:
    """An instance with equal groups, measured in slots: one slot is the time of one item on its machine.

    `slots` holds how many each machine has before the deadline. A set-up takes `setup` (c) of them.
    """

    instance: GroupsInstance
    size: int
    setup: int
    slots: dict[int, int]

    @classmethod
    def of(cls, instance: GroupsInstance) -> "Wrapping":
        group = instance.groups[0]
        units = {machine: instance.unit_time(group, machine) for machine in range(1, instance.machines + 1)}
        if units[1] == 0:  # Then nothing takes any time, and every machine has room for all.
            return cls(instance, group.size, 0, dict.fromkeys(units, group.size * len(instance)))
        slots = {machine: deadline_of(group) // unit for machine, unit in units.items()}
        return cls(instance, group.size, instance.setup_time(group, 1) // units[1], slots)

    @property
    def items(self) -> int:
        return self.size * len(self.instance)

    def fits(self, machines: Iterable[int]) -> bool:
        """Whether filling the machines in this order places every item."""
        placed = 0
        for machine in machines:
            placed = self._fill(machine, placed)
        return placed >= self.items

    def schedule(self, machines: Iterable[int]) -> GroupsSchedule:
        """The schedule for an order that fits."""
        return run_lots(self.instance, self._lots(machines))

    def _fill(self, machine: int, placed: int) -> int:
        """How many items are placed once `machine` is full, if the groups never run out."""
        # Count the items of an unfinished group as if they were on this machine, behind the same set-up.
        finished, begun = divmod(placed, self.size)
        groups, rest = divmod(self.slots[machine] + begun, self.setup + self.size)
        return max(placed, (finished + groups) * self.size + max(0, rest - self.setup))

    def _lots(self, machines: Iterable[int]) -> Iterator[tuple[Group, int, int]]:
        placed = 0
        for machine in machines:
            stop = min(self._fill(machine, placed), self.items)
            while placed < stop:
                index, begun = divmod(placed, self.size)
                size = min(self.size - begun, stop - placed)
                yield self.instance.groups[index], machine, size
                placed += size
