import json
from functools import cache

import pytest

from reference.files import Entry, load, load_all, load_schedule
from reference.problems import InputError, Job, ParallelInstance, ParallelSchedule, Task
from tests.support.shared import PUBLIC, needs_shared, published

TEXT = '{"problem": "parallel", "machines": 1, "jobs": [{"id": "café", "processing": 2}]}'
INSTANCE = ParallelInstance(1, [Job(2, id="café")])
BLOCKS = "data.0:\n1\n1 2 3\n\ncarl:\n6\n0\n\ndata.1:\n1\n4 5 6\n"


@pytest.fixture
def written(tmp_path):
    def write(content, name="input.txt"):
        path = tmp_path / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return write


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252"])
@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r"])
def test_encodings_and_line_endings(written, encoding, ending):
    path = written(TEXT.replace(", ", f",{ending}").encode(encoding))
    assert load_all(path) == [Entry(str(path), None, INSTANCE)]
    assert load(written(ending.join(["2", "1", "7"]).encode(encoding))) == ParallelInstance(2, [Job(7)])


@pytest.mark.parametrize(
    "text", [f"[{TEXT}, {TEXT}]", f"{TEXT}\n\n\ufeff{TEXT}", f'{{"instance": {TEXT}, "optimum": 2}}\n{TEXT}']
)
def test_several_json_instances_are_numbered(written, text):
    entries = load_all(written(text))
    assert [(entry.block, entry.instance) for entry in entries] == [("1", INSTANCE), ("2", INSTANCE)]


@pytest.mark.parametrize(
    ("text", "machines", "jobs"),
    [
        ("p p_cmax 3 2\n5 4\n0 0", 2, [Job(5), Job(4), Job(0)]),
        ("2\n3\n 5 4 3\n", 2, [Job(5), Job(4), Job(3)]),
        ("2 3\n1 2 3\n4 5 6", 1, [Job(2, release=1, delivery=3), Job(5, release=4, delivery=6)]),
        ("1\n1 2 3", 1, [Job(2, release=1, delivery=3)]),
        ("2 2 1\n2\n\t0\t7\t1\t8\n\t1\t5\t0\t6\t", 2, [Job((7, 8)), Job((6, 5))]),
    ],
)
def test_benchmark_formats(written, text, machines, jobs):
    assert load(written(text)) == ParallelInstance(machines, jobs)


def test_a_block_is_chosen_by_name(written):
    path = written(BLOCKS)
    assert load(path, block="data.1") == ParallelInstance(1, [Job(5, release=4, delivery=6)])
    with pytest.raises(InputError, match=r"holds 2 instances; choose one by its block: data\.0, data\.1"):
        load(path)
    with pytest.raises(InputError, match="has no block"):
        load(path, block="data.2")


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (" \n", "is empty"),
        (b"PK\x03\x04\x14\x00", "is no readable xlsx workbook"),
        (TEXT.encode("utf-16")[:-1], "is cut off"),
        (TEXT[:-2], "line 1, column 80: the JSON stops before it is complete"),
        (f"```json\n{TEXT}\n```", "line 1, column 1: this is not JSON, at '```json'; remove the Markdown"),
        (f"// note\n{TEXT}", "line 1, column 1: this is not JSON, at '// note'; JSON has no comments"),
        ("[]", "is an empty list"),
        (f"[{TEXT}, {TEXT.replace('2', '-2')}]", "[1].jobs[0].processing: -2 is negative"),
        (f"{TEXT}\n\n{TEXT.replace('2', '-2')}", "line 3: jobs[0].processing: -2 is negative"),
        ("p p_cmax 3 2\n5 4 3", "line 2: the times do not end with 0"),
        ("p p_cmax 3 2\n5 4 0", "line 1: announces 3 jobs but gives 2"),
        ("p p_cmax 3\n5 4 3 0", "line 1: is not a whole header"),
        ("2\n\n2\n5 4 3", "line 3: announces 2 jobs but gives 3"),
        ("2\n2\n5 x", "line 3: 'x' is not a number"),
        ("0\n1\n5", "line 1: machines: 0 is not allowed"),
        ("3 3\n1 2 3", "line 1: announces 3 jobs but gives 1"),
        ("2 3\n1 2 3\n4 5", "line 3: has 2 numbers, not 3"),
        (BLOCKS.replace("data.1", "data.0"), "line 9: the block data.0 is given twice"),
        (BLOCKS.replace("data.1:", ""), "line 10: follows the answer"),
        (BLOCKS + "data.2:", "line 12: needs the number of jobs"),
        ("1 2 1\n3\n0 7 1 8", "line 2: does not repeat the 2 machines"),
        ("1 2 1\n2\n0 7 0 8", "line 3: has no time for machine 1"),
    ],
)
def test_a_bad_file_is_named_with_the_place(written, content, message):
    path = written(content)
    with pytest.raises(InputError) as caught:
        load_all(path)
    assert str(caught.value).startswith(f"{path}: {message}")


def test_a_missing_file_and_a_folder(tmp_path):
    with pytest.raises(InputError, match="absent: there is no such file"):
        load(tmp_path / "absent")
    with pytest.raises(InputError, match="is a folder"):
        load(tmp_path)


@pytest.mark.parametrize(
    ("name", "text"),
    [("times.CSV", "3\n2\n4\n5"), ("pairs.txt", "2 3\n1 2\n4 5\n6 7"), ("rows.txt", "1 1 1\n1 0 5")],
)
def test_a_table_without_a_header_is_not_taken_for_a_benchmark(written, name, text):
    with pytest.raises(InputError):
        load(written(text, name))


def test_a_schedule_is_taken_from_a_result_line(written):
    def from_line(**line):
        return load_schedule(written(json.dumps(line)), INSTANCE)

    assert from_line(status="optimal", schedule={"tasks": [{"job": 1}]}) == ParallelSchedule([Task(1)])
    assert from_line(value=None, schedule=None) is None
    assert load_schedule(written("null"), INSTANCE) is None
    with pytest.raises(InputError, match="solve found no schedule"):
        from_line(status="bounded", schedule=None)
    with pytest.raises(InputError, match="holds the error"):
        from_line(file="x", error="is empty")


@needs_shared
def test_every_published_instance_has_its_published_size():
    entries = cache(lambda file: {entry.block or "": entry.instance for entry in load_all(PUBLIC / file)})
    rows = published()
    assert len(rows) == 237
    for row in rows:
        instance = entries(row["file"])[row["block"]]
        assert (len(instance), instance.machines) == (int(row["n"]), int(row["m"])), row["file"]
