"""The splits μ₁ + μ₂ of equation (2) that are worth trying for one target.

A vector counts the jobs of each class, in Jackson's order. A son's room bounds, for each class, the work
that it can take up to and including that class.
"""

from collections.abc import Iterator, Sequence
from itertools import accumulate
from operator import mul, sub
from typing import NamedTuple

from approx.budget import StateBudget

Vector = tuple[int, ...]

# A vertex over k machines may hold 1/k of these bits, so a whole path of the tree holds little more.
_MOST_BITS = 1 << 27
_BITS_PER_STATE = 1 << 15


class Son(NamedTuple):
    room: list[int]
    machines: int


def splits(
    pool: Vector, lengths: list[int], sons: tuple[Son, Son], alike: bool, budget: StateBudget, step_cost: int
) -> Iterator[Vector]:
    """The left son's part in the splits of `pool` that fit both rooms.

    If the sons' machines are `alike`, they can swap roles, so the left son takes the first job.
    """
    left, right = sons
    present = [index for index, count in enumerate(pool) if count]
    viable = _viable_loads(pool, lengths, present, sons, budget)
    share = [0] * len(pool)
    # Two machines differ only in their loads, so loads that failed once need no second try.
    only_machines = left.machines == right.machines == 1
    seen = set()
    top_up = False
    stack = [(0, 0, 0, 0)]
    while stack:
        decided, taken, left_work, right_work = stack.pop()
        if viable and not _holds(viable[decided], left_work):
            continue
        if only_machines:
            if (decided, left_work) in seen:
                continue
            seen.add((decided, left_work))
        if decided:
            share[present[decided - 1]] = taken
        if decided == len(present):
            yield _topped_up(share, pool, lengths, left.room) if top_up else tuple(share)
            # The first split stays even, so that a loose target is beaten by far and the search ends sooner.
            top_up = left.machines == 1
            continue
        index = present[decided]
        count, length = pool[index], lengths[index]
        spare = left.room[index] - left_work, right.room[index] - right_work
        options = _counts(count, length, spare, (left.machines, right.machines))
        budget.spend(step_cost * (1 + len(options)))
        for taken in options:
            if taken or decided or not alike:
                stack.append(
                    (decided + 1, taken, left_work + taken * length, right_work + (count - taken) * length)
                )


def _viable_loads(
    pool: Vector, lengths: list[int], present: list[int], sons: tuple[Son, Son], budget: StateBudget
) -> list[bytes]:
    """For each number of classes decided, the left son's loads from which a split can be finished, as bits.

    Empty if the loads are too fine for that. The search then finds its dead ends by itself.
    """
    left, right = sons
    work = sum(map(mul, pool, lengths))
    width = min(work, left.room[-1]) + 1
    # With few classes, trying every split is cheaper than the bits.
    most_bits = min(_MOST_BITS // (left.machines + right.machines), _BITS_PER_STATE << len(present) // 2)
    if width * len(present) > most_bits:
        return []
    budget.spend(len(present) * (1 + width // _BITS_PER_STATE))
    loads, viable = (1 << width) - 1, []
    for index in reversed(present):
        least, most = max(0, work - right.room[index]), min(width - 1, left.room[index])
        loads &= (2 << most) - (1 << least) if least <= most else 0
        viable.append(loads)
        # Batches of 1, 2, 4, ... jobs add up to every count.
        waiting, batch = pool[index], 1
        while waiting:
            loads |= loads >> batch * lengths[index]
            waiting -= batch
            batch = min(2 * batch, waiting)
        work -= pool[index] * lengths[index]
    if not loads & 1:
        return [b""]
    return [bits.to_bytes(bits.bit_length() // 8 + 1, "little") for bits in (1, *reversed(viable))]


def _holds(bits: bytes, load: int) -> bool:
    return load // 8 < len(bits) and bits[load // 8] >> load % 8 & 1 == 1


def _topped_up(share: list[int], pool: Vector, lengths: list[int], room: list[int]) -> Vector:
    """A machine's share with all else that still fits. Fewer jobs can only help the other son."""
    spare = list(map(sub, room, accumulate(map(mul, share, lengths))))
    tightest = list(accumulate(reversed(spare), min))[::-1]
    full, added = list(share), 0
    for index, length in enumerate(lengths):
        if 0 < length <= tightest[index] - added:
            more = min(pool[index] - share[index], (tightest[index] - added) // length)
            full[index] += more
            added += more * length
    return tuple(full)


def _counts(count: int, length: int, spare: tuple[int, int], sizes: tuple[int, int]) -> Sequence[int]:
    """How many of `count` equal jobs the left son can take, the most even choice last."""
    if length == 0:  # An empty job delays nothing, wherever it goes.
        return (count,)
    fewest, most = max(0, count - spare[1] // length), min(count, spare[0] // length)
    if fewest >= most:
        return range(fewest, most + 1)
    lead = spare[0] * sizes[1] - (spare[1] - count * length) * sizes[0]
    step = length * sum(sizes)
    return sorted(range(fewest, most + 1), key=lambda taken: -abs(lead - taken * step))
