"""Hypothesis strategies for every variant. They shrink as Hypothesis does, towards small instances."""

from typing import Any

from hypothesis import strategies as st

from reference.files import instance_from_json
from reference.problems import VARIANTS, Instance
from verify.generators import Space, sets


@st.composite
def instances(draw: st.DrawFn, space: Space, max_time: int) -> Instance:
    shape, problem = space.shape, VARIANTS[space.variant].problem
    machines = draw(st.sampled_from(sorted(set(space.machine_counts))))
    times = st.integers(0, max_time)
    per_machine = st.lists(times, min_size=machines, max_size=machines) if shape.per_machine else times
    fields: dict[str, st.SearchStrategy[Any]] = {
        field: {"processing": per_machine, "setup": per_machine}.get(field, times) for field in shape.times
    }
    data: dict[str, object] = {"problem": problem, "machines": machines}
    if shape.family is not None:
        fields["eligible"] = _sets(draw, shape.family, machines)
    if problem == "vehicle":
        del data["machines"]
        data |= {
            "capacity": draw(st.integers(1, 4)),
            "round_trip": draw(times),
            "preemption": shape.preemption,
        }
    if problem == "groups":
        fields["size"] = st.integers(1, 6)
    if "deadline" in fields:
        fields["deadline"] = st.integers(1, 10 * max_time)
    if shape.equal_groups:
        unit = draw(times)
        group = draw(st.fixed_dictionaries(fields)) | {
            "processing": unit,
            "setup": unit * draw(st.integers(0, 4)),
        }
        speeds = st.lists(st.integers(1, 3), min_size=machines, max_size=machines)
        data |= draw(st.fixed_dictionaries({}, optional={"speeds": speeds}))
        return instance_from_json(data | {"groups": [group] * draw(st.integers(1, space.most_jobs))})
    # Hypothesis cannot delete an element of over five choices from the middle of a list, but it can zero a flag.
    flagged = st.tuples(st.integers(0, 7), *fields.values())
    drawn = draw(st.lists(flagged, min_size=1, max_size=space.most_jobs))
    kept = [row for row in drawn if row[0]] or drawn[:1]
    rows = [dict(zip(fields, row[1:], strict=True)) for row in kept]
    return instance_from_json(data | {"groups" if problem == "groups" else "jobs": rows})


def _sets(draw: st.DrawFn, family: sets.Family, machines: int) -> st.SearchStrategy[list[int]]:
    return st.sampled_from(family(draw(st.randoms(note_method_calls=False)), machines))
