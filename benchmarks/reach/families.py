"""The instances: published ones by folder, and seeded ones by variant."""

import csv
from collections.abc import Iterator
from pathlib import Path
from random import Random
from typing import NamedTuple

from reference import Instance, load
from reference.problems import VARIANTS
from verify.generators.uniform import uniform

PUBLIC = Path(__file__).resolve().parents[3] / "shared" / "public"


class Member(NamedTuple):
    name: str
    instance: Instance
    published: int | None = None


def _rows() -> list[dict[str, str]]:
    if not PUBLIC.is_dir():
        return []
    with (PUBLIC / "optima.csv").open(newline="") as rows:
        return list(csv.DictReader(rows))


def families() -> list[str]:
    return [*dict.fromkeys(row["file"].partition("/")[0] for row in _rows()), *VARIANTS]


def members(family: str, seeds: int) -> Iterator[Member]:
    if family in VARIANTS:
        count = 20 if VARIANTS[family].problem == "groups" else 40
        for seed in range(seeds):
            yield Member(f"seed {seed}", uniform(family, Random(seed), count=count, machines=4))
    for row in _rows():
        if row["file"].startswith(f"{family}/"):
            instance = load(PUBLIC / row["file"], block=row["block"] or None)
            yield Member(f"{row['file']} {row['block']}".strip(), instance, int(row["optimum"]))
