"""Tiny instances of the four problems, in a variant or not, with fractions, zeros and ties."""

from fractions import Fraction

from hypothesis import strategies as st

from reference.problems import BatchInstance, Group, GroupsInstance, Job, ParallelInstance, VehicleInstance

PROBLEMS = ("parallel", "batch", "vehicle", "groups")

_TIMES = st.sampled_from(
    [
        st.integers(0, 3),
        st.integers(0, 20),
        st.integers(95, 105),
        st.builds(Fraction, st.integers(0, 12), st.sampled_from([1, 2, 3])),
    ]
)


def _maybe(draw, strategy, otherwise):
    """Decided once for an instance, so that each special structure comes up often."""
    return strategy if draw(st.booleans()) else otherwise


def _per_machine(draw, times, machines):
    return _maybe(draw, st.one_of(times, st.tuples(*[times] * machines)), times)


@st.composite
def tiny(draw, problem, max_jobs=5):
    machines = draw(st.integers(1, 3))
    times = draw(_TIMES)
    if problem == "groups":
        return _groups(draw, machines, times)
    fields = {"processing": times, "release": _maybe(draw, st.one_of(st.just(0), times), st.just(0))}
    if problem != "vehicle":
        fields["delivery"] = _maybe(draw, st.one_of(st.just(0), times), st.just(0))
        fields["eligible"] = _maybe(draw, st.sets(st.integers(1, machines), min_size=1), st.none())
    if problem == "parallel":
        fields["processing"] = _per_machine(draw, times, machines)
    jobs = [draw(st.builds(Job, **fields)) for _ in range(draw(st.integers(1, max_jobs)))]
    if problem == "vehicle":
        return VehicleInstance(draw(st.integers(1, 3)), draw(times), jobs, draw(st.booleans()))
    return {"parallel": ParallelInstance, "batch": BatchInstance}[problem](machines, jobs)


def _groups(draw, machines, times):
    due = {"deadline": st.integers(1, 30)} if draw(st.booleans()) else {"delivery": times}
    group = st.builds(
        Group,
        size=st.integers(1, 3),
        processing=_per_machine(draw, times, machines),
        setup=_per_machine(draw, times, machines),
        **due,
    )
    speeds = draw(st.one_of(st.none(), st.tuples(*[st.integers(1, 3)] * machines)))
    return GroupsInstance(machines, [draw(group) for _ in range(draw(st.integers(1, 3)))], speeds)
