"""Depth-first search without recursion, which remembers where it failed."""

from collections.abc import Callable, Hashable, Iterator
from typing import TypeVar

_State = TypeVar("_State")
_Move = TypeVar("_Move")

# Remembered keys hold at most about this many numbers in all.
_MEMORY = 4_000_000


class Failures:
    """For each state's key, the largest trial at which it has no solution; it has none below either."""

    def __init__(self, key_length: int) -> None:
        self.trials: dict[Hashable, int] = {}
        self._most = _MEMORY // (key_length + 16)

    def add(self, key: Hashable, trial: int) -> None:
        if len(self.trials) > self._most:
            self.trials.clear()
        self.trials[key] = trial


def find_path(
    start: _State,
    branches: Callable[[_State], Iterator[tuple[_Move, Hashable, _State]]],
    failures: Failures,
    trial: int,
) -> list[_Move] | None:
    """The moves to a solution, if any. A branch is a move, a key and a state; a solution's key is None."""
    failed = failures.trials
    stack = [branches(start)]
    path: list[tuple[_Move, Hashable]] = []
    while stack:
        for move, key, state in stack[-1]:
            if key is None:
                return [*(earlier for earlier, _ in path), move]
            if failed.get(key, -1) < trial:
                path.append((move, key))
                stack.append(branches(state))
                break
        else:
            stack.pop()
            if path:
                failures.add(path.pop()[1], trial)
    return None
