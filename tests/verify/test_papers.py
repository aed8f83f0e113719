import json
import re
from fractions import Fraction

import pytest

from approx import ALGORITHMS
from reference import check, instance_from_json, schedule_from_json
from reference.problems import has_deadlines
from tests.support.command import EXAMPLES, identical, schedcheck, written
from tests.support.shared import ROOT

SCHEMES = [name for name, each in ALGORITHMS.items() if "trace" in each.options]


def example_for(scheme, folder):
    one_group = {"problem": "groups", "machines": 2, "groups": [{"size": 5, "processing": 2, "setup": 1}]}
    return {
        "batch": EXAMPLES / "batch.json",
        "vehicle": EXAMPLES / "vehicle.json",
        "deadlines": EXAMPLES / "groups.json",
        "group-delivery": written(folder / "groups.json", one_group),
    }.get(ALGORITHMS[scheme].variant) or written(folder / "jobs.json", identical(2, 3, 3, 2, 2, 2))


@pytest.mark.parametrize("scheme", SCHEMES)
def test_explain_gives_each_step_with_its_place_in_the_paper(scheme, tmp_path):
    file = example_for(scheme, tmp_path)
    line = schedcheck("run", scheme, file, "--explain", "--json").json
    text = schedcheck("run", scheme, file, "--explain").out
    assert line["guarantee"] == "3/2"
    assert line["trace"]["states"] > 0
    for step in line["trace"]["steps"]:
        assert f"({step['rests_on']})" in text
        if step["instance"] is not None:
            assert len(instance_from_json(step["instance"])) > 0


@pytest.mark.parametrize(
    ("scheme", "precision", "guarantee"),
    [
        ("nested-ptas", 2, "13/2"),
        ("inclusive-ptas", 2, 6),
        ("batch-ptas", 2, "11/4"),
        ("vehicle-ptas", 8, "3/2"),
    ],
)
def test_a_precision_gives_the_bound_proved_for_it(scheme, precision, guarantee, tmp_path):
    # 1 + 11/K, (1 + 1/K)(1 + 2/K)², 1 + 3/K + 1/K² and 1 + 4/K.
    file = example_for(scheme, tmp_path)
    assert schedcheck("run", scheme, file, "--precision", precision, "--json").json["guarantee"] == guarantee
    assert schedcheck("run", scheme, file, "--precision", precision, "--epsilon", "1").code == 2


def test_all_errata_are_reproduced():
    outcome = schedcheck("errata", "--json")
    assert (outcome.code, [each["reproduced"] for each in outcome.json["errata"]]) == (0, [True] * 8)


def test_the_map_of_the_papers_names_files_that_exist():
    paths = re.findall(
        r"`((?:approx|verify|tests|benchmarks)/[^` ]*)`", (ROOT / "docs/papers.md").read_text()
    )
    assert len(paths) > 50
    assert [path for path in paths if not (ROOT / path).exists()] == []


@pytest.mark.parametrize("name", ALGORITHMS)
def test_each_worst_case_in_the_docs_has_the_ratio_stated(name):
    record = json.loads((ROOT / "docs/worst-cases" / f"{name}.json").read_text())
    instance = instance_from_json(record["instance"])
    value = check(instance, ALGORITHMS[name].function(instance, **record["options"])).value
    better = check(instance, schedule_from_json(record["better_schedule"], instance)).value
    ratio = value if has_deadlines(instance) else Fraction(value, better or 1) or 1
    assert ratio == Fraction(record["ratio"])
    assert (
        f"[{record['ratio']}" in re.search(rf"\| `{name}` .*", (ROOT / "docs/algorithms.md").read_text())[0]
    )
