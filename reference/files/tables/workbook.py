"""Tables in xlsx workbooks, through openpyxl. Each sheet with a header is a table."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, islice
from operator import itemgetter
from typing import Any

from reference.files.source import MAX_BYTES, Source, located
from reference.files.tables.cells import Stored, trimmed
from reference.files.tables.grid import MAX_CELLS, Grid
from reference.files.tables.header import LINES_ABOVE_HEADER, Row, find_header
from reference.files.tables.totals import totals_error
from reference.problems import InputError, quoted
from reference.problems.numbers import MAX_JOBS

_LAST_ROW = 2**20
_LONGEST_TEXT = 32_767
_TOO_LARGE = f"has over {MAX_JOBS:,} rows or {MAX_CELLS:,} cells; delete those that are not needed"
_FORMULA = re.compile(rb"<(?:\w{1,9}:)?f[ >/]")
_MERGED = re.compile(rb"""mergeCell ref=["']([A-Z]{1,3}\d{1,7}:[A-Z]{1,3}\d{1,7})""")
_HIDDEN_ROW = re.compile(rb"""row [^<>]{0,400}hidden=["'](?:1|true)""")
_ROW_NUMBER = re.compile(rb"""<(?:\w{1,9}:)?row (?:[^<>]{0,400}? )??r=["']([^"']{0,20})""")
_SUM_ABOVE = re.compile(r"=(?:SUM\(|SUBTOTAL\(\d+,)\$?([A-Z]+)\$?\d+:\$?\1\$?\d+\)")
_PLAIN_NUMBER = re.compile(r"0|-?[1-9]\d{0,14}|\d{1,7}\.\d{1,8}")


def recognises(source: Source) -> bool:
    return source.content.startswith(b"PK\x03\x04")


def grids_of(source: Source, needs: str) -> dict[str, Grid]:
    try:
        with warnings.catch_warnings():
            # openpyxl warns of styles and extensions, which do not matter here.
            warnings.simplefilter("ignore")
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
    for member in archive.infolist():
        if "worksheets/" in member.filename:
            _refuse_too_large(archive.read(member))
    grids = {}
    for sheet in _opened(source, results=True).worksheets:
        with located(f"sheet {quoted(sheet.title)}"):
            # While it streams, openpyxl tells nothing of formulas, merged cells or hidden rows.
            xml = archive.read(sheet._worksheet_path)
            _check_row_numbers(xml)
            rows = _rows(sheet)
            top = list(islice(rows, LINES_ABOVE_HEADER))
            if header := find_header(top, needs):
                grid = grids[sheet.title] = Grid(header, None, "row")
                if xml.count(b"row>") > grid.most_rows + header.line:
                    raise grid.too_long()
                grid.fill(chain(top[header.line :], rows))
                _find_merged(grid, xml)
                if _FORMULA.search(xml):
                    _check_formulas(grid, _opened(source, results=False)[sheet.title], sheet)
                if b"hidden=" in xml and _HIDDEN_ROW.search(xml):
                    grid.notes.append("hidden rows were read too; delete those that do not belong")
            elif any(any(cells) for _, cells in top):
                source.notes.append(
                    f"ignored the sheet {quoted(sheet.title)}, which has no header that we know"
                )
    return grids


def _opened(source: Source, *, results: bool) -> Any:
    """The workbook, with either its formulas or their stored results."""
    from openpyxl import load_workbook

    return load_workbook(io.BytesIO(source.content), read_only=True, data_only=results, keep_links=False)


def _refuse_too_large(xml: bytes) -> None:
    """Before the workbook is opened, which may parse a whole sheet to learn its size."""
    if xml.count(b"row>") > MAX_JOBS + LINES_ABOVE_HEADER or xml.count(b"<c") > MAX_CELLS:
        raise InputError(_TOO_LARGE)


def _check_row_numbers(xml: bytes) -> None:
    """openpyxl drops a row whose number does not rise, and fills any gap with empty rows."""
    last = 0
    for match in _ROW_NUMBER.finditer(xml):
        if not last < (number := int(match[1])) <= _LAST_ROW:
            raise InputError(
                f"its rows are misnumbered after row {last}; open the workbook and save it again"
            )
        last = number


def _find_merged(grid: Grid, xml: bytes) -> None:
    """Only the first of merged cells has the value, and the others would take a default."""
    for cells in map(bytes.decode, _MERGED.findall(xml)):
        left, top, right, bottom = _bounds(cells)
        if grid.header_line < top <= grid.lines[-1]:
            reason = f"the cells {cells} are merged; unmerge them, and give each its value"
            for column in range(left - 1 if bottom > top else left, min(right, len(grid.headings))):
                grid.faults.setdefault(column, grid.error(reason, top))


def _bounds(cells: str) -> Any:
    from openpyxl.utils import range_boundaries

    return range_boundaries(cells)


def _rows(sheet: Any) -> Iterator[Row]:
    # Some programs store a wrong size, which would cut the table short.
    sheet.reset_dimensions()
    cells, rows = 0, enumerate(sheet.iter_rows(values_only=True), 1)
    # A gap may be a million empty rows. Those at the top stay, since the header is found by position.
    for number, values in chain(islice(rows, LINES_ABOVE_HEADER), filter(itemgetter(1), rows)):
        cells += len(values)
        if number > _LAST_ROW or cells > MAX_CELLS:
            raise InputError(_TOO_LARGE)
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
    for written, computed in filter(itemgetter(0), rows):
        for column, (cell, result) in enumerate(zip(written[: len(grid.headings)], computed, strict=False)):
            if cell.data_type != "f":
                continue
            if result.value is None and result.data_type == "n":
                reason = "has a formula with no stored result; open the workbook and save it again"
                grid.faults.setdefault(column, grid.error(reason, cell.row, column))
            if (
                cell.row == grid.lines[-1]
                and (total := _SUM_ABOVE.fullmatch(str(cell.value)))
                and total[1] == cell.column_letter
            ):
                raise totals_error(grid, -1)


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
