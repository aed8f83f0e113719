"""Tables: CSV, TSV, text parted by spaces, and xlsx."""

from reference.files.source import Blocks, Source, located
from reference.files.tables import delimited, schedules, workbook
from reference.files.tables.grid import Grid
from reference.files.tables.instance_rows import instance_rows
from reference.files.tables.instances import read_instance
from reference.problems import InputError, Instance, Schedule, quoted

FORMATS = (*delimited.DELIMITERS, "xlsx")

_NO_HEADER = {
    "processing": "has no header with a processing column; put a row of names above the jobs, such as: id, processing",
    "id": "has no header with a job or group column; put a row of names above it, such as: job, machine, start",
}


def recognises(source: Source) -> bool:
    return workbook.recognises(source) or delimited.find(source, "processing") is not None


def read(source: Source) -> Blocks:
    grids = _grids(source, "processing")
    blocks: Blocks = {}
    for sheet, grid in grids.items():
        with located(sheet and f"sheet {quoted(sheet)}"):
            blocks[sheet if len(grids) > 1 else None] = read_instance(grid, source)
        source.notes.extend(
            f"sheet {quoted(sheet)}: {note}" if len(grids) > 1 else note for note in grid.notes
        )
    return blocks


def read_schedule(source: Source, instance: Instance) -> Schedule:
    first, *others = _grids(source, "id").values()
    if others:
        raise InputError("has several sheets that could be the schedule; keep one")
    schedule = schedules.read_schedule(first, source, instance)
    source.notes.extend(first.notes)
    return schedule


def written(item: Instance | Schedule, format: str) -> str | bytes:
    rows = instance_rows(item) if isinstance(item, Instance) else schedules.schedule_rows(item)
    return workbook.written(rows) if format == "xlsx" else delimited.written(rows, format)


def _grids(source: Source, needs: str) -> dict[str, Grid]:
    """The tables of a file by their sheets; a text file has one, with no name."""
    if source.options.get("format") == "xlsx" or workbook.recognises(source):
        grids = workbook.grids_of(source, needs)
    else:
        found = delimited.find(source, needs)
        grids = {} if found is None else {"": delimited.grid_of(source, *found)}
    if not grids:
        raise InputError(_NO_HEADER[needs])
    return grids
