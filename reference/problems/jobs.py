"""Jobs, and the validation that the instances share."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import lru_cache
from numbers import Integral
from typing import Any, Protocol, TypeVar

from reference.problems.errors import InputError, quoted
from reference.problems.numbers import MAX_JOBS, Number, PerMachine, exact, per_machine, whole

Id = str | int

# A default that the instance fills in, so that code which reads an instance never meets it.
FILLED_IN: Any = None


@dataclass(frozen=True, slots=True)
class Job:
    """A job with processing time p, release time r and delivery time q.

    In an instance, `id` defaults to the position from 1, and `eligible` is the job's machines in increasing
    order (all by default): a `range` where they are consecutive, else a tuple.
    """

    processing: PerMachine
    release: Number = 0
    delivery: Number = 0
    eligible: Sequence[int] = FILLED_IN
    id: Id = FILLED_IN

    def time_on(self, machine: int) -> Number:
        """The processing time on `machine`, counted from 1."""
        times = self.processing
        return times[machine - 1] if isinstance(times, tuple) else times

    @property
    def length(self) -> Number:
        """The processing time of a job that takes equally long on all its machines."""
        times = self.processing
        return times[self.eligible[0] - 1] if isinstance(times, tuple) else times

    @property
    def has_one_length(self) -> bool:
        times = self.processing
        return not isinstance(times, tuple) or len({times[i - 1] for i in self.eligible}) == 1


class _Named(Protocol):
    @property
    def id(self) -> Id: ...


_Item = TypeVar("_Item")
_NamedItem = TypeVar("_NamedItem", bound=_Named)


def checked_each(
    items: Iterable[object], kind: type[_Item], field: str, check: Callable[[_Item, int], _Item]
) -> tuple[_Item, ...]:
    """Apply `check` to each item and its position from 1. An error names the item."""
    if not isinstance(items, Iterable):
        raise InputError(f"{quoted(items)} is not a list; give a list of {kind.__name__} objects", (field,))
    result = []
    for index, item in enumerate(items):
        if not isinstance(item, kind):
            raise InputError(f"{quoted(item)} is not a {kind.__name__}; build one", (field, index))
        try:
            result.append(check(item, index + 1))
        except InputError as error:
            raise error.under(field, index) from None
    return tuple(result)


def checked_members(items: tuple[_NamedItem, ...], field: str) -> tuple[_NamedItem, ...]:
    """The jobs or groups of an instance: at least one, within the limit, and no id twice."""
    if not items:
        raise InputError("is empty; an instance needs at least one", (field,))
    if len(items) > MAX_JOBS:
        raise InputError(f"has {len(items):,} entries; use at most {MAX_JOBS:,}", (field,))
    seen: set[Id] = set()
    for index, item in enumerate(items):
        if item.id in seen:
            raise InputError(
                f"the id {quoted(item.id)} is used twice; give each its own (a missing id is the position)",
                (field, index, "id"),
            )
        seen.add(item.id)
    return items


def checked_id(value: object, *path: str | int) -> Id:
    if type(value) is int:
        return value
    if isinstance(value, str):
        # JSON can spell half a surrogate pair, which could never be printed or saved.
        if not value.isascii() and any("\ud800" <= character <= "\udfff" for character in value):
            raise InputError(f"{quoted(value)} holds half a Unicode character; remove it", path)
        return value
    if isinstance(value, Integral) and not isinstance(value, bool):
        return int(value)
    raise InputError(f"{quoted(value)} cannot be an id; use a string or an integer", path)


def is_plain_id(value: object) -> bool:
    return type(value) is int or (type(value) is str and value.isascii())


def checked_ids(values: object) -> tuple[Id, ...]:
    """The jobs of a batch or a trip."""
    if not isinstance(values, Iterable) or isinstance(values, str | dict):
        raise InputError(f"{quoted(values)} is not a list of jobs; write it like [1, 2]", ("jobs",))
    return tuple([checked_id(value, "jobs", index) for index, value in enumerate(values)])


def checked_machine(value: object, *path: str | int) -> int:
    if type(value) is int and value > 0:
        return value
    if exact(value, *path) == 0:
        raise InputError("there is no machine 0; number the machines from 1", path)
    return whole(value, *path)


def checked_jobs(jobs: Iterable[Job], machines: int, *, one_length: bool = False) -> tuple[Job, ...]:
    """Validate the jobs, make their numbers exact and fill in their defaults."""
    everywhere = all_machines(machines)

    def check(job: Job, position: int) -> Job:
        # The jobs of a large file are mostly in order already, and building each again is slow.
        if (
            type(job.processing) is type(job.release) is type(job.delivery) is int
            and min(job.processing, job.release, job.delivery) >= 0
            and job.eligible is everywhere
            and is_plain_id(job.id)
        ):
            return job
        if one_length and isinstance(job.processing, list | tuple):
            raise InputError("this problem has no time per machine; give one number", ("processing",))
        return Job(
            per_machine(job.processing, machines, "processing"),
            exact(job.release, "release"),
            exact(job.delivery, "delivery"),
            everywhere if job.eligible is None else _machine_set(job.eligible, machines),
            position if job.id is None else checked_id(job.id, "id"),
        )

    return checked_members(checked_each(jobs, Job, "jobs", check), "jobs")


def all_machines(machines: int) -> range:
    return _span(1, machines)


def _machine_set(eligible: object, machines: int) -> Sequence[int]:
    if isinstance(eligible, range) and eligible.step == 1 and 1 <= eligible.start < eligible.stop:
        ordered: Sequence[int] = eligible
    elif isinstance(eligible, Iterable) and not isinstance(eligible, str | dict):
        ordered = sorted({checked_machine(i, "eligible") for i in eligible})
    else:
        raise InputError(f"{quoted(eligible)} is not a list of machines; write it like [1, 2]", ("eligible",))
    if not ordered:
        raise InputError("is empty; name at least one machine, or leave it out for all", ("eligible",))
    if ordered[-1] > machines:
        raise InputError(
            f"there is no machine {quoted(ordered[-1])}; use machines 1 to {machines}", ("eligible",)
        )
    if ordered[-1] - ordered[0] + 1 == len(ordered):
        return _span(ordered[0], ordered[-1])
    return tuple(ordered)


@lru_cache(maxsize=16_384)
def _span(first: int, last: int) -> range:
    """One shared object for each run of machines, which keeps large instances small."""
    return range(first, last + 1)
