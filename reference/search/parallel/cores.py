"""Refute a trial on the jobs with the tightest windows alone, where the others cannot distract the search."""

from collections.abc import Callable
from functools import cache

from reference.search.parallel.bracket import Decide, TurnOverError


def by_tightest(spans: list[int], method_for: Callable[[list[int]], Decide]) -> Decide:
    """A method that only refutes. A span is a job's release + processing + delivery."""
    jobs = sorted(range(len(spans)), key=spans.__getitem__, reverse=True)
    method = cache(lambda size: method_for(jobs[:size]))
    next_size: dict[int, int] = {}

    def refute(trial: int) -> None:
        while (size := next_size.get(trial, 2)) < len(jobs):
            if method(size)(trial) is None:
                return
            next_size[trial] = size + 1 + size // 4
        raise TurnOverError

    return refute
