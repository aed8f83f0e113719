"""Instances with known optima: our own, and published ones where a copy lies beside the checkout."""

import csv
import json
from fractions import Fraction
from functools import cache
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
PUBLIC = ROOT.parent / "shared" / "public"

needs_shared = pytest.mark.skipif(
    not PUBLIC.is_dir(), reason="the published instances are not in ../shared/public"
)


@cache
def cases(name):
    """The (instance, optimum) pairs of tests/data/NAME.jsonl."""
    from reference.files import instance_from_json

    lines = (ROOT / "tests" / "data" / f"{name.removesuffix('.jsonl')}.jsonl").read_text().splitlines()
    return [
        (instance_from_json(case["instance"]), Fraction(case["optimum"])) for case in map(json.loads, lines)
    ]


def published():
    """The rows of optima.csv: file, block, format, n, m and optimum, as text."""
    with (PUBLIC / "optima.csv").open(newline="") as rows:
        return list(csv.DictReader(rows))
