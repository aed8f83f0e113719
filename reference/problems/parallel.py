"""Parallel machines: minimise the latest completion plus delivery."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import ClassVar

from reference.problems.jobs import (
    Id,
    Job,
    checked_each,
    checked_id,
    checked_jobs,
    checked_machine,
    is_plain_id,
)
from reference.problems.numbers import MAX_MACHINES, Number, optional, whole
from reference.problems.showing import Shown


@dataclass(frozen=True, slots=True)
class ParallelInstance:
    """Jobs that each run once, uninterrupted, on one of their machines."""

    problem: ClassVar[str] = "parallel"
    machines: int
    jobs: Sequence[Job]

    def __post_init__(self) -> None:
        object.__setattr__(self, "machines", whole(self.machines, "machines", most=MAX_MACHINES))
        object.__setattr__(self, "jobs", checked_jobs(self.jobs, self.machines))

    def __len__(self) -> int:
        return len(self.jobs)


@dataclass(frozen=True, slots=True)
class Task:
    """A run of the job with the id `job`. Without starts, tasks run in the order listed."""

    job: Id
    machine: int = 1
    start: Number | None = None
    end: Number | None = None


@dataclass(frozen=True, slots=True)
class ParallelSchedule(Shown):
    """One task for each job. `value` is a claim, which the checker tests."""

    problem: ClassVar[str] = "parallel"
    tasks: Sequence[Task]
    value: Number | None = None

    def __post_init__(self) -> None:
        object.__setattr__(self, "tasks", checked_each(self.tasks, Task, "tasks", checked_task))
        object.__setattr__(self, "value", optional(self.value, "value"))


def checked_task(task: Task, _position: int) -> Task:
    # Most tasks are in order already, and building each again would double the cost of a check.
    if (
        is_plain_id(task.job)
        and type(task.machine) is type(task.start) is int
        and task.machine > 0
        and task.start >= 0
        and (task.end is None or (type(task.end) is int and task.end >= 0))
    ):
        return task
    return Task(
        checked_id(task.job, "job"),
        checked_machine(task.machine, "machine"),
        optional(task.start, "start"),
        optional(task.end, "end"),
    )
