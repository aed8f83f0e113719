"""Unbounded batch machines: minimise the latest completion plus delivery."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import ClassVar

from reference.problems.jobs import Id, Job, checked_each, checked_ids, checked_jobs, checked_machine
from reference.problems.numbers import MAX_MACHINES, Number, optional, whole
from reference.problems.showing import Shown


@dataclass(frozen=True, slots=True)
class BatchInstance:
    """A batch holds any number of jobs, waits for all their releases and lasts as long as the longest."""

    problem: ClassVar[str] = "batch"
    machines: int
    jobs: Sequence[Job]

    def __post_init__(self) -> None:
        object.__setattr__(self, "machines", whole(self.machines, "machines", most=MAX_MACHINES))
        object.__setattr__(self, "jobs", checked_jobs(self.jobs, self.machines, one_length=True))

    def __len__(self) -> int:
        return len(self.jobs)


@dataclass(frozen=True, slots=True)
class Batch:
    """The ids of jobs that run together. Without starts, batches run in the order listed."""

    jobs: Sequence[Id]
    machine: int = 1
    start: Number | None = None
    end: Number | None = None


@dataclass(frozen=True, slots=True)
class BatchSchedule(Shown):
    """Batches that hold each job once. `value` is a claim, which the checker tests."""

    problem: ClassVar[str] = "batch"
    batches: Sequence[Batch]
    value: Number | None = None

    def __post_init__(self) -> None:
        object.__setattr__(self, "batches", checked_each(self.batches, Batch, "batches", _checked_batch))
        object.__setattr__(self, "value", optional(self.value, "value"))


def _checked_batch(batch: Batch, _position: int) -> Batch:
    return Batch(
        checked_ids(batch.jobs),
        checked_machine(batch.machine, "machine"),
        optional(batch.start, "start"),
        optional(batch.end, "end"),
    )
