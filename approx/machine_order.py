"""The order of the machines that inclusive processing sets imply, whatever their numbers."""

from collections import Counter
from itertools import chain

from reference.problems import BatchInstance, ParallelInstance


def by_flexibility(instance: ParallelInstance | BatchInstance) -> list[int]:
    """The machines from the least flexible to the most (the papers' M_1 to M_m), equal ones by number.

    A job with k eligible machines can use exactly the last k.
    """
    sets = {len(job.eligible): job.eligible for job in instance.jobs}
    memberships = Counter(chain.from_iterable(sets.values()))
    return sorted(range(1, instance.machines + 1), key=memberships.__getitem__)
