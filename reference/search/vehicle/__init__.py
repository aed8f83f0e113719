"""One machine and one vehicle.

Jobs may as well leave in the order in which they finish, on trips that are full but for the first: moving a
job to a later trip that has room delays nothing. So the value is the largest, over the ranks k, of the k-th
completion plus the time that the vehicle needs for the jobs from rank k on.
"""

from collections.abc import Sequence
from fractions import Fraction
from functools import partial

from reference.problems import Id, Task, Trip, VehicleInstance, VehicleSchedule
from reference.search.progress import Progress
from reference.search.scaling import common_unit, in_units
from reference.search.trials import Trial, close_bracket
from reference.search.vehicle.priorities import run_by_priority
from reference.search.vehicle.ranks import Work, completions, earliest_completions
from reference.search.vehicle.sequence import sequence_within


def search(instance: VehicleInstance, progress: Progress) -> None:
    count = len(instance)
    progress.found(partial(_by_release, instance))
    progress.proved(-(-count // instance.capacity) * instance.round_trip)
    unit = common_unit(
        [instance.round_trip, *(time for job in instance.jobs for time in (job.release, job.length))]
    )
    round_trip = in_units(instance.round_trip, unit)
    tails = [-(-(count - rank) // instance.capacity) * round_trip for rank in range(count)]
    jobs = []
    for position, job in enumerate(instance.jobs):
        progress.step(2)
        jobs.append(Work(in_units(job.release, unit), in_units(job.length, unit), position))
    jobs.sort()
    by_release = completions(jobs)
    first_trip = min(job.release + job.length for job in jobs) + tails[0]
    progress.proved(max(first_trip, by_release[-1] + round_trip) * unit)

    earliest, priorities = earliest_completions(jobs, 0, progress.step)
    lower = _value(earliest, tails)
    progress.proved(lower * unit)
    if instance.preemption:
        progress.found(partial(_preempted, instance, priorities, unit))
        return

    def value(order: Sequence[Work]) -> int:
        return _value(completions(order), tails)

    def keep(order: Sequence[Work]) -> int:
        progress.found(lambda: _in_order(instance, [instance.jobs[job.position].id for job in order]))
        return value(order)

    def attempt(trial: Trial) -> int | None:
        order = sequence_within(jobs, tails, trial)
        return None if order is None else keep(order)

    upper = keep(min(jobs, priorities, key=value))
    close_bracket(lower, upper, attempt, lambda bound: progress.proved(bound * unit), progress)


def _value(ends: Sequence[int], tails: Sequence[int]) -> int:
    return max([end + tail for end, tail in zip(ends, tails, strict=True)])


def _by_release(instance: VehicleInstance) -> VehicleSchedule:
    return _in_order(instance, [job.id for job in sorted(instance.jobs, key=lambda job: job.release)])


def _in_order(instance: VehicleInstance, names: Sequence[Id]) -> VehicleSchedule:
    return VehicleSchedule([Task(name) for name in names], _trips(names, instance.capacity))


def _preempted(instance: VehicleInstance, priorities: Sequence[Work], unit: Fraction) -> VehicleSchedule:
    names = [instance.jobs[job.position].id for job in priorities]
    scale = unit.numerator if unit.denominator == 1 else unit
    tasks = [
        Task(names[rank], 1, start * scale, end * scale) for rank, start, end in run_by_priority(priorities)
    ]
    return VehicleSchedule(tasks, _trips(names, instance.capacity))


def _trips(names: Sequence[Id], capacity: int) -> list[Trip]:
    ends = reversed(range(len(names), 0, -capacity))
    return [Trip(names[max(0, end - capacity) : end]) for end in ends]
