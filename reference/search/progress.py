"""The search's best schedule and bound so far, and its budget."""

import time
from collections.abc import Callable

from reference.problems import Answer, Effort, Number, Schedule

# Building and sending a schedule for each small improvement would take longer than finding it.
_SECONDS_BETWEEN_REPORTS = 0.02
_STEPS_BETWEEN_CLOCK_READINGS = 256


class OutOfBudgetError(Exception):
    """Unwinds the search when its time or its steps are used up."""


class Progress:
    """What a search tells as it goes. It ends by returning, or when `step` raises."""

    def __init__(self, effort: Effort) -> None:
        self._effort = effort
        self._build: Callable[[], Schedule] | None = None
        self._schedule: Schedule | None = None
        self._lower_bound: Number = 0
        self._next_reading = 0
        self._next_report = time.monotonic() + _SECONDS_BETWEEN_REPORTS
        self._has_news = False
        self.steps = 0

    def found(self, build: Callable[[], Schedule]) -> None:
        """Keep a better schedule. `build` may be called later, so it must not read state that changes."""
        self._build = build
        self._has_news = True

    def proved(self, lower_bound: Number) -> None:
        """Keep a lower bound, in the instance's own units."""
        if lower_bound > self._lower_bound:
            self._lower_bound = lower_bound
            self._has_news = True

    def step(self, count: int = 1) -> None:
        """Count work; a step is about one pass of a short Python loop's body, a microsecond or so."""
        self.steps += count
        if self.steps < self._next_reading:
            return
        self._next_reading = self.steps + _STEPS_BETWEEN_CLOCK_READINGS
        if self._effort.expired() or (self._effort.steps is not None and self.steps > self._effort.steps):
            raise OutOfBudgetError
        if self._has_news and (started := time.monotonic()) >= self._next_report:
            self._effort.report(self.answer())
            self._has_news = False
            now = time.monotonic()
            self._next_report = now + max(_SECONDS_BETWEEN_REPORTS, 10 * (now - started))

    def answer(self) -> Answer:
        if self._build is not None:
            self._schedule, self._build = self._build(), None
        return Answer(self._schedule, self._lower_bound)
