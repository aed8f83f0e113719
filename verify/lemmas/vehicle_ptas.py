"""The lemmas behind `vehicle-ptas` (Lu and Zhang 2019, A2)."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import combinations, islice
from math import ceil, lcm
from random import Random

from approx import algorithm_named
from reference.problems import Id, Job, Number, VehicleInstance, VehicleSchedule
from verify.lemmas.evidence import Evidence, SchemeAudit

# The audit tries this many configurations against the chosen one. With few large jobs that is all of them.
_MOST_RIVALS = 400
_MOST_LISTED_PARTS = 5

# The start of each large job in the first E intervals, in order of time.
_Configuration = Sequence[tuple[int, Id]]


@dataclass(frozen=True)
class _Model:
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


def _check(evidence: Evidence) -> None:
    instance, schedule = evidence.instance, evidence.schedule
    assert isinstance(instance, VehicleInstance)
    assert isinstance(schedule, VehicleSchedule)
    model = _model_of(evidence, instance)
    rounded = _with_releases(instance, model, model.releases)
    evidence.require(
        "Property 4.1",
        evidence.instance_after("round releases") == rounded,
        "the releases are not rounded up to the next multiple of δ",
    )
    count = len({job.release for job in rounded.jobs})
    evidence.at_most("Property 4.1", "the number of release times", count, model.parts + 1)
    large = evidence.trace.step("place large jobs").values["large"]
    evidence.equal("Property 4.4", "the number of large jobs", large, len(model.large()))
    evidence.at_most("Property 4.4", "the number of large jobs", large, model.parts**2 - 1)
    starts = {task.job: (task.start or 0) * model.scale for task in schedule.tasks}
    value = _check_layout(evidence, instance, model, _checked_configuration(evidence, model), starts)
    _check_rivals(evidence, model, value)
    _check_losses(evidence, model, rounded, value)


def _model_of(evidence: Evidence, instance: VehicleInstance) -> _Model:
    options, jobs = evidence.options, sorted(instance.jobs, key=lambda job: job.length)
    guarantee = algorithm_named("vehicle-ptas").guarantee
    parts = guarantee.precision_for(options.get("epsilon"), options.get("precision"))
    horizon = max(sum(job.length for job in jobs), *(job.release for job in jobs))
    interval = Fraction(horizon, parts)
    expected = {"E": parts, "Δ": horizon, "δ": interval}
    evidence.equal("Section 4", "the set of parameters", evidence.trace.parameters, expected)
    times = [interval / parts, instance.round_trip, *(job.length for job in jobs)]
    scale = lcm(*(time.denominator for time in times))
    grid = int(interval / parts * scale)
    lengths = {job.id: int(job.length * scale) for job in jobs}
    releases = {job.id: ceil(job.release / interval) * parts * grid if job.release else 0 for job in jobs}
    round_trip = int(instance.round_trip * scale)
    return _Model(parts, scale, grid, parts * grid, instance.capacity, round_trip, lengths, releases)


def _with_releases(instance: VehicleInstance, model: _Model, releases: dict[Id, int]) -> VehicleInstance:
    return replace(instance, jobs=[replace(j, release=model.unscaled(releases[j.id])) for j in instance.jobs])


def _checked_configuration(evidence: Evidence, model: _Model) -> _Configuration:
    step = evidence.trace.step("place large jobs")
    if step.instance is None:
        return []
    evidence.value_of("Step 2.1", step.instance, step.schedule)
    assert isinstance(step.schedule, VehicleSchedule)
    placed = sorted((((t.start or 0) * model.scale, t.job) for t in step.schedule.tasks), key=lambda p: p[0])
    for index, (start, job) in enumerate(placed):
        evidence.require("Step 2.1", model.lengths[job] > model.grid, f"job {job} is not large")
        within = model.releases[job] <= start < model.parts * model.interval
        evidence.require("Step 2.1", within, f"job {job} starts before its release or in the last interval")
        earlier, previous = placed[index - 1]
        if index and earlier // model.interval == start // model.interval:
            in_order = model.lengths[previous] <= model.lengths[job]
            evidence.require("Property 4.2", in_order, f"job {job} follows a longer one in its interval")
            evidence.require("Property 4.2", start == earlier + model.lengths[previous], f"job {job} waits")
        else:
            evidence.require("Property 4.3", start % model.grid == 0, f"job {job} starts off the grid")
    return [(int(start), job) for start, job in placed]


def _lay_out(model: _Model, configuration: _Configuration) -> tuple[dict[Id, int], dict[int, int]]:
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


def _ends(model: _Model, starts: dict[Id, int]) -> list[int]:
    return sorted(start + model.lengths[job] for job, start in starts.items())


def _best_delivery(model: _Model, ends: Sequence[int]) -> int:
    """The earliest return over all ways to cut the jobs into trips, with no use of the paper's strategy."""
    back = [0]
    for end in ends:
        back.append(max(min(back[-model.capacity :]), end) + model.round_trip)
    return back[-1]


def _check_layout(
    evidence: Evidence,
    instance: VehicleInstance,
    model: _Model,
    configuration: _Configuration,
    actual: dict[Id, Number],
) -> int:
    starts, stretches = _lay_out(model, configuration)
    for job, start in starts.items():
        evidence.equal(
            "Steps 2.2 and 2.3",
            f"the start of job {job}",
            Fraction(actual[job], model.scale),
            model.unscaled(start),
        )
    reported = evidence.trace.step("fill and stretch").values
    evidence.equal("Step 2.2", "the number of stretches", reported["stretches"], len(stretches))
    evidence.equal("Step 2.2", "the stretch", reported["stretch"], model.unscaled(sum(stretches.values())))
    evidence.at_most("Theorem 4.5", "the number of stretches", len(stretches), 2 * model.parts)
    longest = model.unscaled(max(stretches.values(), default=0))
    evidence.at_most("Step 2.2", "the stretch of one idle interval", longest, model.unscaled(model.grid))
    releases = {
        job: release + sum(grown for end, grown in stretches.items() if end <= release)
        for job, release in model.releases.items()
    }
    stretched = _with_releases(instance, model, releases)
    evidence.require(
        "Theorem 4.5",
        evidence.instance_after("fill and stretch") == stretched,
        "the releases do not move with the stretches before them",
    )
    evidence.value_of("Theorem 4.5", stretched, evidence.schedule)
    ends, fixed = _ends(model, starts), {job: starts[job] for _, job in configuration}
    # The other large jobs belong to the last interval, where SRPT may choose their order.
    releases |= dict.fromkeys(model.large(), model.parts * model.interval + sum(stretches.values()))
    evidence.require(
        "Claim 1",
        ends == _preemptive_ends(model, releases, fixed),
        "preempting the small jobs around the same large ones finishes some job at another time",
    )
    value = _best_delivery(model, ends)
    evidence.equal("Optimal Delivery Strategy", "the makespan", evidence.value, model.unscaled(value))
    evidence.equal("Step 3", "the value of the configuration", evidence.trace.value, model.unscaled(value))
    return value


def _preemptive_ends(model: _Model, releases: dict[Id, int], large: dict[Id, int]) -> list[int]:
    """The completions when the other jobs fill the time around `large` by the SRPT rule."""
    busy = {start: model.lengths[job] for job, start in large.items()}
    work = {job: length for job, length in model.lengths.items() if job not in large}
    ends, clock = _ends(model, large), 0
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


def _configurations(model: _Model, index: int, free: int, left: Sequence[Id]) -> Iterator[_Configuration]:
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
                    for rest in _configurations(model, index + 1, clock, [j for j in left if j not in block]):
                        yield [*placed, *rest]
    yield from _configurations(model, index + 1, free, left)


def _check_rivals(evidence: Evidence, model: _Model, value: int) -> None:
    if model.parts > _MOST_LISTED_PARTS:
        return
    rivals = islice(_configurations(model, 0, 0, model.large()), _MOST_RIVALS)
    best = min(_best_delivery(model, _ends(model, _lay_out(model, rival)[0])) for rival in rivals)
    evidence.require(
        "Step 3",
        value <= best,
        f"the makespan is {model.unscaled(value)}, but another configuration gives {model.unscaled(best)}",
    )


def _check_losses(evidence: Evidence, model: _Model, rounded: VehicleInstance, value: int) -> None:
    optimum, interval = evidence.optimum(rounded), model.unscaled(model.interval)
    original = evidence.optimum(evidence.instance)
    evidence.at_most("Section 4", "Δ", interval * model.parts, original)
    evidence.at_most("Property 4.1", "the rounded instance's optimum", optimum, original + interval)
    evidence.at_most("Step 2", "the rounded instance's optimum", optimum, model.unscaled(value))
    # The proofs give more than they state. The grid costs a step for each interval, for each job if all are
    # large, and nothing if none is. A stretch is shorter than the small job that causes it.
    small = [length for length in model.lengths.values() if length <= model.grid]
    large = len(model.large())
    steps = model.parts if small and large else min(model.parts, large)
    loss = model.unscaled(steps * model.grid + sum(small[-2 * model.parts :]))
    evidence.at_most("Property 4.3 and Theorem 4.5", "the makespan", model.unscaled(value), optimum + loss)


def _draw(rng: Random, most_jobs: int, _machines: int) -> VehicleInstance:
    return rng.choice((_near_the_grid, _near_the_grid, _near_the_grid, _close_race))(rng, most_jobs)


def _close_race(rng: Random, most_jobs: int) -> VehicleInstance:
    """Near an instance where, at E = 4, the start that looks best leaves the machine busy for too long."""
    times = [(22, 0), (31, 0), (53, 0), (66, 60), (24, 127)][:most_jobs]
    jobs = [Job(length + rng.randint(-2, 2), release) for length, release in times]
    return VehicleInstance(1, rng.randint(46, 50), jobs)


def _near_the_grid(rng: Random, most_jobs: int) -> VehicleInstance:
    """Lengths near εδ and δ for a small E, with times that often fall exactly on the grid."""
    count = rng.randint(min(3, most_jobs), most_jobs)
    parts, grid = rng.choice((2, 3, 3, 4)), rng.choice((2, 4, 10))
    horizon = parts**2 * grid
    large = rng.randint(1, 3)
    lengths = [rng.randint(grid + 1, rng.choice((2, parts)) * grid) for _ in range(large)]
    lengths = (lengths + [rng.randint(0, grid) for _ in range(count)])[:count]
    releases = [
        rng.choice((0, 0, rng.randrange(parts) * parts * grid, rng.randrange(horizon))) for _ in lengths
    ]
    if rng.randrange(2):
        releases[-1] = horizon
    capacity = rng.choice((1, 1, 2))
    busy = max(sum(lengths), *releases) * capacity // count
    jobs = [Job(length, release) for length, release in zip(lengths, releases, strict=True)]
    return VehicleInstance(capacity, rng.randint(busy // 2, busy + grid), jobs)


AUDIT = SchemeAudit(
    "Lu and Zhang 2019",
    _check,
    tuple({"precision": parts} for parts in (4, 2, 3, 4, 1, 4, 3, 8, 4, 2, 4, 3, 40)),
    ("small jobs", "stretching", "several large jobs in an interval", "large job in the last interval"),
    _draw,
)
