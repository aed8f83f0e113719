"""Exact search on parallel machines. The instance's structure chooses the method."""

from functools import partial

from reference.problems import Job, Number, ParallelInstance, ParallelSchedule, Task
from reference.search.parallel import general, identical, single
from reference.search.parallel.bracket import Bracket
from reference.search.parallel.model import model_of
from reference.search.progress import Progress

_MACHINES_TRIED_IN_HASTE = 8


def search(instance: ParallelInstance, progress: Progress) -> None:
    progress.found(partial(_hasty_schedule, instance))
    progress.proved(max(map(_least_span, instance.jobs)))
    model = model_of(instance, progress)
    bracket = Bracket(model, progress)
    if model.machines == 1:
        single.search(model, bracket)
    elif model.interchangeable and not any(model.release) and not any(model.delivery):
        identical.search(model, bracket)
    else:
        general.search(model, bracket)


def _least_span(job: Job) -> Number:
    times = job.processing
    return job.release + (min(times) if isinstance(times, tuple) else times) + job.delivery


def _hasty_schedule(instance: ParallelInstance) -> ParallelSchedule:
    """A list schedule that tries a few machines for each job. Built only if the budget ends at once."""
    free: list[Number] = [0] * (instance.machines + 1)
    tasks = []
    for turn, job in enumerate(sorted(instance.jobs, key=lambda job: (job.release, -job.delivery))):
        stride = -(-len(job.eligible) // _MACHINES_TRIED_IN_HASTE)
        end, machine = min(
            (max(free[machine], job.release) + job.time_on(machine), machine)
            for machine in job.eligible[turn % stride :: stride]
        )
        free[machine] = end
        tasks.append(Task(job.id, machine))
    return ParallelSchedule(tasks)
