"""Tight families and small runs whose values are derived step by step."""

from fractions import Fraction

import pytest

import approx
from reference.checker import check
from reference.problems import (
    BatchInstance,
    Group,
    GroupsInstance,
    Job,
    Lot,
    ParallelInstance,
    Task,
    Trip,
    VehicleInstance,
)


def value(algorithm, instance):
    return check(instance, algorithm(instance)).value


def identical(machines, lengths):
    return ParallelInstance(machines, [Job(length) for length in lengths])


@pytest.mark.parametrize("m", range(2, 7))
def test_grahams_family_for_list(m):
    # The unit jobs load every machine to m − 1, and the long job comes on top. Longest first, all end at m.
    instance = identical(m, [1] * (m * (m - 1)) + [m])
    assert value(approx.list_scheduling, instance) == 2 * m - 1
    assert value(approx.lpt, instance) == m


@pytest.mark.parametrize("m", range(2, 7))
def test_grahams_family_for_lpt(m):
    # Two each of m..2m − 1 pair up to 3m − 1 on every machine, and a third m comes on top. The optimum is 3m.
    assert value(approx.lpt, identical(m, [*range(m, 2 * m), *range(m, 2 * m), m])) == 4 * m - 1


@pytest.mark.parametrize("unit", [1, Fraction(1, 7), 10**40])
def test_multifit_reaches_eight_sevenths(unit):
    # Below 8, first fit packs 3 + 3 and 2 + 2 + 2 with a job left over. The optimum is 3 + 2 + 2.
    assert value(approx.multifit, identical(2, [unit * p for p in (3, 3, 2, 2, 2, 2)])) == 8 * unit


def test_schrage_approaches_two():
    # The long job starts at 0 and holds up the urgent one: 100 + 1 + 100. Waiting for it gives 102.
    assert value(approx.schrage, ParallelInstance(1, [Job(100), Job(1, release=1, delivery=100)])) == 201


def test_schrage_sees_a_job_released_as_the_machine_comes_free():
    instance = ParallelInstance(1, [Job(2, delivery=1), Job(2), Job(1, release=2, delivery=9)])
    assert [task.job for task in approx.schrage(instance).tasks] == [1, 3, 2]


def test_ties_go_to_the_earliest_job_and_the_lowest_machine():
    assert approx.lpt(identical(2, [1, 1, 1])).tasks == (Task(1, 1, 0), Task(2, 2, 0), Task(3, 1, 1))


def test_nested_ls_ignores_delivery_times():
    assert value(approx.nested_ls, ParallelInstance(1, [Job(100), Job(1, delivery=100)])) == 201


def test_nested_ls_takes_constrained_jobs_first_and_remembers_their_loads():
    jobs = [Job(1), Job(2, eligible=[1, 3]), Job(5, eligible=[1]), Job(3, eligible=[2])]
    # Jobs 3 and 4 load machines 1 and 2 to 5 and 3. Machine 3 then is the least loaded twice.
    tasks = approx.nested_ls(ParallelInstance(3, jobs)).tasks
    assert set(tasks) == {Task(3, 1, 0), Task(4, 2, 0), Task(2, 3, 0), Task(1, 3, 2)}


@pytest.mark.parametrize("m", range(2, 6))
@pytest.mark.parametrize("mirrored", [False, True])
def test_remark_2(m, mirrored):
    # Li and Wang give 2m for A2, and m + 1 as the optimum.
    machines = sorted(range(1, m + 1), reverse=mirrored)
    jobs = [Job(m, eligible=machines[first:]) for first in range(m)] + [Job(1, release=1)] * m
    assert value(approx.inclusive_a2, ParallelInstance(m, jobs)) == 2 * m
    assert value(approx.unrelated_dp, ParallelInstance(m, jobs)) == m + 1


def test_a2_scales_fractions():
    # As three jobs of 1, C = 1 is accepted with two jobs on machine 1. Unscaled, all three would fit there.
    assert value(approx.inclusive_a2, identical(3, [Fraction(1, 2)] * 3)) == 1


def test_four_thirds_is_tight():
    # The optimum is 3, where the first machine takes unit jobs up to 4.
    assert value(approx.inclusive_four_thirds, identical(2, [1] * 6)) == 4


@pytest.mark.parametrize(
    "algorithm", [approx.inclusive_a1, approx.inclusive_a1_fast, approx.inclusive_greedy]
)
def test_everything_waits_for_the_latest_release(algorithm):
    assert value(algorithm, ParallelInstance(1, [Job(10), Job(0, release=10)])) == 20


def test_one_batch_reaches_three():
    # Each job alone ends at 5, and together they take 5 + 5 + 5.
    instance = BatchInstance(2, [Job(0, release=5), Job(5), Job(0, delivery=5, eligible=[1])])
    assert value(approx.batch_single, instance) == 15


def test_srpt_preempts_only_for_less_work_and_sends_the_short_trip_first():
    schedule = approx.vehicle_srpt(VehicleInstance(2, 10, [Job(5), Job(1, 1), Job(9, 3)], preemption=True))
    assert schedule.tasks == (Task(1, 1, 0, 1), Task(2, 1, 1, 2), Task(1, 1, 2, 6), Task(3, 1, 6, 15))
    assert schedule.trips == (Trip((2,), 2), Trip((1, 3), 15))


def test_war_wraps_a_group_onto_the_next_machine():
    # Machine 1 has 7 slots: a set-up and 4 items, then a set-up and 1 item.
    lots = approx.groups_war(GroupsInstance(2, [Group(4, 1, 1, deadline=7)] * 2)).lots
    assert lots == (Lot(1, 1, 4, 0), Lot(2, 1, 1, 5), Lot(2, 2, 3, 0))


def test_mwar_finds_the_one_kind_of_order_that_fits():
    # Two groups of 3 + 1 slots on machines with 2, 4 and 3. In this order they place 1 + 2 + 2 items. With
    # the machine of 4 first or last, it takes one group, and the others take 1 + 2 items.
    instance = GroupsInstance(3, [Group(3, 1, 1, deadline=1)] * 2, speeds=[2, 4, 3])
    assert value(approx.groups_mwar, instance) == 1


@pytest.mark.parametrize("algorithm", [approx.groups_war, approx.groups_mwar, approx.groups_dp])
def test_a_huge_group_is_split_exactly(algorithm):
    # Each machine holds a set-up and 10^30 items, and no more.
    def instance(size):
        return GroupsInstance(2, [Group(size, 1, 1, deadline=10**30 + 1)])

    assert value(algorithm, instance(2 * 10**30)) == 1
    assert algorithm(instance(2 * 10**30 + 1)) is None


def test_a_set_up_may_end_at_the_deadline_if_the_items_take_no_time():
    assert value(approx.groups_dp, GroupsInstance(1, [Group(3, 0, 5, deadline=5)])) == 1
