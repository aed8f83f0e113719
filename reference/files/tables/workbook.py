"""Tables in xlsx workbooks, through openpyxl. Each sheet with a header is a table."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, islice
from typing import Any

from reference.files.source import MAX_BYTES, Source, located
from reference.files.tables.cells import Stored, trimmed
from reference.files.tables.grid import LINES_ABOVE_HEADER, MAX_CELLS, Grid, Row, find_header
from reference.problems import InputError, quoted
from reference.problems.numbers import MAX_JOBS

_LAST_ROW = 2**20
_LONGEST_TEXT = 32_767
_ROW = re.compile(rb"<(?:\w{1,9}:)?row [^<>]{0,400}[^/<>]>")
_FORMULA = re.compile(rb"<(?:\w{1,9}:)?f[ >/]")
_MERGED = re.compile(rb"""mergeCell ref=["']([A-Z]{1,3}(\d{1,7}):[A-Z]{1,3}(\d{1,7}))""")
_SUM_ABOVE = re.compile(r"=(?:SUM\(|SUBTOTAL\(\d+,)\$?([A-Z]+)\$?\d+:\$?\1\$?\d+\)")
_PLAIN_NUMBER = re.compile(r"0|-?[1-9]\d{0,14}|\d{1,7}\.\d{1,8}")


def recognises(source: Source) -> bool:
    return source.content.startswith(b"PK\x03\x04")


def grids_of(source: Source, needs: str) -> dict[str, Grid]:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter(
                "ignore"
            )  # openpyxl warns of styles and extensions, which do not matter here
            return _grids_of(source, needs)
    except (InputError, MemoryError):
        raise
    except Exception as error:  # a damaged workbook raises nearly anything
        raise InputError(
            f"is no readable xlsx workbook ({type(error).__name__}); save it again as .xlsx, or as CSV"
        ) from None


def _grids_of(source: Source, needs: str) -> dict[str, Grid]:
    archive = zipfile.ZipFile(io.BytesIO(source.content))
    if sum(member.file_size for member in archive.infolist()) > MAX_BYTES:
        raise InputError(f"has over {MAX_BYTES // 2**20} MB when unzipped; split it into smaller files")
    from openpyxl import load_workbook

    grids = {}
    for sheet in load_workbook(
        io.BytesIO(source.content), read_only=True, data_only=True, keep_links=False
    ).worksheets:
        with located(f"sheet {quoted(sheet.title)}"):
            has_formulas, merged = _scanned(archive.read(sheet._worksheet_path))  # type: ignore[attr-defined]
            rows = _rows(sheet)
            top = list(islice(rows, LINES_ABOVE_HEADER))
            if (header := find_header(top, needs)) is None:
                if any(any(cells) for _, cells in top):
                    source.notes.append(
                        f"ignored the sheet {quoted(sheet.title)}, which has no header that we know"
                    )
                continue
            grid = Grid(list(header.headings), header.line, None, "row").fill(chain(top[header.line :], rows))
            for cells, first, last in merged:
                if header.line < first < last:
                    raise grid.error(
                        f"the cells {cells} are merged; unmerge them, and give each row its value", first
                    )
            if has_formulas:
                formulas = load_workbook(io.BytesIO(source.content), read_only=True, keep_links=False)[
                    sheet.title
                ]
                _check_formulas(grid, formulas, sheet)
            grids[sheet.title] = grid
    return grids


def _scanned(xml: bytes) -> tuple[bool, list[tuple[str, int, int]]]:
    """What openpyxl does not tell while it streams: are there formulas, and which cells are merged?"""
    for _ in islice(_ROW.finditer(xml), MAX_JOBS + LINES_ABOVE_HEADER, None):
        raise InputError(f"has over {MAX_JOBS:,} rows; split it into smaller files")
    merged = [(cells.decode(), int(first), int(last)) for cells, first, last in _MERGED.findall(xml)]
    return _FORMULA.search(xml) is not None, merged


def _rows(sheet: Any) -> Iterator[Row]:
    # Some programs store a wrong size, which would cut the table short.
    sheet.reset_dimensions()
    cells = 0
    for number, values in enumerate(sheet.iter_rows(values_only=True), 1):
        cells += len(values)
        if number > _LAST_ROW or cells > MAX_CELLS:
            raise InputError(
                f"has over {MAX_JOBS:,} rows or {MAX_CELLS:,} cells; delete those that are not needed"
            )
        yield number, list(map(_text, values))


def _text(value: object) -> str:
    if type(value) is int or type(value) is float:
        # To the 15 digits that a spreadsheet shows, so that its 0.1 + 0.2 is 0.3.
        return Stored(value if type(value) is int else f"{value:.15g}")
    return "" if value is None else trimmed(str(value))


def _check_formulas(grid: Grid, formulas: Any, results: Any) -> None:
    """A formula with no stored result would read as an empty cell, and so as a default."""
    formulas.reset_dimensions()
    rows = zip(
        formulas.iter_rows(min_row=grid.header_line + 1),
        results.iter_rows(min_row=grid.header_line + 1),
        strict=False,
    )
    for written, computed in rows:
        for column, (cell, result) in enumerate(zip(written[: len(grid.headings)], computed, strict=False)):
            if cell.data_type != "f":
                continue
            if result.value is None and result.data_type == "n":
                raise grid.error(
                    "has a formula with no stored result; open the workbook and save it again",
                    cell.row,
                    column,
                )
            if (
                cell.row == grid.lines[-1]
                and (total := _SUM_ABOVE.fullmatch(str(cell.value)))
                and total[1] == cell.column_letter
            ):
                raise grid.totals_error(-1)


def written(rows: Iterable[Sequence[str]]) -> bytes:
    from openpyxl import Workbook

    book, content = Workbook(write_only=True), io.BytesIO()
    values = [list(map(_value, row)) for row in rows]
    sheet = book.create_sheet("schedcheck")
    for row in values:
        sheet.append(row)
    book.save(content)
    return content.getvalue()


def _value(cell: str) -> object:
    """A number where the workbook's floats hold it exactly, and else text. No cell begins with "="."""
    if len(cell) > _LONGEST_TEXT:
        raise InputError(f"{quoted(cell)} is too long for a workbook's cell; use CSV or JSON")
    if _PLAIN_NUMBER.fullmatch(cell) and (cell.lstrip("-").isdigit() or f"{float(cell):.15g}" == cell):
        return float(cell) if "." in cell else int(cell)
    return cell or None
