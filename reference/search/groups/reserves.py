"""The cost that the later groups need at least, with the time that is lost at the end of the schedule.

A machine stands idle from the due time of its last group. Few machines can end with the least urgent group,
unless that group pays for further set-ups.
"""

from collections.abc import Sequence
from itertools import accumulate
from operator import mul, sub

from reference.search.groups.shop import Shop
from reference.search.trials import Trial

_MOST_HORIZONS = 4


def ceilings(shop: Shop, due_times: Sequence[int], trial: Trial) -> list[int]:
    """For each group, the most that it and the earlier ones may cost, as seen from the tightest due times."""
    trial.step(len(due_times) * (1 + shop.machines // 4))
    result = [shop.total_weight * due for due in due_times]
    costs = accumulate([min(map(mul, shop.weights, row.whole_lots())) for row in shop.rows])
    spare = list(map(sub, result, costs))
    for last in sorted(range(len(spare)), key=spare.__getitem__)[:_MOST_HORIZONS]:
        for group, reserve in enumerate(reserves(shop, due_times[: last + 1], trial)):
            result[group] = min(result[group], shop.total_weight * due_times[last] - reserve)
    return result


def reserves(shop: Shop, due_times: Sequence[int], trial: Trial) -> list[int]:
    """For each group with a due time, the least cost of the later ones and of idling until the last is due."""
    # Of any last groups, the least urgent loses least on the heaviest machine.
    weights = sorted(shop.weights, reverse=True)
    others = [shop.total_weight - weight for weight in accumulate(weights, initial=0)]
    # The least loss if the k heaviest machines end with one of the groups so far, for each possible k.
    losses = [0]
    cost = 0
    result = []
    for row, due in zip(reversed(shop.rows[: len(due_times)]), reversed(due_times), strict=True):
        trial.step(4 + shop.machines)
        idle = due_times[-1] - due
        result.append(cost + min([loss + idle * rest for loss, rest in zip(losses, others, strict=False)]))
        cost += min(map(mul, shop.weights, row.whole_lots()))
        setup = min([weight * setup for weight, (setup, _) in zip(shop.weights, row.times, strict=True)])
        before, losses, with_group = losses, [0], 0
        for count, weight in enumerate(weights):
            options = before[count : count + 1] + ([with_group + setup] if count else [])
            with_group = min(options) + idle * weight
            losses.append(min([with_group, *before[count + 1 : count + 2]]))
    return result[::-1]
