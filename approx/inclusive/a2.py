"""Algorithm A2 and its strongly polynomial form."""

from fractions import Fraction
from operator import add

from approx.bisection import bisect_makespan
from approx.catalogue import Guarantee, catalogued, read_epsilon
from approx.first_fit import first_fit
from approx.inclusive.a1 import a1_prime_makespan
from approx.inclusive.ladder import Ladder
from approx.scaling import divide_up
from approx.timing import run_by_release
from reference.problems import Number, ParallelInstance, ParallelSchedule


@catalogued(
    "inclusive-a2", variant="inclusive", guarantee=Guarantee.constant(2), source="Li and Wang 2010, A2"
)
def inclusive_a2(instance: ParallelInstance) -> ParallelSchedule:
    """Bisect on C. To test it, put each job, latest release first, on the least flexible machine that can
    still finish by 2C.

    Guarantee: 2. Time: O(n log n + (n log m + m) log(r_max + p_sum)), with the times scaled to integers.
    Source: Li and Wang 2010, A2 (Theorem 2).
    """
    ladder = Ladder.of(instance)
    low = max(map(add, ladder.releases, ladder.lengths))
    return _bisect(ladder, low, max(ladder.releases) + sum(ladder.lengths), width=0)


@catalogued(
    "inclusive-a2-fast",
    variant="inclusive",
    guarantee=Guarantee.plus_epsilon(2),
    source="Li and Wang 2010, Remark 3",
)
def inclusive_a2_fast(instance: ParallelInstance, *, epsilon: object = None) -> ParallelSchedule:
    """A2 between the makespan of A1′ and a third of it, stopped once the ends are within 1 + ε/2.

    The paper bisects over the powers of 1 + ε/2. Halving the interval reaches the same width in the same
    order of steps, and avoids exact powers, whose digits grow like 1/ε.

    Guarantee: 2 + ε. Time: O(n log n + (n log m + m) log(1/ε)). Source: Li and Wang 2010, Remark 3.
    """
    width = Fraction(read_epsilon(epsilon), 2)
    ladder = Ladder.of(instance)
    high = a1_prime_makespan(ladder)
    return _bisect(ladder, divide_up(high, 3), high, width=width)


def _bisect(ladder: Ladder, low: int, high: int, *, width: Number) -> ParallelSchedule:
    releases, lengths = ladder.releases, ladder.lengths
    latest_first = sorted(range(len(lengths)), key=releases.__getitem__)[::-1]
    # Lemma 2: a job fits in front of a machine's load P exactly when r + p ≤ 2C − P.
    items = [(ladder.first_ranks[j], releases[j] + lengths[j], lengths[j]) for j in latest_first]
    ranks = bisect_makespan(
        lambda makespan: first_fit(items, len(ladder.machines), 2 * makespan), low, high, width=width
    )
    assignment = [rank for _, rank in sorted(zip(latest_first, ranks, strict=True))]
    return run_by_release(ladder.placements(assignment))
