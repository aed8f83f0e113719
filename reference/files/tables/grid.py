"""Rows of cells under a header, wherever they came from."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from reference.files.tables.cells import is_total
from reference.files.tables.names import meaning_of
from reference.problems import InputError, quoted
from reference.problems.numbers import MAX_JOBS

Row = tuple[int, Sequence[str]]

LINES_ABOVE_HEADER = 100
MAX_CELLS = 30_000_000
MAX_COLUMNS = 32_768
_NUMERIC = re.compile(r"[-+]?[.,]?\d[\d.,/eE+-]*")


class Header(NamedTuple):
    """`known` counts the headings that name a field."""

    known: int
    line: int
    headings: Sequence[str]


def find_header(rows: Iterable[Row], needs: str) -> Header | None:
    """The row with the most known headings, one of them for the field `needs`, before the data begin.

    A title may look like a heading, as "Durations" does; the later row then wins.
    """
    best = None
    for line, cells in rows:
        meanings = [found for cell in cells[:MAX_COLUMNS] if cell and (found := meaning_of(cell))]
        numbers = sum(_NUMERIC.fullmatch(cell) is not None for cell in cells[:MAX_COLUMNS])
        if numbers and best is not None:
            break
        if (
            len(meanings) > numbers
            and any(each.field == needs for each in meanings)
            and (best is None or len(meanings) >= best.known)
        ):
            best = Header(len(meanings), line, cells)
    return best


@dataclass
class Grid:
    """`columns` has the cells under each heading, and `lines` the number of each row in the file."""

    headings: list[str]
    header_line: int
    delimiter: str | None
    word: str = "line"
    columns: list[list[str]] = field(default_factory=list)
    lines: list[int] = field(default_factory=list)

    def fill(self, rows: Iterator[Row]) -> "Grid":
        while self.headings and not self.headings[-1]:
            self.headings.pop()
        width = len(self.headings)
        if width > MAX_COLUMNS:
            raise self.error(f"has over {MAX_COLUMNS:,} columns; remove some", self.header_line)
        self.columns = [[] for _ in range(width)]
        most, padding = min(MAX_JOBS, MAX_CELLS // width), [""] * width
        for line, cells in rows:
            if not any(cells) or (width > 1 and cells[0][:2] == "# " and not any(cells[1:])):
                continue
            if any(cells[width:]):
                stray = quoted(next(filter(None, cells[width:])))
                quotes = ", or put quotes round a value with a comma in it" if self.delimiter == "," else ""
                raise self.error(f"{stray} stands under no heading; name its column{quotes}", line)
            if len(self.lines) == most:
                raise self.error(f"the table has over {most:,} rows; split it into smaller ones", line)
            self.lines.append(line)
            for column, cell in zip(
                self.columns, cells if len(cells) >= width else (*cells, *padding), strict=False
            ):
                column.append(cell)
        if not self.lines:
            raise self.error(
                "the header has no rows under it; add them, or see whether the file is cut off",
                self.header_line,
            )
        return self

    def refuse_totals(self, labels: Sequence[int]) -> None:
        """`labels` are the columns in which the word "total" would head a row."""
        for index in labels:
            for row, cell in enumerate(self.columns[index]):
                if is_total(cell):
                    raise self.totals_error(row)

    def totals_error(self, row: int) -> InputError:
        return self.error(
            "is ambiguous: it looks like a row of totals; delete it, or if it is a job, give it an id that is no "
            "word for a total",
            self.lines[row],
        )

    def error(self, reason: str, line: int, column: int | None = None) -> InputError:
        heading = "" if column is None else f", column {quoted(self.headings[column] or column + 1)}"
        return InputError(reason, where=f"{self.word} {line}{heading}")
