"""Instances as the rows of a table."""

from collections.abc import Iterator, Sequence

from reference.files.tables.cells import id_cell
from reference.files.tables.machine_sets import machines_cell
from reference.files.tables.numbers import number_cell
from reference.problems import BatchInstance, GroupsInstance, Instance, ParallelInstance, VehicleInstance
from reference.problems.numbers import PerMachine

_Columns = dict[str, list[str]]


def instance_rows(instance: Instance) -> Iterator[Sequence[str]]:
    columns = _group_columns(instance) if isinstance(instance, GroupsInstance) else _job_columns(instance)
    yield list(columns)
    yield from zip(*columns.values(), strict=True)


def _time_columns(field: str, times: Sequence[PerMachine]) -> _Columns:
    if all(isinstance(each, tuple) for each in times):
        by_machine = enumerate(zip(*times, strict=True), 1)
        return {f"{field} {machine}": list(map(number_cell, column)) for machine, column in by_machine}
    return {
        field: [
            f"[{' '.join(map(number_cell, each))}]" if isinstance(each, tuple) else number_cell(each)
            for each in times
        ]
    }


def _job_columns(instance: ParallelInstance | BatchInstance | VehicleInstance) -> _Columns:
    jobs = instance.jobs
    columns = {"id": [id_cell(job.id) for job in jobs]} | _time_columns(
        "processing", [job.processing for job in jobs]
    )
    for field in ("release", "delivery"):
        if any(getattr(job, field) for job in jobs):
            columns[field] = [number_cell(getattr(job, field)) for job in jobs]
    if any(len(job.eligible) < instance.machines for job in jobs):
        columns["eligible"] = [machines_cell(job.eligible) for job in jobs]
    return columns


def _group_columns(instance: GroupsInstance) -> _Columns:
    groups, due = instance.groups, "deadline" if instance.has_deadlines else "delivery"
    return {
        "id": [id_cell(group.id) for group in groups],
        "size": [str(group.size) for group in groups],
        **_time_columns("processing", [group.processing for group in groups]),
        **_time_columns("setup", [group.setup for group in groups]),
        due: [number_cell(getattr(group, due)) for group in groups],
    }
