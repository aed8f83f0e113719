"""Rows of cells under a header, wherever they came from."""

from collections.abc import Iterable

from reference.files.tables.header import MAX_COLUMNS, Header, Row
from reference.problems import InputError, quoted
from reference.problems.numbers import MAX_JOBS

MAX_CELLS = 30_000_000


class Grid:
    """`columns` has the cells under each heading, and `lines` the number of each row in the file.

    `faults` are errors that count only if their column is used, and `notes` say what was passed over.
    """

    def __init__(self, header: Header, delimiter: str | None, word: str = "line") -> None:
        self.headings, self.header_line = list(header.headings), header.line
        self.delimiter, self.word = delimiter, word
        self._header_cells = len(self.headings)
        while not self.headings[-1]:
            self.headings.pop()
        if len(self.headings) > MAX_COLUMNS:
            raise self.error(f"has over {MAX_COLUMNS:,} columns; remove some", header.line)
        self.most_rows = min(MAX_JOBS, MAX_CELLS // len(self.headings))
        self.columns: list[list[str]] = []
        self.lines: list[int] = []
        self.faults: dict[int, InputError] = {}
        self.notes: list[str] = []
        if header.lost is not None:
            self.notes.append(f"ignored {word} {header.lost}, which has a number but stands above the header")

    def fill(self, rows: Iterable[Row]) -> "Grid":
        width = len(self.headings)
        padding, remarks = [""] * width, []
        kept: list[str] = []
        for line, cells in rows:
            if len(cells) != width:
                if any(cells[width:]):
                    self._check_remark(line, cells[width:], len(cells))
                    remarks.append(line)
                cells = [*cells, *padding][:width]
            if not any(cells):
                continue
            if len(self.lines) == self.most_rows:
                raise self.too_long()
            self.lines.append(line)
            kept += cells
        self.columns = [kept[index::width] for index in range(width)]
        if not self.lines:
            raise self.error(
                "the header has no rows under it; add them, or see whether the file is cut off",
                self.header_line,
            )
        if remarks:
            self.notes.append(f"ignored text to the right of the table, first in {self.word} {remarks[0]}")
        return self

    def too_long(self) -> InputError:
        return InputError(f"has over {self.most_rows:,} rows of {len(self.headings):,} cells; split it")

    def error(self, reason: str, line: int, column: int | None = None) -> InputError:
        heading = "" if column is None else f", column {quoted(self.headings[column] or column + 1)}"
        return InputError(reason, where=f"{self.word} {line}{heading}")

    def _check_remark(self, line: int, strays: Iterable[str], cells: int) -> None:
        """Words beside the table are a remark, unless a delimiter within a value may have pushed them there."""
        pushed = self.word == "line" and cells > self._header_cells
        for stray in filter(None, strays):
            if pushed or not stray[:2].isalpha():
                quotes = ", or put quotes round a value with a comma in it" if self.delimiter == "," else ""
                raise self.error(f"{quoted(stray)} stands under no heading; name its column{quotes}", line)
