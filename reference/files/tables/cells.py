"""The text of one cell, to and from a number, a set of machines or an id."""

import re
from collections.abc import Iterable, Sequence
from decimal import Decimal
from itertools import groupby

from reference.problems import Id, InputError, Number, exact, quoted, unknown_name
from reference.problems.jobs import checked_machine


class Stored(str):
    """A number as a workbook stores it, which no local spelling has touched."""


_MARKS = {"point": ".", "comma": ","}
_ONE_GROUP = re.compile(r"[1-9]\d{0,2}([.,])\d{3}")
_GROUPED = re.compile(
    r"[1-9]\d{0,2}(?P<mark>[., '’\u00a0\u202f])\d{3}(?:(?P=mark)\d{3})*(?P<rest>(?!(?P=mark))[.,]\d+)?"
)
_DECIMAL = re.compile(r"\d*([.,])\d+(?:[eE][+-]?\d+)?")
_MONTH = "jan|feb|mar|mär|mrz|apr|may|mai|jun|jul|aug|sep|oct|okt|nov|dec|dez"
_DATE = re.compile(
    rf"(?i).{{0,12}}(?:{_MONTH}).{{0,12}}|\d+[-./]\d+[-./]\d+(?:[ T]\d+:[\d:.]+)?|\d+:\d\d[\d:. apm]*"
)
_DAY_AND_MONTH = re.compile(r"\d\d?[./]\d\d?\.?|0\d-\d\d?|\d\d?-0\d|[34]\d{4}")
_RUN = re.compile(r"(?i)m?(\d{1,9})(?:-m?(\d{1,9}))?")
_INTEGER = re.compile(r"0|-?[1-9]\d{0,999}", re.ASCII)
_TOTAL = re.compile(r"(?i)(?:grand |sub)?totals?:?|sum(?:me|ma)?:?|gesamt:?|average:?|mean:?|[σ∑]:?")


class Numbers:
    """Reads the numbers of one table, whose cells may show which of point and comma is its decimal mark."""

    def __init__(self, cells: Iterable[str], delimiter: str | None, decimal: str | None) -> None:
        if decimal is not None and decimal not in _MARKS:
            raise unknown_name("decimal mark", decimal, _MARKS)
        self._given = None if decimal is None else _MARKS[decimal]
        shown = {
            match[1]
            for cell in cells
            if (match := _DECIMAL.fullmatch(cell))
            and not _ONE_GROUP.fullmatch(cell)
            and type(cell) is not Stored
        }
        # Semicolons are the custom where the comma is the decimal mark, and 1.234 is over a thousand.
        self._decimal_marks = (
            {self._given} if self._given else shown or (set() if delimiter == ";" else {"."})
        )

    def read(self, cell: str) -> Number:
        if cell.isdigit() and cell.isascii() and len(cell) < 20:
            return int(cell)
        if type(cell) is Stored:
            return exact(cell)
        if match := _ONE_GROUP.fullmatch(cell):
            if self._decimal_marks == {match[1]}:
                return exact(cell.replace(",", "."))
            if self._given is None:
                raise InputError(
                    f"{cell} is ambiguous: it may be {cell.replace(match[1], '')} or {exact(cell.replace(',', '.'))}; "
                    "say which mark is the decimal one, with --decimal point or --decimal comma"
                )
        if (match := _GROUPED.fullmatch(cell)) and match["mark"] != self._given:
            return exact(cell.replace(match["mark"], "").replace(",", "."))
        if match := _DECIMAL.fullmatch(cell):
            if self._given not in (None, match[1]):
                raise InputError(
                    f"{quoted(cell)} has the other decimal mark; correct it, or leave out --decimal"
                )
            return exact(cell.replace(",", "."))
        if _DATE.fullmatch(cell) and any(map(str.isdigit, cell)):
            raise InputError(
                f"{quoted(cell)} is a date or a time of day, perhaps of a spreadsheet's making; "
                "write a plain number, in a cell formatted as a number"
            )
        return exact(cell.replace("−", "-"))

    def read_times(self, cell: str) -> Number | tuple[Number, ...]:
        """One number, or one for each machine between brackets."""
        if cell[0] != "[" or cell[-1] != "]":
            return self.read(cell)
        inner = cell[1:-1].strip()
        # Commas part the items only where nothing else does, since they may be decimal marks.
        return tuple(map(self.read, re.split(r",?\s+|;\s*" if re.search(r"[\s;]", inner) else ",", inner)))


def read_machines(cell: str, machines: int) -> Sequence[int]:
    """A set such as `1 2 3`, `1,2,3`, `1-3` or `{1,2,3}`."""
    if cell.lower() in ("all", "any", "*"):
        return range(1, machines + 1)
    is_a_machine = cell.isdecimal() and len(cell) < 6 and int(cell) <= machines
    if not is_a_machine and (_DATE.fullmatch(cell) or _DAY_AND_MONTH.fullmatch(cell)):
        raise InputError(
            f"{quoted(cell)} is ambiguous: it looks like a set of machines that a spreadsheet turned into a date "
            "or a decimal; format the column as text and type the set again, like {1,2,3}"
        )
    inner = cell[1:-1] if cell[0] + cell[-1] in ("{}", "[]", "()") else cell
    runs = []
    for part in re.split(r"[ ,;|]+", re.sub(r" ?(?:[-–]|\.\.) ?", "-", " ".join(inner.split())).strip(" ,;")):
        match = _RUN.fullmatch(part)
        if match is None or int(match[1]) > int(match[2] or match[1]):
            raise InputError(
                f"{quoted(cell)} is not a set of machines; write it like 1 2 3, 1-3 or {{1,2,3}}"
            )
        first, last = checked_machine(int(match[1])), int(match[2] or match[1])
        if last > machines:
            raise InputError(f"there is no machine {last}; use machines 1 to {machines}, or raise --machines")
        runs.append((first, last))
    return _union(runs)


def _union(runs: list[tuple[int, int]]) -> Sequence[int]:
    if len(runs) == 1:
        return range(runs[0][0], runs[0][1] + 1)
    members: list[int] = []
    for first, last in sorted(runs):
        members += range(max(first, members[-1] + 1 if members else first), last + 1)
    return tuple(members)


def machines_cell(machines: Sequence[int]) -> str:
    """Between braces, which keeps a spreadsheet from making a date of it."""
    if isinstance(machines, range):
        runs = [(machines[0], machines[-1])]
    else:
        consecutive = (list(run) for _, run in groupby(enumerate(machines), lambda pair: pair[1] - pair[0]))
        runs = [(run[0][1], run[-1][1]) for run in consecutive]
    return "{" + " ".join(str(first) if first == last else f"{first}-{last}" for first, last in runs) + "}"


def number_cell(number: Number) -> str:
    """A decimal where that is exact and short, and else a fraction."""
    if number.denominator == 1 or 10**15 % number.denominator or number >= 10**12:
        return str(number)
    text = f"{Decimal(number.numerator) / number.denominator:f}"
    return text + "0" if _ONE_GROUP.fullmatch(text) else text


def is_total(cell: str) -> bool:
    return len(cell) < 14 and _TOTAL.fullmatch(cell) is not None


def _is_misread(text: str) -> bool:
    """Whether a spreadsheet would run this text as a formula, or our reader take it for something else."""
    return (
        not text
        or text[0] in "=+-@'#"
        or text != text.strip()
        or is_total(text)
        or bool(_INTEGER.fullmatch(text))
    )


def text_cell(text: str) -> str:
    """A leading apostrophe is how spreadsheets mark text."""
    return "'" + text if _is_misread(text) else text


def id_cell(name: Id) -> str:
    if isinstance(name, str) and re.search(r"[\x00-\x08\x0b-\x1f\x85\u2028\u2029\ufeff\ufffe\uffff]", name):
        raise InputError(
            f"the id {quoted(name)} has a control character, which a table cannot hold; use JSON"
        )
    return text_cell(name) if isinstance(name, str) else str(name)


def trimmed(cell: str) -> str:
    """Without stray spaces. Those of marked text are its own."""
    return cell if cell[:1] == "'" and _is_misread(cell[1:]) else cell.strip()


def read_id(cell: str) -> Id:
    if cell[0] == "'" and _is_misread(cell[1:]):
        return cell[1:]
    return int(cell) if _INTEGER.fullmatch(cell) else str(cell)
