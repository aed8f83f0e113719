import json
from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from reference.files import (
    instance_from_json,
    instance_to_json,
    number_to_json,
    parse_json,
    schedule_from_json,
    schedule_to_json,
)
from reference.problems import InputError, Job, ParallelInstance, ParallelSchedule, Task, VehicleInstance
from tests.support.instances import PROBLEMS, tiny

TWO_MACHINES = ParallelInstance(2, [Job(1)])


def parallel(**job):
    return {"problem": "parallel", "machines": 2, "jobs": [{"processing": 1}, {"processing": 1, **job}]}


def test_decimals_keep_digits_that_a_float_would_lose():
    assert Fraction(parse_json("0.10000000000000000001")) == Fraction(10**19 + 1, 10**20)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('{"a": {"a": "a"},\n "\\u0061": 2}', "line 2, column 2: the key 'a' is given twice"),
        ('["NaN",\nNaN]', "line 2, column 1: NaN is not allowed"),
        ("[-Infinity]", "-Infinity is not allowed"),
        ("[" * 33 + "]" * 33, "line 1, column 33: is nested over 32"),
        pytest.param("[" * 100_000, "line 1, column 33: is nested over 32", id="very deep"),
        pytest.param("1" * 1001, "has over 1,000 digits", id="very long"),
        ("[1e99999999999999999999]", "has over 1,000 digits"),
        ("[1e-1001]", "has over 1,000 digits"),
        ('{"a": [1, 2', "may be cut off"),
        ('{"a": "b', "may be cut off"),
        ("[1, 2,]", "remove the last comma"),
        ("{'a': 1}", "double quotes"),
        ("[7/3]", "a fraction goes in quotes"),
        ("1\n2", "line 2: a second JSON value"),
        (" ", "no JSON here"),
    ],
)
def test_bad_json_is_refused_with_its_place(text, message):
    with pytest.raises(InputError, match=message):
        parse_json(text)


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (parallel(release=-1), "jobs[1].release: -1 is negative; use 0 or more"),
        (parallel(relase=1), "jobs[1]: unknown key 'relase'. Did you mean 'release'?"),
        (parallel(min_machine=3), "jobs[1].min_machine: there is no machine 3"),
        (parallel(min_machine=0), "jobs[1].min_machine: there is no machine 0"),
        (parallel(min_machine=1, eligible=[1]), "jobs[1]: has both eligible and min_machine"),
        (parallel(processing=None), "jobs[1].processing: null is not a number"),
        (parallel(processing=True), "jobs[1].processing: true is not a number"),
        (parallel(id=parse_json("1.5")), "jobs[1].id: 1.5 cannot be an id"),
        ({**parallel(), "capacity": 1}, "unknown key 'capacity'"),
        ({**parallel(), "version": 2, "new": 1}, "version: 2 is too new"),
        ({**parallel(), "jobs": [{}]}, 'jobs[0]: the key "processing" is missing'),
        ({**parallel(), "jobs": [3]}, "jobs[0]: 3 is not an object"),
        ({**parallel(), "jobs": {}}, "jobs: {} is not a list"),
        ({"problem": "paralel"}, "problem: unknown problem 'paralel'. Did you mean 'parallel'?"),
        ({"problem": []}, "problem: unknown problem []"),
        ({}, 'the key "problem" is missing'),
        (
            {
                "problem": "vehicle",
                "capacity": 1,
                "round_trip": 1,
                "jobs": [{"processing": 1, "delivery": 0}],
            },
            "jobs[0]: unknown key 'delivery'",
        ),
    ],
)
def test_a_bad_instance_names_the_field(data, message):
    with pytest.raises(InputError) as caught:
        instance_from_json(data)
    assert str(caught.value).startswith(message)


@settings(max_examples=60)
@given(st.sampled_from(PROBLEMS).flatmap(tiny))
def test_an_instance_survives_the_round_trip(instance):
    assert instance_from_json(parse_json(json.dumps(instance_to_json(instance)))) == instance


def test_an_instance_is_written_in_full():
    assert instance_to_json(ParallelInstance(2, [Job(Fraction(7, 3))])) == {
        "problem": "parallel",
        "machines": 2,
        "jobs": [{"id": 1, "processing": "7/3", "release": 0, "delivery": 0, "eligible": [1, 2]}],
    }
    vehicle = instance_to_json(VehicleInstance(1, 2, [Job(3)]))
    assert vehicle["jobs"] == [{"id": 1, "processing": 3, "release": 0}]


def test_whole_numbers_are_written_as_integers():
    numbers = [number_to_json(each) for each in (Fraction(4, 2), Fraction(7, 3), 0, None)]
    assert json.dumps(numbers) == '[2, "7/3", 0, null]'


def test_a_schedule_may_be_plain_python_data():
    data = {"tasks": ({"job": 1, "machine": 2, "start": 0.1},), "value": Fraction(11, 10)}
    expected = ParallelSchedule([Task(1, 2, Fraction(1, 10))], Fraction(11, 10))
    assert schedule_from_json(data, TWO_MACHINES) == expected


def test_null_is_no_schedule():
    assert schedule_from_json(None, TWO_MACHINES) is None
    assert schedule_to_json(None) is None


def test_the_machine_may_be_left_out_only_where_there_is_one():
    data = {"tasks": [{"job": 1}]}
    assert schedule_from_json(data, ParallelInstance(1, [Job(1)])).tasks == (Task(1, 1),)
    with pytest.raises(InputError, match=r'tasks\[0\]: the key "machine" is missing'):
        schedule_from_json(data, TWO_MACHINES)


@pytest.mark.parametrize("task", [{"job": 1, "start": 0}, {"job": 1, "machine": 2}])
def test_a_vehicle_task_shows_its_machine_only_when_that_is_wrong(task):
    data = {"tasks": [task], "trips": [{"jobs": [1]}]}
    assert schedule_to_json(schedule_from_json(data, VehicleInstance(1, 1, [Job(1)]))) == data


def test_an_instance_in_place_of_a_schedule_is_named():
    with pytest.raises(InputError, match="an instance, not a schedule"):
        schedule_from_json(parallel(), TWO_MACHINES)
