"""Bisection on a makespan."""

from collections.abc import Callable

from reference.problems import Number


def bisect_makespan(
    attempt: Callable[[int], list[int] | None], low: int, high: int, *, width: Number = 0
) -> list[int]:
    """The last assignment that `attempt` found while bisecting from `low` to `high`.

    `attempt` must succeed at `high`. If it succeeds at every value from some T ≥ `low` on, the assignment
    is that of a value of at most (1 + `width`)·T. It may succeed or fail anywhere below T.
    """
    found = None
    while (high - low) * width.denominator > low * width.numerator:
        middle = (low + high) // 2
        if (assignment := attempt(middle)) is None:
            low = middle + 1
        else:
            found, high = assignment, middle
    if found is None:
        found = attempt(high)
    assert found is not None, "the attempt failed at its upper bound"
    return found
