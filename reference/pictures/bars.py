"""A timed schedule of any problem as bars in lanes."""

from collections.abc import Callable, Iterable, Iterator
from typing import Any, NamedTuple

from reference.problems import (
    BatchSchedule,
    GroupsSchedule,
    Id,
    Instance,
    Number,
    ParallelSchedule,
    Schedule,
    VehicleInstance,
    VehicleSchedule,
)


class Bar(NamedTuple):
    label: str
    start: Number
    end: Number


_Placed = Iterator[tuple[int, str, Number | None, Number | None]]


def lanes(instance: Instance, schedule: Schedule) -> dict[str, list[Bar]]:
    """The bars of each machine in use, and of the vehicle, in order of time. `schedule` is the checker's."""
    by_machine: dict[int, list[Bar]] = {}
    for machine, label, start, end in _BARS[schedule.problem](instance, schedule):
        by_machine.setdefault(machine, []).append(Bar(label, start or 0, end or start or 0))
    return {
        f"machine {machine}" if machine else "vehicle": sorted(by_machine[machine], key=lambda bar: bar[1:])
        for machine in sorted(by_machine, key=lambda machine: (machine == _VEHICLE, machine))
    }


def _together(jobs: Iterable[Id]) -> str:
    return "{" + ", ".join(map(str, jobs)) + "}"


def _tasks(_instance: Instance, schedule: ParallelSchedule | VehicleSchedule) -> _Placed:
    return ((task.machine, str(task.job), task.start, task.end) for task in schedule.tasks)


def _batches(_instance: Instance, schedule: BatchSchedule) -> _Placed:
    return ((batch.machine, _together(batch.jobs), batch.start, batch.end) for batch in schedule.batches)


def _tasks_and_trips(instance: VehicleInstance, schedule: VehicleSchedule) -> _Placed:
    yield from _tasks(instance, schedule)
    for trip in schedule.trips:
        yield _VEHICLE, _together(trip.jobs), trip.departure, (trip.departure or 0) + instance.round_trip


def _lots(_instance: Instance, schedule: GroupsSchedule) -> _Placed:
    return ((lot.machine, f"{lot.group} ×{lot.size}", lot.start, lot.end) for lot in schedule.lots)


_VEHICLE = 0
_BARS: dict[str, Callable[[Any, Any], _Placed]] = {
    "parallel": _tasks,
    "batch": _batches,
    "vehicle": _tasks_and_trips,
    "groups": _lots,
}
