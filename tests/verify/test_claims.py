from fractions import Fraction

import pytest

from reference import (
    EngineResult,
    Group,
    GroupsInstance,
    GroupsSchedule,
    Job,
    Lot,
    ParallelInstance,
    ParallelSchedule,
    Task,
)
from reference.problems import Answer
from reference.solving import reconcile
from verify.claims import checked, judged

TWO = ParallelInstance(2, [Job(5), Job(5)])
APART = ParallelSchedule([Task(1, 1), Task(2, 2)])  # value 5
TOGETHER = ParallelSchedule([Task(1, 1), Task(2, 1)])  # value 10


def verdict(instance, schedule, bound, *, known, lower_bound):
    solution = reconcile(instance, {"given": EngineResult().updated(instance, Answer(known, lower_bound))})
    case = judged(checked(instance, schedule, bound), solution)
    return case.verdict, case.reason


@pytest.mark.parametrize(
    ("bound", "known", "lower_bound", "expected"),
    [
        (2, APART, 5, ("holds", None)),
        (2, None, 5, ("holds", None)),
        (2 - Fraction(1, 10**30), APART, 5, ("violated", "ratio")),
        (Fraction(3, 2), APART, 0, ("violated", "ratio")),
        (2, APART, 4, ("inconclusive", None)),
        (Fraction(3, 2), TOGETHER, 5, ("inconclusive", None)),
        (2, None, 11, ("conflict", None)),
    ],
)
def test_a_claim_holds_on_a_bound_and_falls_on_a_schedule(bound, known, lower_bound, expected):
    assert verdict(TWO, TOGETHER, bound, known=known, lower_bound=lower_bound) == expected


@pytest.mark.parametrize(("start", "expected"), [(0, "holds"), (1, "violated")])
def test_an_optimum_of_zero_allows_only_zero(start, expected):
    instance = ParallelInstance(1, [Job(0)])
    schedule = ParallelSchedule([Task(1, 1, start)])
    assert verdict(instance, schedule, 100, known=ParallelSchedule([Task(1)]), lower_bound=0)[0] == expected


@pytest.mark.parametrize(
    ("schedule", "reason"),
    [
        (None, "invalid_schedule"),
        (ParallelSchedule([Task(1)]), "invalid_schedule"),
        (ParallelSchedule(APART.tasks, 4), "wrong_value"),
    ],
)
def test_a_bad_schedule_is_a_violation(schedule, reason):
    assert checked(TWO, schedule, 2).reason == reason


SPLIT = GroupsSchedule([Lot(1, 1, 1), Lot(1, 2, 1)])  # ends at 2
WHOLE = GroupsSchedule([Lot(1, 1, 2)])  # ends at 4


@pytest.mark.parametrize(
    ("deadline", "schedule", "bound", "expected"),
    [
        (2, SPLIT, 1, ("holds", None)),
        (2, WHOLE, 2, ("holds", None)),
        (2, WHOLE, 1, ("violated", "ratio")),
        (2, None, 2, ("violated", "missed_feasible")),
        (1, None, 1, ("holds", None)),
        (1, WHOLE, 1, ("holds", None)),
    ],
)
def test_a_deadline_claim_binds_only_where_all_can_be_met(deadline, schedule, bound, expected):
    instance = GroupsInstance(2, [Group(2, 2, deadline=deadline)])
    assert verdict(instance, schedule, bound, known=SPLIT, lower_bound=Fraction(2, deadline)) == expected
