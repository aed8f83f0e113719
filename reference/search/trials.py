"""Minimise by asking, for one trial value after another, whether some schedule is that good."""

from collections.abc import Callable, Hashable, Iterator
from contextlib import suppress
from itertools import cycle
from typing import TypeVar

from reference.search.progress import Progress

State = TypeVar("State")

_FIRST_PATIENCE = 20_000
_MOST_REMEMBERED = 300_000
# Where to try next, in eighths of the way from the lower bound to just below the best value.
_LOWEST, _MIDDLE, _HIGHEST = 0, 4, 8
_AFTER_GIVING_UP = (7, 1, _HIGHEST, _MIDDLE)


class _TooHardError(Exception):
    """Unwinds a trial that has used up its share of steps."""


class Trial:
    """The question whether some schedule has a value of at most `limit`, and its dead ends so far."""

    def __init__(self, progress: Progress, limit: int = 0) -> None:
        self.limit = limit
        self._progress = progress
        self._last_step: int | None = None
        self._dead_ends: dict[Hashable, int] = {}

    def restart(self, limit: int, patience: int) -> None:
        if limit > self.limit:  # A dead end stays one under a lower limit only.
            self._dead_ends.clear()
        self.limit = limit
        self._last_step = self._progress.steps + patience

    def step(self, count: int = 1) -> None:
        self._progress.step(count)
        if self._last_step is not None and self._progress.steps > self._last_step:
            raise _TooHardError

    def is_dead_end(self, situation: Hashable, time: int) -> bool:
        """Has the same situation failed before, at this time or an earlier one?"""
        return self._dead_ends.get(situation, time + 1) <= time

    def mark_dead_end(self, situation: Hashable, time: int) -> None:
        if len(self._dead_ends) >= _MOST_REMEMBERED:
            self._dead_ends.clear()
        self._dead_ends[situation] = time


def close_bracket(
    lower: int,
    upper: int,
    attempt: Callable[[Trial], int | None],
    proved: Callable[[int], None],
    progress: Progress,
    improve: Callable[[Trial], int] | None = None,
) -> None:
    """Raise `lower` and cut `upper` until they meet, telling `proved` each lower bound.

    `attempt` gives the value of a schedule within the trial's limit, or None if there is none. A hard trial
    is put off, so that both ends keep moving. A failure is followed by a trial just below the best value,
    so the number of trials does not grow with the number of digits once the optimum is in hand.
    `improve` is a local search, which gets a turn after each trial that is put off.
    """
    trial = Trial(progress)
    patience = _FIRST_PATIENCE
    elsewhere = cycle(_AFTER_GIVING_UP)
    place = _LOWEST
    proved(lower)
    while lower < upper:
        trial.restart(lower + (upper - 1 - lower) * place // _HIGHEST, patience)
        try:
            value = attempt(trial)
        except _TooHardError:
            if improve:
                turn = Trial(progress)
                turn.restart(0, patience)
                with suppress(_TooHardError):
                    while lower < upper:
                        turn.limit = upper - 1 - (upper - lower) // _HIGHEST
                        upper = improve(turn)
            patience += patience // 2
            place = next(elsewhere)
            continue
        if value is None:
            lower, place = trial.limit + 1, _HIGHEST
            proved(lower)
        else:
            upper, place = value, _MIDDLE


def find_path(
    root: State, children: Callable[[State], Iterator[State]], is_goal: Callable[[State], bool]
) -> list[State] | None:
    """The states from the root to the first goal, depth first and without recursion."""
    path = [root]
    branches = [children(root)]
    while not is_goal(path[-1]):
        while (child := next(branches[-1], None)) is None:
            path.pop()
            branches.pop()
            if not path:
                return None
        path.append(child)
        branches.append(children(child))
    return path
