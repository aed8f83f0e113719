"""Groups that may be split.

Merging a machine's lots of one group into the last of them delays no group, and a machine may as well take
its lots most urgent first. So only the size of each group's lot on each machine is open.
"""

from collections.abc import Sequence
from functools import partial

from reference.problems import Group, GroupsInstance, GroupsSchedule, Lot
from reference.search.groups.equal import equal_lots_within
from reference.search.groups.greedy import first_plan
from reference.search.groups.lots import lots_within
from reference.search.groups.objective import Delivery, Stretch
from reference.search.groups.shop import Shop, Sizes
from reference.search.groups.walk import Walk
from reference.search.progress import Progress
from reference.search.trials import Trial, close_bracket


def search(instance: GroupsInstance, progress: Progress) -> None:
    groups = sorted(instance.groups, key=lambda group: group.deadline or -(group.delivery or 0))
    progress.found(partial(_in_turn, groups, instance.machines))
    shop = Shop(instance, groups, progress)
    objective = (Stretch if instance.has_deadlines else Delivery)(groups, shop.unit)
    walk = Walk(shop)

    def proved(score: int) -> None:
        progress.proved(objective.least_value(score))

    def keep(plan: Sequence[Sizes]) -> int:
        walk.start_from(plan)
        progress.found(partial(_schedule, groups, plan))
        return objective.score(shop.completions(plan, progress))

    def attempt(trial: Trial) -> int | None:
        due_times = objective.due_times(trial.limit)
        if due_times[0] == due_times[-1] and shop.rows.count(shop.rows[0]) == len(groups):
            plan = equal_lots_within(shop, due_times[0], trial)
        else:
            plan = lots_within(shop, due_times, trial)
        return None if plan is None else keep(plan)

    def improve(trial: Trial) -> int:
        return keep(walk.lots_within(objective.due_times(trial.limit), trial))

    lower = objective.score(shop.earliest_completions(progress))
    proved(lower)
    upper = keep(first_plan(shop, progress))
    close_bracket(lower, upper, attempt, proved, progress, improve if shop.machines > 1 else None)


def _in_turn(groups: Sequence[Group], machines: int) -> GroupsSchedule:
    """A schedule that is ready before any work is done."""
    return GroupsSchedule(
        [Lot(group.id, rank % machines + 1, group.size) for rank, group in enumerate(groups)]
    )


def _schedule(groups: Sequence[Group], plan: Sequence[Sizes]) -> GroupsSchedule:
    return GroupsSchedule(
        [
            Lot(group.id, machine, size)
            for group, sizes in zip(groups, plan, strict=True)
            for machine, size in enumerate(sizes, 1)
            if size
        ]
    )
