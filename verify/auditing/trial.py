"""One subject on one instance, from the run to the verdict."""

from collections.abc import Callable

from reference.problems import Instance
from reference.solving import Solution
from verify.claims import Case, checked, judged
from verify.subjects.base import Attempt


def tried(instance: Instance, attempt: Attempt, *brackets: Callable[[Instance], Solution]) -> Case:
    """Judge `attempt` by each of `brackets` in turn, until one decides it."""
    if attempt.hit_limit:
        return Case(instance, "inconclusive", attempt.bound, message=attempt.message)
    if attempt.fault is not None:
        return Case(instance, "violated", attempt.bound, reason=attempt.fault, message=attempt.message)
    case = unjudged = checked(instance, attempt.schedule, attempt.bound)
    for bracket in brackets:
        if case.verdict == "inconclusive":
            case = judged(unjudged, bracket(instance))
    return case
