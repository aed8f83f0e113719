"""From a path to instances or a schedule, whatever the format."""

import os
from collections.abc import Callable
from dataclasses import dataclass

from reference.files import benchmarks, json_files
from reference.files.source import Blocks, FilePath, Source, located, read_source
from reference.problems import InputError, Instance, Schedule, quoted

# Tried in order. A binary format belongs first, since `Source.text` refuses binary content.
_FORMATS: list[tuple[Callable[[Source], bool], Callable[[Source], Blocks]]] = [
    (json_files.recognises, json_files.read),
    (benchmarks.recognises, benchmarks.read),
]


@dataclass(frozen=True, slots=True)
class Entry:
    """An instance and where it is from. `block` is its name in a file of several, and otherwise None."""

    file: str
    block: str | None
    instance: Instance


def load_all(path: FilePath) -> list[Entry]:
    """Every instance in a file, in order. The format is found from the content."""
    file = os.fspath(path)
    with located(file):
        source = read_source(path)
        for recognises, read in _FORMATS:
            if recognises(source):
                return [Entry(file, block, instance) for block, instance in read(source).items()]
        opening = source.text.lstrip()[:80].partition("\n")[0]
        raise InputError(
            f"starts with {quoted(opening)}, which is in no known format; "
            f"give a JSON instance, or a text file in a benchmark format: {', '.join(benchmarks.LAYOUTS)}"
        )


def load(path: FilePath, *, block: str | None = None) -> Instance:
    """The one instance in a file, or the one that `block` names."""
    entries = load_all(path)
    chosen = entries if block is None else [entry for entry in entries if entry.block == str(block)]
    if len(chosen) == 1:
        return chosen[0].instance
    names = [str(entry.block) for entry in entries]
    listed = ", ".join(names if len(names) <= 10 else [*names[:3], "...", names[-1]])
    if block is None:
        reason = f"holds {len(entries):,} instances; choose one by its block: {listed}"
    elif entries[0].block is None:
        reason = f"holds one instance and no block {quoted(block)}; leave the block out"
    else:
        reason = f"has no block {quoted(block)}; use one of: {listed}"
    raise InputError(reason, where=os.fspath(path))


def load_schedule(path: FilePath, instance: Instance) -> Schedule | None:
    """The schedule for `instance` in a JSON file. None claims that no schedule meets all deadlines."""
    with located(os.fspath(path)):
        return json_files.read_schedule(read_source(path), instance)
