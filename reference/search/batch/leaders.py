"""The jobs that decide the optimum. Every other one can join a leader's batch at no cost."""

from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from reference.problems import Id, Job
from reference.search.progress import Progress
from reference.search.scaling import in_units


class Leader(NamedTuple):
    """A job in whole units, with machines counted from 0. `names` has its id and those of its followers."""

    length: int
    release: int
    delivery: int
    machines: frozenset[int]
    names: list[Id]


def leaders_of(jobs: Sequence[Job], unit: Fraction, progress: Progress) -> list[Leader]:
    """The leaders, shortest first.

    A job follows one whose length, release and delivery are no smaller, and whose machines it can all use.
    """
    scaled = []
    for job in jobs:
        progress.step(4 + len(job.eligible) // 8)
        times = in_units(job.length, unit), in_units(job.release, unit), in_units(job.delivery, unit)
        scaled.append((times, job))
    scaled.sort(key=lambda entry: (entry[0], -len(entry[1].eligible)), reverse=True)
    leaders: list[Leader] = []
    for (length, release, delivery), job in scaled:
        machines = frozenset([machine - 1 for machine in job.eligible])
        progress.step(1 + (len(leaders) + len(machines)) // 4)
        for leader in leaders:
            if release <= leader.release and delivery <= leader.delivery and leader.machines <= machines:
                leader.names.append(job.id)
                break
        else:
            leaders.append(Leader(length, release, delivery, machines, [job.id]))
    return leaders[::-1]
