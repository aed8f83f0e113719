"""Batch machines: drop the jobs that can ride along with another, and share out the rest."""

from collections.abc import Sequence
from functools import partial

from reference.problems import Batch, BatchInstance, BatchSchedule, Id
from reference.search.batch.assignment import Assignment
from reference.search.batch.leaders import Leader, leaders_of
from reference.search.progress import Progress
from reference.search.scaling import common_unit
from reference.search.trials import Trial, close_bracket

# For each machine, its batches in running order.
Plan = Sequence[Sequence[Sequence[Leader]]]


def search(instance: BatchInstance, progress: Progress) -> None:
    jobs = instance.jobs
    progress.found(partial(_one_batch_a_machine, instance))
    progress.proved(max(job.length for job in jobs))
    unit = common_unit(time for job in jobs for time in (job.length, job.release, job.delivery))
    leaders = leaders_of(jobs, unit, progress)
    lower = max(job.release + job.length + job.delivery for job in leaders)
    progress.proved(lower * unit)
    assignment = Assignment(leaders, instance.machines, progress)

    def keep(plan: Plan) -> int:
        progress.found(partial(_schedule, plan))
        return max(map(_value, plan))

    def attempt(trial: Trial) -> int | None:
        plan = assignment.within(trial)
        return None if plan is None else keep(plan)

    upper = keep(_greedy(leaders, instance.machines, lower, progress))
    close_bracket(lower, upper, attempt, lambda bound: progress.proved(bound * unit), progress)


def _one_batch_a_machine(instance: BatchInstance) -> BatchSchedule:
    """Within three times the optimum, and ready before any work is done."""
    batches: dict[int, list[Id]] = {}
    for job in instance.jobs:
        batches.setdefault(next(iter(job.eligible)), []).append(job.id)
    return BatchSchedule([Batch(names, machine) for machine, names in batches.items()])


def _greedy(leaders: Sequence[Leader], machines: int, target: int, progress: Progress) -> Plan:
    """One batch a machine; each job, the most pressed first, joins the first that exceeds `target` least."""
    batches: list[list[Leader]] = [[] for _ in range(machines)]
    shapes = [(0, 0, 0)] * machines
    for job in sorted(leaders, key=lambda job: -job.release - job.length - job.delivery):
        progress.step(2 * len(job.machines))
        options = []
        for machine in job.machines:
            release, length, delivery = shapes[machine]
            shape = max(release, job.release), max(length, job.length), max(delivery, job.delivery)
            options.append((max(target, sum(shape)), machine, shape))
        target, machine, shape = min(options)
        shapes[machine] = shape
        batches[machine].append(job)
    return [[batch] if batch else [] for batch in batches]


def _value(batches: Sequence[Sequence[Leader]]) -> int:
    clock = value = 0
    for batch in batches:
        clock = max(clock, *[job.release for job in batch]) + max([job.length for job in batch])
        value = max(value, clock + max([job.delivery for job in batch]))
    return value


def _schedule(plan: Plan) -> BatchSchedule:
    return BatchSchedule(
        [
            Batch([name for job in batch for name in job.names], machine)
            for machine, batches in enumerate(plan, 1)
            for batch in batches
        ]
    )
