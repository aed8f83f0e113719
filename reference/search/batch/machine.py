"""Can one machine deliver a set of jobs in time? A set is an integer, with a bit for each job."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from reference.search.batch.leaders import Leader
from reference.search.trials import Trial, find_path

# The jobs still to run, and when the machine is free.
_State = tuple[int, int]


def members(jobs: int) -> list[int]:
    """The positions of the set bits, lowest first."""
    positions = []
    while jobs:
        lowest = jobs & -jobs
        positions.append(lowest.bit_length() - 1)
        jobs ^= lowest
    return positions


class Machine:
    """Batches sets of `jobs`, which come shortest first, within the limit of one trial."""

    def __init__(self, jobs: Sequence[Leader], trial: Trial) -> None:
        self._trial = trial
        self._jobs = [
            (job.length, job.release, trial.limit - job.delivery - job.length) for job in jobs
        ]  # The last is the latest start.
        self._fits: dict[int, bool] = {}

    def fits(self, jobs: int) -> bool:
        known = self._fits.get(jobs)
        if known is None:
            known = self._fits[jobs] = self._in_one_batch(jobs) or self._path(jobs) is not None
        return known

    def batches(self, jobs: int) -> list[list[int]]:
        """The batches, in running order, of a set that fits."""
        path = self._path(jobs)
        assert path is not None
        return [members(before ^ after) for (before, _), (after, _) in pairwise(path)]

    def _in_one_batch(self, jobs: int) -> bool:
        """The commonest way to fit, tested without a search."""
        self._trial.step(2 + jobs.bit_count())
        start, due, length = 0, self._trial.limit, 0
        for index in members(jobs):
            length, release, latest = self._jobs[index]
            if release > start:
                start = release
            if latest + length < due:
                due = latest + length
        return start + length <= due

    def _path(self, jobs: int) -> list[_State] | None:
        return find_path((jobs, 0), self._after_next_batch, lambda state: not state[0])

    def _after_next_batch(self, state: _State) -> Iterator[_State]:
        """A batch may as well take every released job that is no longer than itself."""
        left, clock = state
        if self._trial.is_dead_end(left, clock):
            return
        self._trial.step(4 + left.bit_count())
        jobs = [(1 << index, *self._jobs[index]) for index in reversed(members(left))]
        due = min([latest + length for _, length, _, latest in jobs])
        last_start = min([latest for _, _, _, latest in jobs])
        for start in sorted({release if release > clock else clock for _, _, release, _ in jobs}):
            if start > last_start:
                break
            self._trial.step(1 + len(jobs) // 2)
            # Begin with all released jobs, and leave out the longest, one at a time.
            later, last_end = 0, due
            for bit, _, release, latest in jobs:
                if release > start:
                    later |= bit
                    if latest < last_end:
                        last_end = latest
            for bit, length, release, latest in jobs:
                if release <= start:
                    if start + length <= last_end:
                        yield later, start + length
                    later |= bit
                    if latest < last_end:
                        last_end = latest
        self._trial.mark_dead_end(left, clock)
