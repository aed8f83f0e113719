"""Shrinking: fewest jobs, then fewest machines, then smallest numbers."""

import warnings
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import combinations
from random import Random

from verify.claims import Case
from verify.generators import Space
from verify.hunting.climbing import climb
from verify.hunting.draft import Draft
from verify.hunting.probe import Probe, ProbeSpentError
from verify.subjects.base import Subject
from verify.subjects.outside import OutsideSubject

_ROWS_TO_PAIR = 16


class Shrinker:
    """Looks for the smallest instance whose case is `as_bad`. `best` is the smallest so far."""

    def __init__(self, subject: Subject, space: Space, case: Case, as_bad: Callable[[Case], bool]) -> None:
        self.best = case
        self._subject = subject.with_options(case.options)
        self._space = space
        self._as_bad = as_bad

    def shrink(self, evaluations: int, rng: Random) -> int:
        """Returns the evaluations used. Edits alone get stuck, so what they leave goes to hunts for fewer jobs."""
        if not all(type(slot.value) is int for slot in self._draft().numbers()):
            return 0
        used = self._edit(evaluations // 2)
        while self.best.reason in (None, "ratio") and len(self.best.instance) > 1 and used < evaluations:
            before = self.best
            probe = Probe((evaluations - used) * 2 // 3, lambda case: self._offer(case) or case.hit_limit)
            climb(
                self._subject,
                replace(self._space, jobs=len(before.instance) - 1),
                probe,
                rng,
                lambda case: case.share_of_bound,
            )
            used += probe.used
            if self.best is before:
                break
            used += self._edit(evaluations - used)
        if used < evaluations and isinstance(self._subject, OutsideSubject):
            self._warn_unless_repeatable()
        return used

    def _warn_unless_repeatable(self) -> None:
        """In a new process, as a replay would run it."""
        self._subject.close()
        again = Probe(1)(self._subject, self.best.instance)
        if again is None or again.hit_limit:
            return
        if again.schedule != self.best.schedule or (again.schedule is None and not self._as_bad(again)):
            warnings.warn(
                f"{self._subject.name} answered the instance shown differently on a second run, so a replay may "
                "differ too; seed its random numbers, and keep no state from one instance to the next",
                stacklevel=2,
            )

    def _draft(self) -> Draft:
        return Draft.of(self.best.instance, self._space.variant)

    def _offer(self, case: Case) -> bool:
        if self._as_bad(case) and _size(Draft.of(case.instance, self._space.variant)) < _size(self._draft()):
            self.best = case
        return self.best is case

    def _edit(self, evaluations: int) -> int:
        probe = Probe(evaluations, lambda case: case.hit_limit)

        def improves(draft: Draft) -> bool:
            case = probe(self._subject, draft.instance())
            return case is not None and self._offer(case)

        passes = [
            _fewer_jobs,
            _fewer_machines,
            _rescaled,
            _merged_jobs,
            _fewer_restrictions,
            _shifted,
            _lowered,
        ]
        if self._space.machines is not None:
            passes.remove(_fewer_machines)
        with suppress(ProbeSpentError):
            before = None
            while self.best is not before:
                before = self.best
                for edits in passes:
                    while any(
                        improves(draft)
                        for draft in edits(self._draft())
                        if _size(draft) < _size(self._draft())
                    ):
                        pass
        return probe.used


def _size(draft: Draft) -> tuple[int, ...]:
    forbidden = sum(draft.machines - len(row["eligible"]) for row in draft.rows if "eligible" in row)
    return len(draft.rows), draft.machines, sum(slot.value for slot in draft.numbers()), forbidden


def _fewer_jobs(draft: Draft) -> Iterator[Draft]:
    count = len(draft.rows)
    for width in (count >> power for power in range(1, count.bit_length())):
        for first in range(0, count, width):
            smaller = draft.copy()
            del smaller.rows[first : first + width]
            yield smaller


def _merged_jobs(draft: Draft) -> Iterator[Draft]:
    for kept, dropped in combinations(range(min(len(draft.rows), _ROWS_TO_PAIR)), 2):
        smaller = draft.copy()
        taker, giver = smaller.rows[kept], smaller.rows.pop(dropped)
        if isinstance(taker["processing"], int) and isinstance(giver["processing"], int):
            taker["processing"] += giver["processing"]
            yield smaller


def _fewer_machines(draft: Draft) -> Iterator[Draft]:
    """Without one machine, and without one or two jobs too, since what is left has less room."""
    rows = range(min(len(draft.rows), _ROWS_TO_PAIR))
    for machine in range(draft.machines, 0, -1) if draft.machines > 1 else ():
        smaller = draft.copy()
        smaller.settings["machines"] -= 1
        for holder in (smaller.settings, *smaller.rows):
            for field, value in holder.items():
                if field == "eligible":
                    holder[field] = [each - (each > machine) for each in value if each != machine] or [1]
                elif isinstance(value, list):
                    del value[machine - 1]
        yield smaller
        for dropped in (*combinations(rows, 1), *combinations(rows, 2)) if machine == draft.machines else ():
            yield replace(
                smaller, rows=[row for index, row in enumerate(smaller.rows) if index not in dropped]
            )


def _fewer_restrictions(draft: Draft) -> Iterator[Draft]:
    for index, row in enumerate(draft.rows):
        if "eligible" in row:
            freer = draft.copy()
            freer.rows[index]["eligible"] = list(range(1, draft.machines + 1))
            yield freer


def _with_times(draft: Draft, times: Iterable[int]) -> Draft:
    result = draft.copy()
    for slot, time in zip(result.times(), times, strict=True):
        slot.set(time)
    return result


def _targets(value: int) -> list[int]:
    """Values below `value`: the smallest few, then ever nearer to it."""
    steps = (value >> power for power in range(1, value.bit_length()))
    return sorted({*range(min(value, 2)), *(value - step for step in steps)})


def _rescaled(draft: Draft) -> Iterator[Draft]:
    """All times in proportion, rounded to the nearest and rounded up."""
    times = [slot.value for slot in draft.times()]
    top = max(times)
    for target in sorted({*range(1, min(top, 13)), *_targets(top)}):
        for rounding in (top // 2, top - 1):
            yield _with_times(draft, ((time * target + rounding) // top for time in times))


def _shifted(draft: Draft) -> Iterator[Draft]:
    """All times from a threshold up, lowered together."""
    times = [slot.value for slot in draft.times()]
    for threshold in sorted(set(times)):
        for target in _targets(threshold):
            yield _with_times(draft, (time - (threshold - target) * (time >= threshold) for time in times))


def _lowered(draft: Draft) -> Iterator[Draft]:
    for index, slot in enumerate(draft.numbers()):
        for target in _targets(slot.value):
            smaller = draft.copy()
            smaller.numbers()[index].set(target)
            yield smaller
