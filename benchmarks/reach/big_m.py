"""The baseline where no peer can state the problem: textbook disjunctive models in PuLP, solved by HiGHS."""

import math
from itertools import combinations, count, permutations
from typing import Any

import highspy
import pulp

from reference import BatchInstance, GroupsInstance, Instance, VehicleInstance


class _Model:
    def __init__(self) -> None:
        self.problem = pulp.LpProblem("baseline", pulp.LpMinimize)
        self._names = count()
        self.value = self.time()
        self.problem += self.value

    def time(self, least: float = 0, kind: str = "Continuous", most: float | None = None) -> Any:
        return self.problem.add_variable(f"v{next(self._names)}", least, most, kind)

    def flag(self) -> Any:
        return self.time(0, "Integer", 1)

    def add(self, constraint: Any) -> None:
        self.problem += constraint


def prove(instance: Instance, seconds: float, threads: int) -> float | None:
    model = _Model()
    {"batch": _batch, "vehicle": _vehicle, "groups": _groups}[instance.problem](model, instance)
    model.problem.solve(pulp.HiGHS(msg=False, timeLimit=seconds, threads=threads, gapRel=0, gapAbs=0))
    is_proved = model.problem.solverModel.getModelStatus() == highspy.HighsModelStatus.kOptimal
    return model.value.varValue if is_proved else None


def _batch(model: _Model, instance: BatchInstance) -> None:
    big = max(job.release for job in instance.jobs) + 2 * max(
        job.length + job.delivery for job in instance.jobs
    )
    start = {job: model.time(job.release) for job in instance.jobs}
    end = {job: model.time() for job in instance.jobs}
    on = {job: {machine: model.flag() for machine in job.eligible} for job in instance.jobs}
    for job in instance.jobs:
        model.add(pulp.lpSum(on[job].values()) == 1)
        model.add(end[job] >= start[job] + job.length)
        model.add(model.value >= end[job] + job.delivery)
    for a, b in combinations(instance.jobs, 2):
        together, before = model.flag(), {a: model.flag(), b: model.flag()}
        for machine in on[a].keys() & on[b].keys():
            model.add(together + before[a] + before[b] >= on[a][machine] + on[b][machine] - 1)
        for first, second in ((a, b), (b, a)):
            model.add(end[first] <= start[second] + big * (1 - before[first]))
            model.add(start[first] <= start[second] + big * (1 - together))
            model.add(end[first] <= end[second] + big * (1 - together))


def _vehicle(model: _Model, instance: VehicleInstance) -> None:
    jobs = instance.jobs
    big = max(job.release for job in jobs) + sum(job.length for job in jobs)
    end = {job: model.time(job.release + job.length) for job in jobs}
    before: dict[Any, Any] = {(job, job): 1 for job in jobs}
    for a, b in combinations(jobs, 2):
        before[a, b] = model.flag()
        before[b, a] = 1 - before[a, b]
    for a, b in permutations(jobs, 2):
        model.add(end[a] + (0 if instance.preemption else b.length) <= end[b] + 2 * big * (1 - before[a, b]))
    if instance.preemption:
        # The work that is released from a on, and ends no later than b, must fit between the two.
        rank = {job: model.time() for job in jobs}
        for a, b in before:
            work = pulp.lpSum(job.length * before[job, b] for job in jobs if job.release >= a.release)
            model.add(a.release + work <= end[b] + big * (1 - before[a, b]))
            if a != b:
                model.add(rank[a] + 1 <= rank[b] + len(jobs) * (1 - before[a, b]))
    departures = [model.time() for _ in range(math.ceil(len(jobs) / instance.capacity))]
    aboard = {job: [model.flag() for _ in departures] for job in jobs}
    for job in jobs:
        model.add(pulp.lpSum(aboard[job]) == 1)
    for trip, (departure, following) in enumerate(
        zip(departures, [*departures[1:], model.value], strict=True)
    ):
        model.add(pulp.lpSum(aboard[job][trip] for job in jobs) <= instance.capacity)
        model.add(following >= departure + instance.round_trip)
        for job in jobs:
            model.add(departure >= end[job] - big * (1 - aboard[job][trip]))


def _groups(model: _Model, instance: GroupsInstance) -> None:
    groups, machines = instance.groups, range(1, instance.machines + 1)
    size = {
        (group, machine): model.time(0, "Integer", group.size) for group in groups for machine in machines
    }
    for group in groups:
        model.add(pulp.lpSum(size[group, machine] for machine in machines) == group.size)
    for machine in machines:
        unit = {group: float(instance.unit_time(group, machine)) for group in groups}
        setup = {group: float(instance.setup_time(group, machine)) for group in groups}
        big = sum(setup[group] + group.size * unit[group] for group in groups)
        start, end = {group: model.time() for group in groups}, {}
        for group in groups:
            used = model.flag()
            end[group] = start[group] + setup[group] * used + unit[group] * size[group, machine]
            model.add(size[group, machine] <= group.size * used)
            due = model.value * group.deadline if group.deadline else model.value - group.delivery
            model.add(end[group] <= due + big * (1 - used))
        for a, b in combinations(groups, 2):
            before = model.flag()
            model.add(end[a] <= start[b] + big * (1 - before))
            model.add(end[b] <= start[a] + big * before)
