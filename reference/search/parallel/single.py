"""One machine: Schrage's rule, the preemptive bound and Carlier's branching (EJOR 11, 1982)."""

from collections.abc import Callable, Iterator
from functools import partial
from heapq import heappop, heappush

from reference.search.parallel.bracket import Bracket
from reference.search.parallel.cores import by_tightest
from reference.search.parallel.model import Model, Plan

# A job's release, processing and delivery times, and its number.
Timed = tuple[int, int, int, int]


def search(model: Model, bracket: Bracket) -> None:
    jobs = [
        (model.release[job], model.time(job, 0), model.delivery[job], job)
        for job in range(len(model.release))
    ]

    def forwards(some: list[Timed], trial: int) -> Plan | None:
        order = order_within(some, trial, bracket.spend)
        return None if order is None else [order]

    def backwards(trial: int) -> Plan | None:
        order = order_within(mirrored(jobs), trial, bracket.spend)
        return None if order is None else [order[::-1]]

    bracket.offer([[job[3] for job in schrage(jobs)[1]]])
    bracket.prove(preemptive_bound(jobs))
    spans = [sum(job[:3]) for job in jobs]
    cores = by_tightest(spans, lambda some: partial(forwards, [jobs[job] for job in some]))
    # An instance that is hard in one direction of time is often easy in the other.
    bracket.close([partial(forwards, jobs), backwards, cores])


def mirrored(jobs: list[Timed]) -> list[Timed]:
    return [(delivery, time, release, number) for release, time, delivery, number in jobs]


def schrage(jobs: list[Timed]) -> tuple[int, list[Timed]]:
    """The value and order from always starting the released job with the longest delivery."""
    waiting = sorted(jobs, reverse=True)
    ready: list[tuple[int, Timed]] = []
    order = []
    clock = value = 0
    while waiting or ready:
        if not ready and waiting[-1][0] > clock:
            clock = waiting[-1][0]
        while waiting and waiting[-1][0] <= clock:
            job = waiting.pop()
            heappush(ready, (-job[2], job))
        job = heappop(ready)[1]
        order.append(job)
        clock += job[1]
        if clock + job[2] > value:
            value = clock + job[2]
    return value, order


def preemptive_bound(jobs: list[Timed]) -> int:
    """The optimum if jobs could be interrupted."""
    waiting = sorted(jobs, reverse=True)
    ready: list[tuple[int, int]] = []
    clock = value = 0
    while waiting or ready:
        if not ready:
            clock = waiting[-1][0]
        while waiting and waiting[-1][0] <= clock:
            _, time, delivery, _ = waiting.pop()
            heappush(ready, (-delivery, time))
        priority, left = heappop(ready)
        clock += left
        if waiting and waiting[-1][0] < clock:
            heappush(ready, (priority, clock - waiting[-1][0]))
            clock = waiting[-1][0]
        elif clock - priority > value:
            value = clock - priority
    return value


def order_within(jobs: list[Timed], trial: int, spend: Callable[[int], None]) -> list[int] | None:
    """An order of the jobs' numbers whose value is at most `trial`, or None if there is none."""
    stack = [jobs]
    while stack:
        jobs = stack.pop()
        spend(2 + len(jobs))
        value, order = schrage(jobs)
        if value <= trial:
            return [job[3] for job in order]
        spend(2 * len(jobs))
        if preemptive_bound(jobs) <= trial:
            stack.extend(_branches(order, value, trial))
    return None


def _branches(order: list[Timed], value: int, trial: int) -> Iterator[list[Timed]]:
    """Put the job that delays a more urgent block wholly before that block, or wholly after it."""
    clock = busy_from = first = last = 0
    for place, (release, time, delivery, _) in enumerate(order):
        if release > clock:
            clock, busy_from = release, place
        clock += time
        if clock + delivery == value:
            first, last = busy_from, place
    tail = order[last][2]
    culprit = next((place for place in range(last - 1, first - 1, -1) if order[place][2] < tail), None)
    if culprit is None:
        return
    block = order[culprit + 1 : last + 1]
    head, work = min(block)[0], sum(job[1] for job in block)
    others = block.copy()
    for release, time, delivery, number in order[:culprit] + order[last + 1 :]:
        # A job too long to run inside the block goes to one side if the other is impossible.
        if head + work + time + tail > trial:
            if release + time + work + tail > trial:
                release = max(release, head + work)
            elif head + work + time + delivery > trial:
                delivery = max(delivery, work + tail)
        others.append((release, time, delivery, number))
    release, time, delivery, number = order[culprit]
    if release + time + work + tail <= trial:
        yield [*others, (release, time, work + tail, number)]
    if head + work + time + delivery <= trial:
        yield [*others, (head + work, time, delivery, number)]
