"""Tables in text: cells parted by commas, semicolons, tabs, bars or spaces."""

import csv
import io
import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from itertools import islice

from reference.files.source import Source
from reference.files.tables.cells import trimmed
from reference.files.tables.grid import LINES_ABOVE_HEADER, Grid, Header, Row, find_header
from reference.files.tables.names import meaning_of
from reference.problems import InputError
from reference.problems.numbers import MAX_JOBS

DELIMITERS = {"csv": ",;", "tsv": "\t", "text": " "}

_LONGEST_LINE = 2**20
_LINE = re.compile(r"[^\n]*\n|[^\n]+")
_FILLED_LINE = re.compile(r"[^\s,;][^\n]*")
_WORD = re.compile(r'"((?:[^"]|"")*+)"(?!\S)|(\{[^{}]*+\}|\[[^\[\]]*+\]|\S+)')
_RULE = re.compile(r"[-=:+| \t]*--[-=:+| \t]*\n?|=+[= ]*\n?")


def find(source: Source, needs: str) -> tuple[Header, str] | None:
    """The header, and the delimiter that gives it the most known headings."""
    found = []
    for delimiter in DELIMITERS.get(source.options.get("format") or "", ",;\t| "):
        if header := find_header(_first_rows(source.text, delimiter), needs):
            # A title such as "Release and processing times" is words, while real delimiters are meant.
            found.append(
                ((header.known, delimiter != " " and len(header.headings), header.line), header, delimiter)
            )
    delimited = [each for each in found if each[0][1] > 1]
    return max(delimited or found, key=lambda each: each[0])[1:] if found else None


def grid_of(source: Source, header: Header, delimiter: str) -> Grid:
    text = source.text
    if text.count("\n") > MAX_JOBS:
        for _ in islice(_FILLED_LINE.finditer(text), MAX_JOBS + LINES_ABOVE_HEADER, None):
            raise InputError(f"has over {MAX_JOBS:,} rows; split it into smaller files")
    grid = Grid(list(header.headings), header.line, delimiter)
    lines = islice(_lines(text), header.line, None)
    if delimiter == " ":
        return grid.fill(_spaced_rows(lines, grid))
    if len(grid.headings) == 1:
        # With one column, a comma can only be part of a value.
        grid.delimiter, delimiter = None, "\t"
    return grid.fill(_whole_rows(_rows(lines, delimiter, header.line), grid, text))


def written(rows: Iterable[Sequence[str]], format: str) -> str:
    delimiter, text = DELIMITERS[format][0], io.StringIO()
    if format == "text":
        return "".join(" ".join(map(_as_word, row)) + "\n" for row in rows)
    csv.writer(text, delimiter=delimiter, lineterminator="\n").writerows(rows)
    return text.getvalue()


def _as_word(cell: str) -> str:
    if "\n" in cell:
        raise InputError("an id has a line break, which this format cannot hold; use CSV or JSON")
    return cell if re.fullmatch(r'[^\s"{\[,;|]+|\{[\d -]+\}', cell) else '"' + cell.replace('"', '""') + '"'


def _lines(text: str) -> Iterator[str]:
    for number, match in enumerate(_LINE.finditer(text), 1):
        if match.end() - match.start() > _LONGEST_LINE:
            raise InputError(
                f"has over {_LONGEST_LINE:,} characters; give each job a line", where=f"line {number}"
            )
        yield match[0]


def _first_rows(text: str, delimiter: str) -> Iterator[Row]:
    """Line by line, so that a stray quote in a title does not swallow the header."""
    with suppress(InputError):
        for number, line in enumerate(islice(_lines(text), LINES_ABOVE_HEADER), 1):
            if delimiter == " ":
                yield number, _joined_headings(_words(line.lstrip("# ")))
            else:
                with suppress(InputError):
                    yield from _rows([line], delimiter, number - 1)


def _rows(lines: Iterable[str], delimiter: str, skipped: int) -> Iterator[Row]:
    ended = False

    def watched() -> Iterator[str]:
        nonlocal ended
        yield from lines
        ended = True

    reader = csv.reader(watched(), delimiter=delimiter, skipinitialspace=True)
    line = skipped + 1
    try:
        for cells in reader:
            # The reader only looks past the last line while a quote is open.
            if ended:
                raise InputError(
                    "a quote is never closed; close it, or see whether the file is cut off",
                    where=f"line {line}",
                )
            if delimiter != "|" or not _RULE.fullmatch("|".join(cells)):
                yield line, [trimmed(cell) if "'" in cell else cell.strip() for cell in cells]
            line = skipped + reader.line_num + 1
    except csv.Error:
        raise InputError(
            "a cell is too long; see whether a quote is left open", where=f"line {line}"
        ) from None


def _whole_rows(rows: Iterator[Row], grid: Grid, text: str) -> Iterator[Row]:
    """A row may leave out its last cells, but not where the file ends in the middle of it."""
    row: Row = 0, ()
    for row in rows:
        yield row
    if any(row[1]) and len(row[1]) < len(grid.headings) and not text.endswith("\n"):
        raise grid.error(
            "the file ends in the middle of this row; complete it, or end it with a line break", row[0]
        )


def _words(line: str) -> list[str]:
    if not any(mark in line for mark in '"{['):
        return line.split()
    return [bare or inside.replace('""', '"') for inside, bare in _WORD.findall(line)]


def _joined_headings(words: list[str]) -> list[str]:
    """ "Processing Time" is one heading, though a space parts its words."""
    headings: list[str] = []
    for word in words:
        joined = f"{headings[-1]} {word}" if headings else ""
        is_unit = word[:1] in ("(", "[")
        is_id_then_time = (
            headings and word.lower() == "time" and (meaning_of(headings[-1]) or ("",))[0] in ("id", "")
        )
        if headings and not is_id_then_time and (is_unit or meaning_of(joined)):
            headings[-1] = joined
        else:
            headings.append(word)
    return headings


def _spaced_rows(lines: Iterator[str], grid: Grid) -> Iterator[Row]:
    width = len(grid.headings)
    last = meaning_of(grid.headings[-1])
    for number, line in enumerate(lines, grid.header_line + 1):
        if not line.strip() or line.lstrip().startswith("# ") or _RULE.fullmatch(line):
            continue
        cells = _words(line)
        if len(cells) > width and len(wide := re.split(r"\s{2,}", line.strip())) == width:
            cells = wide
        elif len(cells) > width and last is not None and last.field in ("eligible", "machines"):
            cells[width - 1 :] = [" ".join(cells[width - 1 :])]
        if len(cells) != width:
            raise grid.error(
                f"has {len(cells)} values under {width} headings; give one for each (0 where there is none), "
                "with quotes round any that has a space in it",
                number,
            )
        yield number, cells
