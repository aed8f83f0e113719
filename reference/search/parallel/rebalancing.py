"""Local search on identical machines: share out the jobs of two machines afresh, by subset sum."""

from random import Random

from reference.search.parallel.bracket import Bracket

# Longer times are rounded to this many bits, and only so many jobs move at once, to keep a move short.
_BITS = 18
_MOST_JOBS = 40


def rebalance(lengths: list[int], bracket: Bracket, random: Random) -> None:
    """Walk among plans with no more load above a target, until the turn ends or the bracket closes."""
    plan = [list(jobs) for jobs in bracket.plan]
    loads = [sum(lengths[job] for job in jobs) for jobs in plan]
    machines = range(len(plan))
    target = random.choice([bracket.lower, bracket.upper - 1])
    while bracket.is_open:
        one, other = random.sample(machines, 2)
        if random.random() < 0.5:
            other = loads.index(max(loads))
        if random.random() < 0.2:
            one = loads.index(min(loads))
        if one == other:
            continue
        jobs = plan[one] + plan[other]
        total = loads[one] + loads[other]
        bracket.spend(12 + len(plan) // 8 + len(jobs) * (1 + min(total, 1 << _BITS) // 30_000))
        random.shuffle(jobs)
        # Even halves lower the peak; filling one machine gathers the spare time on the other.
        room = total // 2 if random.random() < 0.5 else min(total, target)
        first, second = _split(jobs, lengths, room)
        load = sum(lengths[job] for job in first)
        if max(load, total - load, target) <= max(loads[one], loads[other], target):
            plan[one], plan[other] = first, second
            loads[one], loads[other] = load, total - load
            if max(loads) < bracket.upper:
                bracket.offer(plan)
                target = min(target, bracket.upper - 1)
                bracket.spend(len(lengths) // 2)


def _split(jobs: list[int], lengths: list[int], room: int) -> tuple[list[int], list[int]]:
    """Two parts, of which the first comes close to filling `room`."""
    first: list[int] = []
    second: list[int] = []
    free = jobs[:_MOST_JOBS]
    reserve = sum(lengths[job] for job in free) // 2
    for job in jobs[_MOST_JOBS:]:
        if lengths[job] <= room - reserve:
            first.append(job)
            room -= lengths[job]
        else:
            second.append(job)
    shift = max(0, room.bit_length() - _BITS)
    room >>= shift
    within = (2 << room) - 1
    sums = [1]
    for job in free:
        size = lengths[job] >> shift
        sums.append((sums[-1] | sums[-1] << size) & within if size <= room else sums[-1])
    total = sums.pop().bit_length() - 1
    for job in reversed(free):
        if sums.pop() >> total & 1:
            second.append(job)
        else:
            first.append(job)
            total -= lengths[job] >> shift
    return first, second
