"""Random instances of the three problems that have jobs."""

from random import Random

from reference.problems import BatchInstance, Job, ParallelInstance, VehicleInstance
from verify.generators.shapes import Shape
from verify.generators.times import lengths, offsets


def parallel(rng: Random, shape: Shape, jobs: int, machines: int) -> ParallelInstance:
    return ParallelInstance(machines, _jobs(rng, shape, jobs, machines))


def batch(rng: Random, shape: Shape, jobs: int, machines: int) -> BatchInstance:
    return BatchInstance(machines, _jobs(rng, shape, jobs, machines))


def vehicle(rng: Random, shape: Shape, jobs: int, _machines: int) -> VehicleInstance:
    drawn = _jobs(rng, shape, jobs, 1)
    capacity = rng.choice((1, 1, 2, 2, 3, jobs))
    # The order of the jobs matters most when the vehicle is about as busy as the machine.
    balanced = int(sum(job.length for job in drawn)) * capacity // jobs
    round_trip = rng.choice((balanced, balanced + 1, rng.randint(0, 2 * balanced), rng.randint(0, 3)))
    return VehicleInstance(capacity, round_trip, drawn, shape.preemption)


def _jobs(rng: Random, shape: Shape, count: int, machines: int) -> list[Job]:
    width = machines if shape.per_machine and rng.randrange(4) else 1
    times = lengths(rng, count * width)
    horizon = sum(times) // (width * machines)
    releases, deliveries = (
        offsets(rng, count, horizon) if field in shape.times else [0] * count
        for field in ("release", "delivery")
    )
    family = [list(range(1, machines + 1))] if shape.family is None else shape.family(rng, machines)
    return [
        Job(
            tuple(times[index::count]) if width > 1 else times[index],
            releases[index],
            deliveries[index],
            rng.choice(family),
        )
        for index in range(count)
    ]
