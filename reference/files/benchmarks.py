"""The text formats of published benchmarks, each known by the shape of its first two lines."""

import re
from collections.abc import Callable
from typing import NamedTuple

from reference.files.lines import Line, split_lines
from reference.files.source import Blocks, Source, located
from reference.problems import InputError, Instance, Job, Number, ParallelInstance
from reference.problems.numbers import MAX_JOBS, MAX_MACHINES

# A column of numbers can look just like m, n and n times, so a file named as a table is never a benchmark.
_TABLE_SUFFIXES = {".csv", ".tsv", ".tab", ".xls", ".xlsx", ".ods"}
_FIRST_TWO_LINES = re.compile(r"\s*(.*)\s*(.*)")
_BLOCK_NAME = re.compile(r"data\.\d+:")


def recognises(source: Source) -> bool:
    return source.suffix not in _TABLE_SUFFIXES and _layout(source.text) is not None


def read(source: Source) -> Blocks:
    named, layout = source.options.get("format"), _layout(source.text)
    if layout is None or (named is not None and layout is not LAYOUTS[named]):
        raise InputError(
            f"does not begin as a {named} file does; check --format, or leave it out", where="line 1"
        )
    _refuse_too_many(source.text, *layout.count_at)
    return layout.read(split_lines(source.text))


def _refuse_too_many(text: str, line: int, word: int) -> None:
    """By the announced number of jobs, before the whole file is split into words."""
    for header in split_lines(text[:1000])[line : line + 1]:
        if "".join(header.words[word : word + 1]).isdigit():
            header.size(word, "jobs", MAX_JOBS)


def _read_p_cmax(lines: list[Line]) -> Blocks:
    header = lines[0]
    if len(header.words) != 4:
        raise header.error("is not a whole header; write p p_cmax, then the numbers of jobs and of machines")
    count, machines = header.size(2, "jobs", MAX_JOBS), header.size(3, "machines", MAX_MACHINES)
    times = _times(lines[1:])
    if not times or times.pop() != 0:
        raise lines[-1].error("the times do not end with 0; add it, or see whether the file is cut off")
    header.expect(count, times)
    return {None: ParallelInstance(machines, [Job(time) for time in times])}


def _read_m_n_times(lines: list[Line]) -> Blocks:
    machines, count = lines[0].size(0, "machines", MAX_MACHINES), lines[1].size(0, "jobs", MAX_JOBS)
    times = _times(lines[2:])
    lines[1].expect(count, times)
    return {None: ParallelInstance(machines, [Job(time) for time in times])}


def _times(lines: list[Line]) -> list[Number]:
    return [time for line in lines for time in line.numbers()]


def _read_rpq(lines: list[Line]) -> Blocks:
    if not _BLOCK_NAME.fullmatch(lines[0].words[0]):
        return {None: _rpq_instance(lines)}
    blocks: Blocks = {}
    labels = [index for index, line in enumerate(lines) if line.words[0].endswith(":")]
    for start, end in zip(labels, [*labels[1:], len(lines)], strict=True):
        label, body = lines[start], lines[start + 1 : end]
        name = label.words[0].removesuffix(":")
        if blocks and name.isalpha():
            _skip_answer(body, jobs=len(next(reversed(blocks.values()))))
            continue
        if name in blocks:
            raise label.error(f"the block {name} is given twice; give each its own name")
        if not body or len(label.words) > 1:
            raise label.error("needs the number of jobs on the next line; add it, then a line for each job")
        with located(name):
            blocks[name] = _rpq_instance(body)
    return blocks


def _skip_answer(lines: list[Line], jobs: int) -> None:
    """A label such as "carl:" heads a value and an order. Anything more would be an instance lost unseen."""
    left = 1 + jobs
    for line in lines:
        left -= len(line.words)
        if left < 0:
            raise line.error("follows the answer of a block; remove it, or head it with a data.K: line")


def _rpq_instance(lines: list[Line]) -> Instance:
    header = lines[0]
    if header.words[1:] not in ([], ["3"]):
        raise header.error("is not a number of jobs; put that number on a line before the jobs")
    count = header.size(0, "jobs", MAX_JOBS)
    rows = [line.row(3, "the release, processing and delivery times") for line in lines[1:]]
    header.expect(count, rows)
    return ParallelInstance(1, [Job(processing, release, delivery) for release, processing, delivery in rows])


def _read_fanjul(lines: list[Line]) -> Blocks:
    header = lines[0]
    count, machines = header.size(0, "jobs", MAX_JOBS), header.size(1, "machines", MAX_MACHINES)
    if lines[1].size(0, "machines", MAX_MACHINES) != machines:
        raise lines[1].error(f"does not repeat the {machines} machines of the header; make the two agree")
    jobs = [_fanjul_job(line, machines) for line in lines[2:]]
    header.expect(count, jobs)
    return {None: ParallelInstance(machines, jobs)}


def _fanjul_job(line: Line, machines: int) -> Job:
    row = line.row(2 * machines, f"a machine and a time for each of the {machines} machines")
    time_on = dict(zip(row[::2], row[1::2], strict=True))
    for machine in range(machines):
        if machine not in time_on:
            raise line.error(f"has no time for machine {machine}; name each of 0 to {machines - 1} once")
    return Job(tuple([time_on[machine] for machine in range(machines)]))


class _Layout(NamedTuple):
    """`opening` matches the first two lines, with single spaces between their words.

    `count_at` is the line and the word, from 0, that give the number of jobs.
    """

    opening: str
    count_at: tuple[int, int]
    read: Callable[[list[Line]], Blocks]


# In each opening the rows differ in width or hold a keyword, which no table of several columns does.
LAYOUTS = {
    "p-cmax": _Layout(r"p p_cmax\b.*\n.*", (0, 2), _read_p_cmax),
    "m-n-times": _Layout(r"\d+\n\d+", (1, 0), _read_m_n_times),
    "rpq": _Layout(r"data\.\d+:\n.*|\d+(?: 3)?\n\S+ \S+ \S+|\d+ 3\n", (0, 0), _read_rpq),
    "fanjul": _Layout(r"\d+ \d+ 1\n\d+", (0, 0), _read_fanjul),
}


def _layout(text: str) -> _Layout | None:
    lines = _FIRST_TWO_LINES.match(text)
    assert lines is not None
    opening = "\n".join(" ".join(line.split(maxsplit=5)[:5]) for line in lines.groups())
    return next((layout for layout in LAYOUTS.values() if re.fullmatch(layout.opening, opening)), None)
