"""Schedules to and from JSON data. Whether one keeps the rules is for the checker to say."""

from collections.abc import Callable
from typing import Any, NamedTuple, TypeVar, overload

from reference.files.records import Json, Keys, Record, given, read_list, versioned
from reference.problems import (
    Batch,
    BatchSchedule,
    GroupsSchedule,
    InputError,
    Instance,
    Lot,
    ParallelSchedule,
    Schedule,
    Task,
    Trip,
    VehicleSchedule,
    checked_schedule,
)

_Item = TypeVar("_Item")

_TRIP = Keys(("jobs",), ("departure",))


def schedule_from_json(data: object, instance: Instance) -> Schedule | None:
    """The schedule for `instance` that parsed JSON, or plain Python data, describes. None stays None."""
    if data is None:
        return None
    record = versioned(data)
    layout = _FORMATS[instance.problem]
    if "problem" in record and record.keys().isdisjoint(layout.lists):
        raise InputError("this is an instance, not a schedule; give the instance first, then the schedule")
    return layout.read(Keys(layout.lists, ("value", "version")).check(record), instance.machines)


@overload
def schedule_to_json(schedule: Schedule) -> Json: ...
@overload
def schedule_to_json(schedule: None) -> None: ...
def schedule_to_json(schedule: Schedule | None) -> Json | None:
    """The schedule with the times and the claimed value that it has. None stays None."""
    if schedule is None:
        return None
    return {**_FORMATS[checked_schedule(schedule).problem].write(schedule), **given(value=schedule.value)}


def _read_runs(
    record: Record, field: str, kind: Callable[..., _Item], required: tuple[str, ...], machines: int
) -> list[_Item]:
    """Tasks, batches or lots. Each must name its machine, unless there is only one."""
    if machines == 1:
        keys = Keys(required, ("machine", "start", "end"))
        return read_list(record, field, keys, lambda run: kind(**{"machine": 1, **run}))
    return read_list(record, field, Keys((*required, "machine"), ("start", "end")), lambda run: kind(**run))


def _write_times(run: Task | Batch | Lot) -> Json:
    return given(start=run.start, end=run.end)


def _read_parallel(record: Record, machines: int) -> Schedule:
    return ParallelSchedule(_read_runs(record, "tasks", Task, ("job",), machines), record.get("value"))


def _write_parallel(schedule: ParallelSchedule) -> Json:
    return {
        "tasks": [{"job": task.job, "machine": task.machine, **_write_times(task)} for task in schedule.tasks]
    }


def _read_batch(record: Record, machines: int) -> Schedule:
    return BatchSchedule(_read_runs(record, "batches", Batch, ("jobs",), machines), record.get("value"))


def _write_batch(schedule: BatchSchedule) -> Json:
    batches = [
        {"jobs": list(batch.jobs), "machine": batch.machine, **_write_times(batch)}
        for batch in schedule.batches
    ]
    return {"batches": batches}


def _read_vehicle(record: Record, machines: int) -> Schedule:
    tasks = _read_runs(record, "tasks", Task, ("job",), machines)
    trips = read_list(record, "trips", _TRIP, lambda trip: Trip(**trip))
    return VehicleSchedule(tasks, trips, record.get("value"))


def _write_vehicle(schedule: VehicleSchedule) -> Json:
    # A machine other than 1 is a fault, and a counterexample must still show it when read back.
    tasks = [
        {"job": task.job, **({} if task.machine == 1 else {"machine": task.machine}), **_write_times(task)}
        for task in schedule.tasks
    ]
    trips = [{"jobs": list(trip.jobs), **given(departure=trip.departure)} for trip in schedule.trips]
    return {"tasks": tasks, "trips": trips}


def _read_groups(record: Record, machines: int) -> Schedule:
    return GroupsSchedule(_read_runs(record, "lots", Lot, ("group", "size"), machines), record.get("value"))


def _write_groups(schedule: GroupsSchedule) -> Json:
    lots = [
        {"group": lot.group, "machine": lot.machine, "size": lot.size, **_write_times(lot)}
        for lot in schedule.lots
    ]
    return {"lots": lots}


class _Format(NamedTuple):
    lists: tuple[str, ...]
    read: Callable[[Record, int], Schedule]
    write: Callable[[Any], Json]


_FORMATS = {
    "parallel": _Format(("tasks",), _read_parallel, _write_parallel),
    "batch": _Format(("batches",), _read_batch, _write_batch),
    "vehicle": _Format(("tasks", "trips"), _read_vehicle, _write_vehicle),
    "groups": _Format(("lots",), _read_groups, _write_groups),
}
