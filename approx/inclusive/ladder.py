"""An instance with inclusive sets in the paper's form: integer times, and machines in order."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate

from approx.machine_order import by_flexibility
from approx.scaling import as_integers, divide_up
from reference.problems import Job, ParallelInstance


@dataclass(frozen=True, slots=True)
class Ladder:
    """`machines` runs from the least flexible to the most, and a machine's rank is its index there.

    Job j can use the ranks from `first_ranks[j]` (the paper's a_j − 1) on. An assignment lists a rank for
    each job.
    """

    jobs: Sequence[Job]
    machines: list[int]
    first_ranks: list[int]
    lengths: list[int]
    releases: list[int]

    @classmethod
    def of(cls, instance: ParallelInstance) -> "Ladder":
        jobs = instance.jobs
        lengths, releases = as_integers([job.length for job in jobs], [job.release for job in jobs])
        first_ranks = [instance.machines - len(job.eligible) for job in jobs]
        return cls(jobs, by_flexibility(instance), first_ranks, lengths, releases)

    def placements(self, assignment: Sequence[int]) -> list[tuple[Job, int]]:
        """Each job with the number of its machine."""
        return [(job, self.machines[rank]) for job, rank in zip(self.jobs, assignment, strict=True)]

    def loads(self, assignment: Sequence[int]) -> list[int]:
        """The work on each rank."""
        loads = [0] * len(self.machines)
        for length, rank in zip(self.lengths, assignment, strict=True):
            loads[rank] += length
        return loads

    def load_bound(self) -> int:
        """Remark 5's L, rounded up: the largest average load that the last k machines cannot avoid."""
        confined = accumulate(reversed(self.loads(self.first_ranks)))
        return max(divide_up(work, count) for count, work in enumerate(confined, 1))
