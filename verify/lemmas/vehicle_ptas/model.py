"""The steps of A2 as the paper gives them, written apart from the scheme so that they can check it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import combinations

from reference.problems import Id

# The start of each large job in the first E intervals, in order of time.
Configuration = Sequence[tuple[int, Id]]


@dataclass(frozen=True)
class Model:
    """The rounded instance, multiplied by `scale`. `parts` is E, `grid` εδ and `interval` δ."""

    parts: int
    scale: int
    grid: int
    interval: int
    capacity: int
    round_trip: int
    lengths: dict[Id, int]  # shortest first
    releases: dict[Id, int]

    def large(self) -> list[Id]:
        return [job for job, length in self.lengths.items() if length > self.grid]

    def unscaled(self, time: int) -> Fraction:
        return Fraction(time, self.scale)


def lay_out(model: Model, configuration: Configuration) -> tuple[dict[Id, int], dict[int, int]]:
    """Steps 2.1 to 2.3: each job's start, and how much the idle interval that ends at each time grew."""
    fixed = dict(configuration)
    left = [job for job in model.lengths if job not in fixed.values()]
    horizon = model.parts * model.interval
    starts, stretches = {}, {}
    clock = delay = 0
    while clock < horizon:
        if clock in fixed:
            starts[fixed[clock]] = clock + delay
            clock += model.lengths[fixed[clock]]
            continue
        waiting = [job for job in left if model.lengths[job] <= model.grid and model.releases[job] <= clock]
        cuts = [(clock // model.interval + 1) * model.interval] if waiting else model.releases.values()
        end = min(time for time in (*cuts, *fixed, horizon) if time > clock)
        for job in waiting:
            if clock < end:
                starts[job] = clock + delay
                clock += model.lengths[job]
                left.remove(job)
        if clock > end:
            stretches[end] = clock - end
            delay += clock - end
        clock = end
    for job in left:
        starts[job] = clock + delay
        clock += model.lengths[job]
    return starts, stretches


def completions(model: Model, starts: dict[Id, int]) -> list[int]:
    return sorted(start + model.lengths[job] for job, start in starts.items())


def best_delivery(model: Model, ends: Sequence[int]) -> int:
    """The earliest return over all ways to cut the jobs into trips, with no use of the paper's strategy."""
    back = [0]
    for end in ends:
        back.append(max(min(back[-model.capacity :]), end) + model.round_trip)
    return back[-1]


def preemptive_completions(model: Model, releases: dict[Id, int], large: dict[Id, int]) -> list[int]:
    """The completions when the other jobs fill the time around `large` by the SRPT rule."""
    busy = {start: model.lengths[job] for job, start in large.items()}
    work = {job: length for job, length in model.lengths.items() if job not in large}
    ends, clock = completions(model, large), 0
    while work:
        if clock in busy:
            clock += busy[clock]
            continue
        events = [time for time in (*busy, *releases.values()) if time > clock]
        job = min((job for job in work if releases[job] <= clock), key=work.__getitem__, default=None)
        if job is None:
            clock = min(events)
            continue
        until = min([clock + work[job], *events])
        work[job] -= until - clock
        clock = until
        if not work[job]:
            del work[job]
            ends.append(clock)
    return sorted(ends)


def configurations(model: Model, index: int, free: int, left: Sequence[Id]) -> Iterator[Configuration]:
    """All that are feasible from the interval `index` on, with the machine free at `free`.

    With no small job to fill it, idle time gains nothing, so then each block has only its earliest start.
    """
    if index == model.parts or not left:
        yield []
        return
    begin, end = index * model.interval, (index + 1) * model.interval
    released = [job for job in left if model.releases[job] <= begin]
    starts = [start for start in range(begin, end, model.grid) if start >= free]
    if min(model.lengths.values()) > model.grid:
        del starts[1:]
    for size in range(1, min(len(released), model.parts) + 1):
        for block in combinations(released, size):
            for start in starts:
                clock, placed = start, []
                for job in block:
                    placed.append((clock, job))
                    clock += model.lengths[job]
                if placed[-1][0] < end:
                    for rest in configurations(model, index + 1, clock, [j for j in left if j not in block]):
                        yield [*placed, *rest]
    yield from configurations(model, index + 1, free, left)
