"""The text of one cell: its quotes, what it looks like, and ids."""

import re
from collections.abc import Callable

from reference.problems import Id, InputError, quoted


class Stored(str):
    """A number as a workbook stores it, which no local spelling has touched."""


_MONTH = "jan|feb|mar|mär|mrz|apr|may|mai|jun|jul|aug|sep|oct|okt|nov|dec|dez"
DATE = re.compile(
    rf"(?i).{{0,12}}(?:{_MONTH}).{{0,12}}|\d+[-./]\d+[-./]\d+(?:[ T]\d+:[\d:.]+)?|\d+:\d\d[\d:. apm]*"
)
_NUMERIC = re.compile(r"[-+]?[.,]?\d[\d.,/eE+-]*")
_INTEGER = re.compile(r"0|-?[1-9]\d{0,999}", re.ASCII)
_TOTAL = re.compile(
    r"(?i)(?:(?:grand|sub)[ -]?)?(?:tota(?:ls?|le|al)|sum(?:me|ma)?|gesamt(?:summe|zeit)?|average|avg|mean|[σ∑])"
    r"(?: (?:of|all|time|processing|duration|work|load|jobs|hours|minutes)\b.*| ?\(.*\))? ?[:=]?"
    # A spreadsheet's subtotals are labelled "Acme Total", and people note other figures under their jobs.
    r"|(?:.+ (?:sub-?)?total|count|m(?:ax|in)imum|median|makespan|(?:number of )?(?:machines|jobs)"
    r"|capacity|round[ _-]?trip) ?[:=]?"
)
# ="1-3" is how an export keeps a spreadsheet from making a date.
_IN_QUOTES = re.compile(r"""(?:['“„‘]|=")([^'"“”„‘’]*)['"”“’]""")


def is_numeric(cell: str) -> bool:
    return _NUMERIC.fullmatch(cell) is not None


def opens_comment(text: str) -> bool:
    """Or a Markdown fence, which comes along when a table is pasted."""
    return text[:2] in ("#", "# ", "##", "``")


def is_total(cell: str) -> bool:
    return len(cell) < 40 and _TOTAL.fullmatch(cell) is not None


def _is_misread(text: str) -> bool:
    """Whether a spreadsheet would run this text as a formula, or our reader take it for something else."""
    return (
        not text
        or text[0] in "=+-@'#`“„‘"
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
    """Without stray spaces and quotes. Those of marked text are its own."""
    if cell[:1] == "'" and _is_misread(cell[1:]):
        return cell
    cell = cell.strip()
    return match[1].strip() if (match := _IN_QUOTES.fullmatch(cell)) else cell


def trimmer(text: str) -> Callable[[str], str]:
    """The quickest way to trim the cells of `text`."""
    return trimmed if any(mark in text for mark in "'“„‘=") else str.strip


def read_id(cell: str) -> Id:
    if cell[0] == "'" and _is_misread(cell[1:]):
        return cell[1:]
    return int(cell) if _INTEGER.fullmatch(cell) else str(cell)
