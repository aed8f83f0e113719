"""Instances that reach the branches of A2 which ordinary cases seldom do."""

from random import Random

from reference.problems import Job, VehicleInstance


def draw(rng: Random, most_jobs: int, _machines: int) -> VehicleInstance:
    return rng.choice((_near_the_grid, _near_the_grid, _near_the_grid, _close_race))(rng, most_jobs)


def _close_race(rng: Random, most_jobs: int) -> VehicleInstance:
    """Near an instance where, at E = 4, the start that looks best leaves the machine busy for too long."""
    times = [(22, 0), (31, 0), (53, 0), (66, 60), (24, 127)][:most_jobs]
    jobs = [Job(length + rng.randint(-2, 2), release) for length, release in times]
    return VehicleInstance(1, rng.randint(46, 50), jobs)


def _near_the_grid(rng: Random, most_jobs: int) -> VehicleInstance:
    """Lengths near εδ and δ for a small E, with times that often fall exactly on the grid."""
    count = rng.randint(min(3, most_jobs), most_jobs)
    parts, grid = rng.choice((2, 3, 3, 4)), rng.choice((2, 4, 10))
    horizon = parts**2 * grid
    large = rng.randint(1, 3)
    lengths = [rng.randint(grid + 1, rng.choice((2, parts)) * grid) for _ in range(large)]
    lengths = (lengths + [rng.randint(0, grid) for _ in range(count)])[:count]
    releases = [
        rng.choice((0, 0, rng.randrange(parts) * parts * grid, rng.randrange(horizon))) for _ in lengths
    ]
    if rng.randrange(2):
        releases[-1] = horizon
    capacity = rng.choice((1, 1, 2))
    busy = max(sum(lengths), *releases) * capacity // count
    jobs = [Job(length, release) for length, release in zip(lengths, releases, strict=True)]
    return VehicleInstance(capacity, rng.randint(busy // 2, busy + grid), jobs)
