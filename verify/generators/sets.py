"""Families of processing sets. The machines are shuffled, since no variant fixes their numbering."""

from collections.abc import Callable
from random import Random

Family = Callable[[Random, int], list[list[int]]]


def _in_any_order(rng: Random, machines: int) -> list[int]:
    order = list(range(1, machines + 1))
    return rng.sample(order, machines) if rng.randrange(2) else order


def inclusive(rng: Random, machines: int) -> list[list[int]]:
    order = _in_any_order(rng, machines)
    return [order] + [order[rng.randrange(machines) :] for _ in range(min(machines, 20))]


def nested(rng: Random, machines: int) -> list[list[int]]:
    family = [_in_any_order(rng, machines)]
    for members in family:
        if len(members) > 1 and len(family) < 40:
            cut = rng.randrange(1, len(members))
            family += [members[:cut], members[cut:]]
    return [family[0], *rng.sample(family, rng.randint(0, len(family)))]


def arbitrary(rng: Random, machines: int) -> list[list[int]]:
    everywhere = list(range(1, machines + 1))
    return [everywhere] + [
        rng.sample(everywhere, rng.randint(1, machines)) for _ in range(rng.choice((0, 2, 6)))
    ]
