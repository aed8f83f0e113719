"""A clean instance, and workbooks to compare with it."""

import io
from fractions import Fraction

import openpyxl

from reference import Job, ParallelInstance

CLEAN = ParallelInstance(
    3, [Job(Fraction(9, 2), 1, 3, (1, 2, 3), "Tür"), Job(3, 0, 1, (2, 3), "b"), Job(2, 2, 0, (1,), "c")]
)


def workbook(*rows, merge=None, hide=None):
    book, content = openpyxl.Workbook(), io.BytesIO()
    for row in rows:
        book.active.append(row)
    if merge:
        book.active.merge_cells(merge)
    if hide:
        book.active.row_dimensions[hide].hidden = True
    book.save(content)
    return content.getvalue()
