from fractions import Fraction
from itertools import combinations, product

import pytest

from reference.checker import check
from reference.problems import (
    Batch,
    BatchInstance,
    BatchSchedule,
    Group,
    GroupsInstance,
    GroupsSchedule,
    Job,
    Lot,
    ParallelInstance,
    ParallelSchedule,
    Task,
    Trip,
    VehicleInstance,
    VehicleSchedule,
)

PARALLEL = ParallelInstance(2, [Job(4, delivery=2, eligible=[1]), Job((3, 5), release=1)])
BATCH = BatchInstance(2, [Job(4, release=1, eligible=[2]), Job(2, release=3, delivery=5)])
VEHICLE = VehicleInstance(1, 5, [Job(4), Job(1, release=1)])
PREEMPTIVE = VehicleInstance(1, 5, VEHICLE.jobs, preemption=True)
DEADLINES = GroupsInstance(2, [Group(5, (1, 2), setup=3, deadline=8)])
DELIVERIES = GroupsInstance(2, [Group(3, 1, setup=2, delivery=4)], speeds=[1, 2])


def tasks(*rows, value=None):
    return ParallelSchedule([Task(*row) for row in rows], value)


def batches(*rows):
    return BatchSchedule([Batch(*row) for row in rows])


def lots(*rows):
    return GroupsSchedule([Lot(*row) for row in rows])


def route(runs, *trips):
    return VehicleSchedule([Task(job, 1, *times) for job, *times in runs], [Trip(*trip) for trip in trips])


IN_ORDER = [(1, 0), (2, 4)]
TWO_TRIPS = ([2],), ([1],)


@pytest.mark.parametrize(
    ("instance", "schedule", "value"),
    [
        # Job 2 waits for its release and ends at 4; job 1 ends at 8 and is delivered at 10.
        (PARALLEL, tasks((2, 1), (1, 1)), 10),
        # Given starts hold in any order of listing: job 2 ends at 7 + 3.
        (PARALLEL, tasks((2, 1, 7), (1, 1, 0)), 10),
        # Job 2 takes 5 on machine 2, from 2.
        (PARALLEL, tasks((1, 1, 0, 4), (2, 2, 2), value=7), 7),
        # The last release 3, the longest job 4, the longest delivery 5.
        (BATCH, batches(([1, 2], 2)), 12),
        # The first trip leaves at 4 and the second when the vehicle is back, at 9.
        (VEHICLE, route([(1,), (2,)], ([1],), ([2],)), 14),
        (VEHICLE, route(IN_ORDER, ([2], 20), ([1], 4)), 25),
        # Job 2 leaves at 2, and job 1 at 7.
        (PREEMPTIVE, route([(1, 0, 1), (2, 1), (1, 2, 5)], *TWO_TRIPS), 12),
        # The lots end at 3 + 3 and 3 + 4.
        (DEADLINES, lots((1, 1, 3), (1, 2, 2)), Fraction(7, 8)),
        # Each lot pays its set-up: (2 + 1 + 2 + 2) / 2, then the delivery.
        (DELIVERIES, lots((1, 2, 1), (1, 2, 2)), Fraction(15, 2)),
    ],
)
def test_the_value_of_a_valid_schedule(instance, schedule, value):
    result = check(instance, schedule)
    assert (result.violations, result.value) == ((), value)
    assert check(instance, result.schedule) == result


@pytest.mark.parametrize(
    ("instance", "schedule", "rule"),
    [
        (PARALLEL, batches(([1, 2], 1)), "problem"),
        (PARALLEL, tasks((1, 1)), "missing_job"),
        (PARALLEL, tasks((1, 1), (2, 1), (2, 2)), "repeated_job"),
        (PARALLEL, tasks((1, 1), (2, 1), ("2", 2)), "unknown_job"),
        (PARALLEL, tasks((1, 1), (2, 3)), "unknown_machine"),
        (PARALLEL, tasks((1, 2), (2, 1)), "eligibility"),
        (PARALLEL, tasks((1, 1, 0), (2, 2, 0)), "release"),
        (PARALLEL, tasks((1, 1, 0), (2, 1, 4 - Fraction(1, 10**30))), "overlap"),
        (PARALLEL, tasks((1, 1, 0, 3), (2, 2, 1)), "duration"),
        (PARALLEL, tasks((1, 1, 0), (2, 2)), "missing_time"),
        (BATCH, batches(([1], 2)), "missing_job"),
        (BATCH, batches(([1, 2, 2], 2)), "repeated_job"),
        (BATCH, batches(([1, 2], 3)), "unknown_machine"),
        (BATCH, batches(([1, 2], 1)), "eligibility"),
        (BATCH, batches(([1, 2], 2, 2)), "release"),
        (BATCH, batches(([1], 2, 1), ([2], 2, 4)), "overlap"),
        (BATCH, batches(([1, 2], 2, 3, 5)), "duration"),
        (BATCH, batches(([1, 2], 2), ([], 1)), "empty"),
        (VEHICLE, route(IN_ORDER, ([1, 2],)), "capacity"),
        (VEHICLE, route(IN_ORDER, ([1],)), "missing_job"),
        (VEHICLE, route([(1, 0)], *TWO_TRIPS), "missing_job"),
        (VEHICLE, route(IN_ORDER, ([1], 3), ([2], 9)), "not_ready"),
        (VEHICLE, route(IN_ORDER, ([2], 8), ([1], 4)), "vehicle_away"),
        (VEHICLE, route([(2, 0), (1, 1)], *TWO_TRIPS), "release"),
        (VEHICLE, route([(1, 0, 1), (2, 1), (1, 2, 5)], *TWO_TRIPS), "repeated_job"),
        (PREEMPTIVE, route([(1, 0, 1), (2, 1), (1, 2, 4)], *TWO_TRIPS), "duration"),
        (PREEMPTIVE, route([(1, 0, 1), (2, 4)], *TWO_TRIPS), "duration"),
        (PREEMPTIVE, route([(1, 0, 2), (1, 0, 2), (2, 2)], *TWO_TRIPS), "overlap"),
        (PREEMPTIVE, route([(1, 0, 4), (1, 4), (2, 4)], *TWO_TRIPS), "missing_time"),
        (PREEMPTIVE, route([(1, 2, 5), (2, 1), (1, 0, 1)], ([1], 1), ([2], 6)), "not_ready"),
        (DEADLINES, lots((1, 1, 4)), "lot_sizes"),
        (DEADLINES, lots((1, 1, 6)), "lot_sizes"),
        (DEADLINES, lots((1, 1, 5), (2, 2, 1)), "unknown_group"),
        (DEADLINES, lots((1, 3, 5)), "unknown_machine"),
        (DEADLINES, lots((1, 1, 3, 0), (1, 1, 2, 5)), "overlap"),
        (DEADLINES, lots((1, 1, 5, 0, 5)), "duration"),
    ],
)
def test_each_rule_is_caught_alone(instance, schedule, rule):
    result = check(instance, schedule)
    assert [violation.rule for violation in result.violations] == [rule]
    assert (result.valid, result.value) == (False, None)


def test_every_broken_rule_is_put_in_words():
    assert [violation.message for violation in check(PARALLEL, tasks((1, 2, 0), (2, 2, 0))).violations] == [
        "job 1 is on machine 2, where it is not eligible",
        "job 2 starts at 0, before its release at 1",
        "job 2 starts at 0 on machine 2, while job 1 runs there from 0 to 4",
    ]


def test_a_wrong_claim_is_invalid_but_has_a_value():
    # Job 1 is delivered at 4 + 2, and job 2 ends at 1 + 5.
    result = check(PARALLEL, tasks((1, 1), (2, 2), value=0))
    assert ([violation.rule for violation in result.violations], result.value) == (["wrong_value"], 6)


@pytest.mark.parametrize(("machine", "meets"), [(1, True), (2, False)])
def test_a_missed_deadline_is_valid(machine, meets):
    # The lot ends at 3 + 5, exactly the deadline, or at 3 + 10.
    result = check(DEADLINES, lots((1, machine, 5)))
    assert (result.valid, result.meets_deadlines) == (True, meets)


def test_overlaps_match_the_definition_also_for_jobs_of_length_0():
    for runs in product(product(range(3), range(3)), repeat=3):
        instance = ParallelInstance(1, [Job(length) for _, length in runs])
        schedule = tasks(*[(job, 1, start) for job, (start, _) in enumerate(runs, 1)])
        apart = all(a + p <= b or b + q <= a for (a, p), (b, q) in combinations(runs, 2))
        assert check(instance, schedule).valid == apart, runs
