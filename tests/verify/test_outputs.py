"""An output never costs the user an input, and one that cannot be written is bad input."""

import subprocess
from pathlib import Path

import pytest

from tests.support.command import EXAMPLES, SCRIPT, schedcheck

JOBS = "p\n3\n2\n"


@pytest.mark.parametrize(
    "line",
    [
        "solve d/a.csv --output d/../d/a.csv",
        "run lpt d/a.csv --output d/a.csv",
        "convert d/a.csv d/a.csv",
        "export d/a.csv d/a.csv --to lp",
        "audit d/a.csv --junit d/a.csv",
        "study d/a.csv --algorithm lpt --csv d/a.csv",
        "study d --algorithm lpt --csv d/a.csv",
    ],
)
def test_an_input_is_not_overwritten(line):
    Path("d").mkdir()
    for name in "ab":
        Path(f"d/{name}.csv").write_text(JOBS)
    outcome = schedcheck(*line.split(), "--machines", 2)
    assert (outcome.code, "is an input too" in outcome.err, Path("d/a.csv").read_text()) == (2, True, JOBS)


@pytest.mark.parametrize("words", [("solve", "--output"), ("study", "--csv"), ("audit", "--html")])
def test_no_file_is_named_with_a_dash(words):
    outcome = schedcheck(words[0], EXAMPLES / "parallel.json", words[1], "-")
    assert (outcome.code, "/dev/stdout" in outcome.err, Path("-").exists()) == (2, True, False)


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="there is no /dev/full")
def test_a_table_printed_to_a_full_disk():
    with Path("/dev/full").open("w") as full:
        done = subprocess.run(
            [SCRIPT, "list"], stdout=full, stderr=subprocess.PIPE, text=True, env={"PYTHONUNBUFFERED": "1"}
        )
    assert (done.returncode, "free some space" in done.stderr) == (2, True)
