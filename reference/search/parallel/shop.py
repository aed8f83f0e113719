"""Tables for the searches in which machines or time windows differ."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

from reference.search.parallel.model import Model
from reference.search.parallel.single import Timed

_MOST_POOLS = 24


@dataclass
class Shop:
    """`times` has each job's time by eligible machine. Machines of the same `kind` can swap their work."""

    release: list[int]
    delivery: list[int]
    times: list[dict[int, int]]
    shortest: list[int]
    kind: list[int]
    spend: Callable[[int], None]

    def mirrored(self) -> "Shop":
        """The same with time running backwards: a plan reversed keeps its value."""
        return replace(self, release=self.delivery, delivery=self.release)

    def only(self, jobs: list[int]) -> "Shop":
        """The same machines with just these jobs, numbered afresh."""
        self.spend(len(jobs))
        return replace(
            self,
            release=[self.release[job] for job in jobs],
            delivery=[self.delivery[job] for job in jobs],
            times=[self.times[job] for job in jobs],
            shortest=[self.shortest[job] for job in jobs],
        )

    def timed(self, job: int, machine: int) -> Timed:
        return self.release[job], self.times[job][machine], self.delivery[job], job

    def key(self, free: list[int]) -> tuple[int, ...]:
        """The machines' free times, in a form that ignores swaps within a kind."""
        count = len(free)
        return tuple(sorted([time * count + kind for time, kind in zip(free, self.kind, strict=True)]))

    @cached_property
    def pools(self) -> list[tuple[list[int], list[int]]]:
        """Some sets of machines, each with the jobs confined to it, longest delivery first."""
        sets = {frozenset(range(len(self.kind))): None}
        for times in self.times:
            self.spend(1 + len(times) // 16)
            if len(sets) < _MOST_POOLS:
                sets[frozenset(times)] = None
        jobs = sorted(range(len(self.times)), key=self.delivery.__getitem__, reverse=True)
        pools = []
        for machines in sets:
            self.spend(len(jobs))
            pools.append((sorted(machines), [job for job in jobs if machines.issuperset(self.times[job])]))
        return pools


def shop_of(model: Model, spend: Callable[[int], None]) -> Shop:
    times, shortest = [], []
    columns: list[list[int]] = [[] for _ in range(model.machines)]
    for job in range(len(model.release)):
        row = model.times(job)
        spend(len(row))
        times.append(row)
        shortest.append(min(row.values()))
        for machine, time in row.items():
            columns[machine] += job, time
    first: dict[tuple[int, ...], int] = {}
    kind = []
    for machine, column in enumerate(columns):
        spend(1 + len(column) // 16)
        kind.append(first.setdefault(tuple(column), machine))
    return Shop(model.release, model.delivery, times, shortest, kind, spend)
