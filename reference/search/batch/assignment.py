"""Give each job a machine, taking first the job with few machines left and many failures behind it."""

from collections.abc import Iterator, Sequence
from functools import partial
from typing import NamedTuple

from reference.search.batch.leaders import Leader
from reference.search.batch.machine import Machine, members
from reference.search.progress import Progress
from reference.search.trials import Trial, find_path


class _State(NamedTuple):
    """Sets of jobs: those without a machine, and for each machine those it has and those it could add."""

    left: int
    given: list[int]
    addable: list[int]


class Assignment:
    """The search over machines. It remembers from trial to trial which jobs were hard to place."""

    def __init__(self, jobs: Sequence[Leader], machines: int, progress: Progress) -> None:
        self._jobs = jobs
        self._failures = [1] * len(jobs)
        self._eligible = [0] * machines
        for index, job in enumerate(jobs):
            progress.step(len(job.machines))
            for machine in job.machines:
                self._eligible[machine] |= 1 << index
        self._pressure = [job.release + job.length + job.delivery for job in jobs]

    def within(self, trial: Trial) -> list[list[list[Leader]]] | None:
        """Each machine's batches in a schedule within the trial's limit, if there is one."""
        if trial.limit < max(self._pressure):
            return None
        machine = Machine(self._jobs, trial)
        root = _State((1 << len(self._jobs)) - 1, [0] * len(self._eligible), self._eligible)
        path = find_path(root, partial(self._children, machine, trial), lambda state: not state.left)
        if path is None:
            return None
        return [
            [[self._jobs[index] for index in batch] for batch in machine.batches(jobs)]
            for jobs in path[-1].given
        ]

    def _children(self, machine: Machine, trial: Trial, state: _State) -> Iterator[_State]:
        job = self._hardest(state, trial)
        bit = 1 << job
        left = state.left ^ bit
        tried = set()
        for place in sorted(self._jobs[job].machines):
            trial.step()
            # Machines that hold the same jobs (so none) and could add the same are interchangeable.
            likeness = state.given[place], state.addable[place] & state.left
            if not state.addable[place] & bit or likeness in tried:
                continue
            tried.add(likeness)
            trial.step(len(state.given) // 4)
            given, addable = state.given.copy(), state.addable.copy()
            given[place] |= bit
            addable[place] = elsewhere = 0
            for jobs in addable:
                elsewhere |= jobs
            for other in members(state.addable[place] & left):
                if machine.fits(given[place] | 1 << other):
                    addable[place] |= 1 << other
                elif not elsewhere >> other & 1:
                    self._failures[other] += 1
                    self._failures[job] += 1
                    break
            else:
                yield _State(left, given, addable)

    def _hardest(self, state: _State, trial: Trial) -> int:
        ranks = []
        for job in members(state.left):
            trial.step(1 + len(state.addable) // 2)
            choices = sum([jobs >> job & 1 for jobs in state.addable])
            ranks.append((choices == 1, 64 * self._failures[job] // choices, self._pressure[job], job))
        return max(ranks)[-1]
