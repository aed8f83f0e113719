"""Tables in xlsx workbooks."""

import io
import zipfile

import openpyxl
import pytest

from reference import (
    InputError,
    load_all,
)
from tests.support.tables import CLEAN, workbook


def test_a_workbook_gives_the_clean_instance(read):
    rows = [
        ["Week 12"],
        [],
        ["Job", "p", "r", "q", "eligible"],
        ["Tür", 4.5, 1, 3],
        ["b", "3", None, 1, "2-3"],
        ["c", 2, 2, 0, 1],
    ]
    assert read(workbook(*rows, merge="A1:E1")) == CLEAN


def test_a_workbook_that_unzips_past_the_limit_is_refused(read, monkeypatch):
    monkeypatch.setattr("reference.files.tables.workbook.MAX_BYTES", 2**20)
    content = io.BytesIO(workbook(["p"], [1]))
    with zipfile.ZipFile(content, "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("padding", bytes(2**20))
    with pytest.raises(InputError, match="when unzipped"):
        read(content.getvalue())


def test_each_sheet_is_a_block(tmp_path):
    book = openpyxl.Workbook()
    for name, length in {"May": 1, "June": 2}.items():
        sheet = book.create_sheet(name)
        sheet.append(["p"])
        sheet.append([length])
    book.save(tmp_path / "months.xlsx")
    entries = load_all(tmp_path / "months.xlsx", machines=1)
    assert [(entry.block, entry.instance.jobs[0].length) for entry in entries] == [("May", 1), ("June", 2)]


def renumbered(last_row):
    """The jobs 1 and 5 in rows 2 and 3, with the last row given another number."""
    content = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(workbook(["p"], [1], [5]))) as old, zipfile.ZipFile(content, "w") as new:
        for name in old.namelist():
            new.writestr(name, old.read(name).replace(b'<row r="3"', b'<row r="%d"' % last_row))
    return content.getvalue()


def test_a_job_in_the_last_row_of_a_sheet_is_read(read):
    assert [job.length for job in read(renumbered(2**20)).jobs] == [1, 5]


@pytest.mark.parametrize("number", [1, 2, 2**20 + 1, 10**30])
def test_a_row_out_of_place_is_not_dropped(read, number):
    with pytest.raises(InputError, match=r"sheet 'Sheet'.*rows are misnumbered after row 2; open"):
        read(renumbered(number))
