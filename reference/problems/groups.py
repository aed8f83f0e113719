"""Groups of equal items that may be split into lots, each lot with its own set-up."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import ClassVar

from reference.problems.errors import InputError
from reference.problems.jobs import FILLED_IN, Id, checked_each, checked_id, checked_machine, checked_members
from reference.problems.numbers import (
    MAX_MACHINES,
    Number,
    PerMachine,
    optional,
    per_machine,
    positive,
    simplest,
    whole,
)
from reference.problems.showing import Shown


@dataclass(frozen=True, slots=True)
class Group:
    """`size` (q) items that take `processing` (p) each, after a `setup` (t) for each lot.

    It has a `deadline` or a `delivery` time, and the other is None. With neither, the instance sets
    `delivery` to 0.
    """

    size: int
    processing: PerMachine
    setup: PerMachine = 0
    deadline: Number | None = None
    delivery: Number | None = None
    id: Id = FILLED_IN


@dataclass(frozen=True, slots=True)
class GroupsInstance:
    """With deadlines, minimise the stretch max C_j / d_j; without, the latest completion plus delivery."""

    problem: ClassVar[str] = "groups"
    machines: int
    groups: Sequence[Group]
    speeds: Sequence[Number] | None = None

    def __post_init__(self) -> None:
        object.__setattr__(self, "machines", whole(self.machines, "machines", most=MAX_MACHINES))
        groups = checked_members(checked_each(self.groups, Group, "groups", self._checked_group), "groups")
        object.__setattr__(self, "groups", groups)
        for index, group in enumerate(groups):
            if (group.deadline is not None) != self.has_deadlines:
                raise InputError(
                    "only some groups have a deadline; give one to every group, or to none", ("groups", index)
                )
        if self.speeds is not None:
            if not isinstance(self.speeds, list | tuple) or len(self.speeds) != self.machines:
                raise InputError(f"give a list of {self.machines} speeds, one for each machine", ("speeds",))
            speeds = tuple(positive(speed, "speeds", index) for index, speed in enumerate(self.speeds))
            object.__setattr__(self, "speeds", speeds)

    def __len__(self) -> int:
        return len(self.groups)

    @property
    def has_deadlines(self) -> bool:
        return self.groups[0].deadline is not None

    def unit_time(self, group: Group, machine: int) -> Number:
        """The time for one item of `group` on `machine`, counted from 1."""
        return self._on_machine(group.processing, machine)

    def setup_time(self, group: Group, machine: int) -> Number:
        """The set-up before a lot of `group` on `machine`, counted from 1."""
        return self._on_machine(group.setup, machine)

    def _on_machine(self, time: PerMachine, machine: int) -> Number:
        if isinstance(time, tuple):
            return time[machine - 1]
        return time if self.speeds is None else simplest(Fraction(time) / self.speeds[machine - 1])

    def _checked_group(self, group: Group, position: int) -> Group:
        deadline = None if group.deadline is None else positive(group.deadline, "deadline")
        delivery = optional(group.delivery, "delivery")
        if deadline is not None and delivery is not None:
            raise InputError("has both a deadline and a delivery time; keep one of them")
        return Group(
            whole(group.size, "size"),
            per_machine(group.processing, self.machines, "processing"),
            per_machine(group.setup, self.machines, "setup"),
            deadline,
            (delivery or 0) if deadline is None else None,
            position if group.id is None else checked_id(group.id, "id"),
        )


@dataclass(frozen=True, slots=True)
class Lot:
    """`size` items of the group with the id `group`. `start` is the start of the set-up."""

    group: Id
    machine: int
    size: int
    start: Number | None = None
    end: Number | None = None


@dataclass(frozen=True, slots=True)
class GroupsSchedule(Shown):
    """Lots that add up to each group. Without starts, they run in the order listed."""

    problem: ClassVar[str] = "groups"
    lots: Sequence[Lot]
    value: Number | None = None

    def __post_init__(self) -> None:
        object.__setattr__(self, "lots", checked_each(self.lots, Lot, "lots", _checked_lot))
        object.__setattr__(self, "value", optional(self.value, "value"))


def _checked_lot(lot: Lot, _position: int) -> Lot:
    return Lot(
        checked_id(lot.group, "group"),
        checked_machine(lot.machine, "machine"),
        whole(lot.size, "size"),
        optional(lot.start, "start"),
        optional(lot.end, "end"),
    )
