"""Runs the examples of the docs, page by page, in a folder that holds a copy of `examples/`.

A `console` block is commands with their output, and a `pycon` block a doctest; in both, `...` matches
anything. A block with `title="NAME"` is written to that file first. `sh` blocks install or take minutes,
and are not run.
"""

import doctest
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path
from unittest.mock import patch

import pytest

from approx import ALGORITHMS
from tests.support.shared import ROOT

PAGES = sorted([*ROOT.glob("*.md"), *ROOT.glob("docs/**/*.md")])
BLOCK = re.compile(r'^```(\w+)(?: title="([^"]+)")?\n(.*?)^```$', re.MULTILINE | re.DOTALL)
FLAGS = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE


def name_of(page):
    return str(page.relative_to(ROOT))


def steady(text):
    """Without what differs from run to run: seconds, and the lengths of rules."""
    return re.sub(r"─+", "─", re.sub(r"(?<![\d.])\d+\.\d\d(?![\d%])", "0.00", text)).strip() + "\n"


@pytest.fixture(autouse=True)
def catalogue_as_it_was():
    """An example adds an algorithm."""
    with patch.dict(ALGORITHMS):
        yield


@pytest.mark.parametrize(
    "page",
    [page for page in PAGES if re.search("^```(console|pycon)", page.read_text(), re.MULTILINE)],
    ids=name_of,
)
def test_examples_print_what_the_page_says(page, tmp_path, monkeypatch):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setenv("PATH", f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}")
    monkeypatch.delenv("COLUMNS", raising=False)
    names = {}
    for language, title, body in BLOCK.findall(page.read_text()):
        if title:
            Path(title).parent.mkdir(parents=True, exist_ok=True)
            Path(title).write_text(body)
        elif language == "pycon":
            example = doctest.DocTestParser().get_doctest(body, names, name_of(page), None, 0)
            assert doctest.DocTestRunner(optionflags=FLAGS).run(example, clear_globs=False).failed == 0
            names = example.globs
        elif language == "console":
            for step in re.split(r"^\$ ", body.replace("\\\n", ""), flags=re.MULTILINE)[1:]:
                command, _, expected = step.partition("\n")
                printed = subprocess.run(
                    command,
                    shell=True,
                    stdout=subprocess.PIPE,
                    stderr=subprocess.STDOUT,
                    text=True,
                    check=False,
                ).stdout
                matches = doctest.OutputChecker().check_output(steady(expected), steady(printed), FLAGS)
                assert matches, f"$ {command}\n{printed}"


@pytest.mark.parametrize("page", PAGES, ids=name_of)
def test_links_lead_somewhere(page):
    targets = re.findall(r"\]\((?!https?:|#)([^)#]+)", BLOCK.sub("", page.read_text()))
    assert [target for target in targets if not (page.parent / target).exists()] == []
