"""Algorithm A1, for the vehicle problem with preemption."""

from collections.abc import Sequence
from heapq import heappop, heappush

from approx.catalogue import Guarantee, catalogued
from approx.vehicle.delivery import optimal_trips
from reference.problems import Job, Number, Task, VehicleInstance, VehicleSchedule


@catalogued(
    "vehicle-srpt",
    variant="vehicle-preemptive",
    guarantee=Guarantee.constant(1),
    source="Lu and Zhang 2019, A1",
)
def vehicle_srpt(instance: VehicleInstance) -> VehicleSchedule:
    """Always run the released job with the least work left, and deliver by the optimal strategy.

    Guarantee: optimal. Time: O(n log n). Source: Lu and Zhang 2019, A1, after Lu, Yuan and Zhang 2008.
    """
    runs = shortest_remaining_first(instance.jobs)
    tasks = [Task(job.id, 1, start, end) for job, start, end in runs]
    ready = {job.id: end for job, _, end in runs}
    return VehicleSchedule(tasks, optimal_trips(instance, ready))


def shortest_remaining_first(jobs: Sequence[Job]) -> list[tuple[Job, Number, Number]]:
    """The (job, start, end) of each uninterrupted run under the SRPT rule, in order of time."""
    unreleased = sorted(range(len(jobs)), key=lambda index: jobs[index].release, reverse=True)
    waiting: list[tuple[Number, int]] = []
    clock: Number = 0
    runs: list[tuple[Job, Number, Number]] = []
    while unreleased or waiting:
        if not waiting:
            clock = jobs[unreleased[-1]].release
        while unreleased and jobs[unreleased[-1]].release <= clock:
            index = unreleased.pop()
            heappush(waiting, (jobs[index].length, index))
        left, index = heappop(waiting)
        # Run until the job ends or the next one arrives.
        duration = min(left, jobs[unreleased[-1]].release - clock) if unreleased else left
        if duration < left:
            heappush(waiting, (left - duration, index))
        start = runs.pop()[1] if runs and runs[-1][0] is jobs[index] else clock
        clock += duration
        runs.append((jobs[index], start, clock))
    return runs
