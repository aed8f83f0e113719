"""Tables on the command line."""

import os
from fractions import Fraction

import pytest

from reference import (
    load,
    save,
)
from tests.support.command import EXAMPLES, installed, schedcheck
from tests.support.instances import PROBLEMS
from tests.support.tables import CLEAN


def test_a_german_spreadsheet_is_solved(tmp_path):
    # The first job alone needs 4.5 + 3, and the other two fit within that on the second machine.
    (tmp_path / "jobs.csv").write_bytes(
        "Aufträge für März\r\nprocessing;delivery\r\n4,5;3\r\n3;1\r\n2;\r\n".encode("cp1252")
    )
    assert schedcheck("solve", tmp_path / "jobs.csv", "--machines", "2", "--json").json["value"] == "15/2"


@pytest.mark.parametrize("problem", PROBLEMS)
def test_convert_says_which_flags_read_its_table_back(tmp_path, problem):
    flags = (
        schedcheck("convert", EXAMPLES / f"{problem}.json", tmp_path / "a.csv")
        .err.partition("with: ")[2]
        .split()
    )
    assert schedcheck("convert", tmp_path / "a.csv", tmp_path / "a.json", *flags).code == 0
    assert load(tmp_path / "a.json") == load(EXAMPLES / f"{problem}.json")


@pytest.mark.parametrize("format", ["json", "csv"])
def test_convert_prints_utf_8_in_any_locale(read, tmp_path, format):
    save(CLEAN, tmp_path / "clean.json")
    ascii_only = os.environ | {"PYTHONIOENCODING": "ascii"}
    outcome = installed("convert", tmp_path / "clean.json", "--to", format, env=ascii_only, encoding="utf-8")
    assert read(outcome.out) == CLEAN


@pytest.mark.parametrize("speeds", ["1.5,2", "1.5, 2", "1.5 2", "1.5; 2", "[3/2, 2]"])
def test_speeds_may_be_listed_in_several_ways(tmp_path, speeds):
    (tmp_path / "a.csv").write_text("size,p\n2,1\n")
    schedcheck("convert", tmp_path / "a.csv", tmp_path / "a.json", "--problem", "groups", "--speeds", speeds)
    assert load(tmp_path / "a.json").speeds == (Fraction(3, 2), 2)


@pytest.mark.parametrize("speeds", ["1,5;2,5", "1,5 2,5"])
def test_a_decimal_comma_does_not_make_more_speeds(tmp_path, speeds):
    (tmp_path / "a.csv").write_text("size,p\n2,1\n")
    outcome = schedcheck("convert", tmp_path / "a.csv", "--problem", "groups", "--speeds", speeds)
    assert (outcome.code, "--speeds: '1,5' is not a number" in outcome.err) == (2, True)


def test_a_good_file_is_still_done_after_a_bad_one(tmp_path):
    (tmp_path / "bad.csv").write_text("p\n-1\n")
    (tmp_path / "good.csv").write_text("p\n3\n2\n2\n")
    outcome = schedcheck("run", "lpt", tmp_path / "bad.csv", tmp_path / "good.csv", "--machines", 2, "--json")
    assert (outcome.code, [line.get("value") for line in outcome.lines]) == (2, [None, 4])


def test_standard_input_and_a_full_disk():
    assert installed("run", "lpt", "-", "--machines", "2", "--json", input="p\n3\n2\n2\n").json["value"] == 4
    outcome = schedcheck("convert", EXAMPLES / "batch.json", "/dev/full")
    assert (outcome.code, "cannot be written" in outcome.err) == (2, True)
