"""Without preemption: build the sequence from the front, so that each rank meets its deadline."""

from collections.abc import Iterator, Sequence
from operator import gt
from typing import NamedTuple

from reference.search.trials import Trial, find_path
from reference.search.vehicle.ranks import Work, earliest_completions


class _State(NamedTuple):
    """`done` has a bit for each finished job, and `last` is the one that ended at `clock`."""

    done: int
    clock: int
    last: Work


def sequence_within(jobs: Sequence[Work], tails: Sequence[int], trial: Trial) -> list[Work] | None:
    """An order of `jobs` (given by release) in which completion k plus `tails[k]` is within the limit."""
    deadlines = [trial.limit - tail for tail in tails]
    everything = sum(1 << job.position for job in jobs)
    hopeless = False

    def children(state: _State) -> Iterator[_State]:
        nonlocal hopeless
        done, clock, _ = state
        trial.step()
        if trial.is_dead_end(done, clock):
            return
        trial.step(len(jobs) // 2)
        left = [job for job in jobs if not done >> job.position & 1]
        earliest, _ = earliest_completions(left, clock, trial.step)
        if not any(map(gt, earliest, deadlines[-len(left) :])):
            for end, job in _next_jobs(left, clock):
                if end > deadlines[-len(left)]:
                    break
                yield _State(done | 1 << job.position, end, job)
                if hopeless:
                    return
        trial.mark_dead_end(done, clock)
        # These jobs failed with the machine to themselves and the latest deadlines, so no other start helps.
        hopeless = clock <= left[0].release

    path = find_path(_State(0, 0, jobs[0]), children, lambda state: state.done == everything)
    return None if path is None else [state.last for state in path[1:]]


def _next_jobs(left: Sequence[Work], clock: int) -> list[tuple[int, Work]]:
    """The jobs worth running next, with their completions, earliest first.

    None need wait so long that another could run first. Of equally long jobs, the first released will do.
    """
    first_of_length = {job.length: job for job in reversed(left)}
    options = sorted([(max(clock, job.release) + job.length, job) for job in first_of_length.values()])
    soonest = options[0][0]
    return options[:1] + [(end, job) for end, job in options[1:] if end - job.length < soonest]
