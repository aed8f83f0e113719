"""The instance in small whole numbers, with jobs and machines counted from 0."""

from collections.abc import Sequence
from dataclasses import dataclass

from reference.problems import Number, ParallelInstance, ParallelSchedule, Task, simplest
from reference.search.progress import Progress
from reference.search.scaling import common_unit, in_units

# For each machine, its jobs in running order.
Plan = list[list[int]]


@dataclass(slots=True)
class Model:
    """A value v here is (v + offset) × unit in the instance, so the least release and delivery are 0.

    `interchangeable` says that every job may use every machine, and takes equally long on each.
    """

    instance: ParallelInstance
    unit: Number
    offset: int
    machines: int
    interchangeable: bool
    release: list[int]
    processing: list[int | tuple[int, ...]]
    delivery: list[int]

    def time(self, job: int, machine: int) -> int:
        times = self.processing[job]
        return times[machine] if isinstance(times, tuple) else times

    def times(self, job: int) -> dict[int, int]:
        """The job's time on each machine that it may use."""
        times = self.processing[job]
        eligible = self.instance.jobs[job].eligible[: self.machines]
        if isinstance(times, tuple):
            return {machine - 1: times[machine - 1] for machine in eligible}
        return {machine - 1: times for machine in eligible}

    def value(self, plan: Plan) -> int:
        value = 0
        for machine, jobs in enumerate(plan):
            clock = 0
            for job in jobs:
                if self.release[job] > clock:
                    clock = self.release[job]
                clock += self.time(job, machine)
                if clock + self.delivery[job] > value:
                    value = clock + self.delivery[job]
        return value

    def schedule(self, plan: Sequence[Sequence[int]]) -> ParallelSchedule:
        jobs = self.instance.jobs
        return ParallelSchedule(
            [Task(jobs[job].id, machine) for machine, order in enumerate(plan, 1) for job in order]
        )


def model_of(instance: ParallelInstance, progress: Progress) -> Model:
    jobs, machines = instance.jobs, instance.machines
    numbers: set[Number] = set()
    interchangeable = True
    for job in jobs:
        times = job.processing if isinstance(job.processing, tuple) else (job.processing,)
        progress.step(len(times))
        numbers.update(times, (job.release, job.delivery))
        interchangeable = interchangeable and len(job.eligible) == machines and job.has_one_length
    unit = common_unit(numbers)
    whole: dict[Number, int] = {}
    for number in numbers:
        progress.step()
        whole[number] = in_units(number, unit)
    processing: list[int | tuple[int, ...]] = []
    for job in jobs:
        if isinstance(job.processing, tuple):
            progress.step(machines)
            processing.append(tuple([whole[time] for time in job.processing]))
        else:
            processing.append(whole[job.processing])
    release = [whole[job.release] for job in jobs]
    delivery = [whole[job.delivery] for job in jobs]
    first, last = min(release), min(delivery)
    return Model(
        instance,
        simplest(unit),
        first + last,
        min(machines, len(jobs)) if interchangeable else machines,
        interchangeable,
        [time - first for time in release],
        processing,
        [time - last for time in delivery],
    )
