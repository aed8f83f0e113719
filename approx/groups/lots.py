"""From lot sizes to a schedule with start times."""

from collections.abc import Iterable

from reference.problems import Group, GroupsInstance, GroupsSchedule, Id, Lot, Number


def run_lots(instance: GroupsInstance, lots: Iterable[tuple[Group, int, int]]) -> GroupsSchedule:
    """Run each (group, machine, size) straight after those listed before it. Empty lots are left out."""
    free: dict[int, Number] = {}
    timed = []
    for group, machine, size in lots:
        if size:
            start = free.get(machine, 0)
            free[machine] = (
                start + instance.setup_time(group, machine) + size * instance.unit_time(group, machine)
            )
            timed.append(Lot(group.id, machine, size, start))
    return GroupsSchedule(timed)


def deadline_of(group: Group) -> Number:
    """The deadline of a group that is known to have one."""
    assert group.deadline is not None
    return group.deadline


def completions(instance: GroupsInstance, schedule: GroupsSchedule) -> list[Number]:
    """When each of the instance's groups is complete, in a schedule with start times."""
    groups = {group.id: group for group in instance.groups}
    ends: dict[Id, Number] = dict.fromkeys(groups, 0)
    for lot in schedule.lots:
        assert lot.start is not None
        group = groups[lot.group]
        length = instance.setup_time(group, lot.machine) + lot.size * instance.unit_time(group, lot.machine)
        ends[lot.group] = max(ends[lot.group], lot.start + length)
    return list(ends.values())
