"""Instances of an exact size with uniform times, as experiments use them, and none of the audit's traps.

Times run from 1 to 100. Releases and deliveries spread over a quarter to a half of the schedule's length.
"""

from random import Random

from reference import BatchInstance, Group, GroupsInstance, Instance, Job, ParallelInstance, VehicleInstance
from reference.problems import VARIANTS
from verify.generators.shapes import SHAPES


def uniform(
    variant: str, rng: Random, *, count: int, machines: int, items: int = 50, unit_time: int = 10
) -> Instance:
    """`count` jobs, or groups of up to `items` items that take up to `unit_time` each."""
    problem, shape = VARIANTS[variant].problem, SHAPES[variant]
    if problem == "groups":
        return _groups(variant, rng, count, machines, items, unit_time)
    machines = 1 if shape.one_machine else machines
    # Half of the instances of the general variant have identical machines.
    width = machines if shape.per_machine and (variant == "unrelated" or rng.randrange(2)) else 1
    times = [tuple(rng.randint(1, 100) for _ in range(width)) for _ in range(count)]
    work = sum(map(min, times))
    # However many jobs there are, a few batches hold them all.
    length = 200 if problem == "batch" else work / machines
    spread = round(length * rng.uniform(1 / 4, 1 / 2))
    draw_family = None if variant == "unrelated" else shape.family
    family = [list(range(1, machines + 1))] if draw_family is None else draw_family(rng, machines)
    jobs = [
        Job(
            each if width > 1 else each[0],
            rng.randint(0, spread) if "release" in shape.times else 0,
            rng.randint(0, spread) if "delivery" in shape.times else 0,
            rng.choice(family),
        )
        for each in times
    ]
    if problem == "vehicle":
        capacity = rng.randint(1, 3)
        return VehicleInstance(capacity, round(work * capacity / count), jobs, shape.preemption)
    return (BatchInstance if problem == "batch" else ParallelInstance)(machines, jobs)


def _groups(
    variant: str, rng: Random, count: int, machines: int, items: int, unit_time: int
) -> GroupsInstance:
    if variant == "equal-groups":
        size, unit = rng.randint(1, items), rng.randint(1, unit_time)
        setup = unit * rng.randint(1, max(1, 50 // unit))
        speeds = [rng.randint(1, 3) for _ in range(machines)]
        deadline = count * (setup + size * unit) // sum(speeds) + setup
        return GroupsInstance(machines, [Group(size, unit, setup, deadline)] * count, speeds)
    drawn = [
        (
            rng.randint(1, items),
            tuple(rng.randint(1, unit_time) for _ in range(machines)),
            tuple(rng.randint(1, 50) for _ in range(machines)),
        )
        for _ in range(count)
    ]
    work = sum(min(size * unit + setup for unit, setup in zip(*times, strict=True)) for size, *times in drawn)
    length = 1.2 * work / machines
    spread = round(length * rng.uniform(1 / 4, 1 / 2))
    if variant == "deadlines":
        return GroupsInstance(
            machines, [Group(*each, deadline=round(length) - rng.randint(0, spread)) for each in drawn]
        )
    return GroupsInstance(machines, [Group(*each, delivery=rng.randint(0, spread)) for each in drawn])
