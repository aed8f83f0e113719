"""One machine and one vehicle: minimise the time at which the vehicle is back from its last trip."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import ClassVar

from reference.problems.errors import InputError, quoted
from reference.problems.jobs import Id, Job, checked_each, checked_ids, checked_jobs
from reference.problems.numbers import Number, exact, optional, whole
from reference.problems.parallel import Task, checked_task
from reference.problems.showing import Shown


@dataclass(frozen=True, slots=True)
class VehicleInstance:
    """Finished jobs leave on a vehicle that holds `capacity` (c) and is away for `round_trip` (T)."""

    problem: ClassVar[str] = "vehicle"
    machines: ClassVar[int] = 1
    capacity: int
    round_trip: Number
    jobs: Sequence[Job]
    preemption: bool = False

    def __post_init__(self) -> None:
        object.__setattr__(self, "capacity", whole(self.capacity, "capacity"))
        object.__setattr__(self, "round_trip", exact(self.round_trip, "round_trip"))
        object.__setattr__(self, "jobs", checked_jobs(self.jobs, 1, one_length=True))
        if not isinstance(self.preemption, bool):
            raise InputError(f"{quoted(self.preemption)} is not allowed; use true or false", ("preemption",))
        for index, job in enumerate(self.jobs):
            if job.delivery:
                raise InputError(
                    "a job of the vehicle problem has no delivery time; use round_trip",
                    ("jobs", index, "delivery"),
                )

    def __len__(self) -> int:
        return len(self.jobs)


@dataclass(frozen=True, slots=True)
class Trip:
    """The ids of jobs that leave together. Without departures, trips leave in the order listed."""

    jobs: Sequence[Id]
    departure: Number | None = None


@dataclass(frozen=True, slots=True)
class VehicleSchedule(Shown):
    """The machine's tasks and the vehicle's trips. A preempted job has several tasks, each with an end."""

    problem: ClassVar[str] = "vehicle"
    tasks: Sequence[Task]
    trips: Sequence[Trip]
    value: Number | None = None

    def __post_init__(self) -> None:
        object.__setattr__(self, "tasks", checked_each(self.tasks, Task, "tasks", checked_task))
        object.__setattr__(self, "trips", checked_each(self.trips, Trip, "trips", _checked_trip))
        object.__setattr__(self, "value", optional(self.value, "value"))


def _checked_trip(trip: Trip, _position: int) -> Trip:
    return Trip(checked_ids(trip.jobs), optional(trip.departure, "departure"))
