"""The papers' algorithms. Each takes an instance and returns a schedule with its times filled in."""

from approx.budget import BudgetExceededError
from approx.catalogue import ALGORITHMS, Algorithm, NotApplicableError, algorithm_named

# An import enters its algorithms in the catalogue, so this is the order of ALGORITHMS.
# isort: off
from approx.nested.ls import nested_ls
from approx.inclusive.four_thirds import inclusive_four_thirds
from approx.inclusive.a1 import inclusive_a1, inclusive_a1_fast
from approx.inclusive.a2 import inclusive_a2, inclusive_a2_fast
from approx.inclusive.greedy import inclusive_greedy
from approx.inclusive.dp import unrelated_dp
from approx.batch.single import batch_single
from approx.vehicle.srpt import vehicle_srpt
from approx.groups.war import groups_war
from approx.groups.mwar import groups_mwar
from approx.groups.dp import groups_dp
from approx.classic.graham import list_scheduling, lpt
from approx.classic.multifit import multifit
from approx.classic.schrage import schrage
# isort: on

__all__ = [
    "ALGORITHMS",
    "Algorithm",
    "BudgetExceededError",
    "NotApplicableError",
    "algorithm_named",
    "batch_single",
    "groups_dp",
    "groups_mwar",
    "groups_war",
    "inclusive_a1",
    "inclusive_a1_fast",
    "inclusive_a2",
    "inclusive_a2_fast",
    "inclusive_four_thirds",
    "inclusive_greedy",
    "list_scheduling",
    "lpt",
    "multifit",
    "nested_ls",
    "schrage",
    "unrelated_dp",
    "vehicle_srpt",
]
