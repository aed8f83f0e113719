"""What the algorithms refuse, and what the package promises."""

import subprocess
import sys

import pytest

import approx
from approx import ALGORITHMS, BudgetExceededError, NotApplicableError
from reference.problems import Group, GroupsInstance, InputError, Job, ParallelInstance, VehicleInstance


@pytest.mark.parametrize("name", ALGORITHMS)
def test_each_algorithm_is_public_and_refuses_another_problem(name):
    function = getattr(approx, "list_scheduling" if name == "list" else name.replace("-", "_"))
    assert function is approx.algorithm_named(name).function
    assert function.__name__ in approx.__all__
    other = ParallelInstance(1, [Job(1)]) if "vehicle" in name else VehicleInstance(1, 1, [Job(1)])
    with pytest.raises(NotApplicableError, match=name):
        function(other)


@pytest.mark.parametrize(
    ("algorithm", "instance", "lacking"),
    [
        (
            approx.inclusive_four_thirds,
            ParallelInstance(1, [Job(1, release=1)]),
            "jobs without release times",
        ),
        (approx.inclusive_a2, ParallelInstance(2, [Job(1, eligible=[i]) for i in (1, 2)]), "inclusive"),
        (approx.vehicle_srpt, VehicleInstance(1, 1, [Job(1)]), "preemption"),
        (approx.groups_war, GroupsInstance(2, [Group(1, 1, deadline=1)], [1, 2]), "identical machines"),
        (approx.groups_mwar, GroupsInstance(2, [Group(1, 2, 1, deadline=1)]), "whole number"),
    ],
)
def test_a_refusal_names_what_is_lacking(algorithm, instance, lacking):
    with pytest.raises(NotApplicableError, match=lacking):
        algorithm(instance)


@pytest.mark.parametrize("algorithm", [approx.inclusive_a1_fast, approx.inclusive_a2_fast])
@pytest.mark.parametrize("epsilon", [0, -1, "small"])
def test_epsilon_must_be_above_zero(algorithm, epsilon):
    with pytest.raises(InputError, match="epsilon"):
        algorithm(ParallelInstance(1, [Job(1)]), epsilon=epsilon)


@pytest.mark.parametrize(
    ("algorithm", "instance"),
    [
        (approx.unrelated_dp, ParallelInstance(3, [Job(10**20 + 3**k) for k in range(30)])),
        (approx.groups_dp, GroupsInstance(2, [Group(10**20, 1, deadline=10**20)] * 2)),
        (approx.groups_mwar, GroupsInstance(12, [Group(100, 1, 1, deadline=1)], list(range(1, 13)))),
    ],
)
def test_a_run_stops_at_its_budget(algorithm, instance):
    with pytest.raises(BudgetExceededError, match="1,000 states"):
        algorithm(instance, max_states=1000)


def test_mwar_tries_equal_machines_in_one_order_only():
    # Thirty machines hold one item each, and there are 31.
    assert approx.groups_mwar(GroupsInstance(30, [Group(31, 1, deadline=1)]), max_states=30) is None


def test_importing_the_package_does_not_import_numpy():
    code = "import sys, approx; print('numpy' in sys.modules)"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "False"
