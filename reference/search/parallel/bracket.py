"""The best plan and bound so far, and the loop that brings them together."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial
from itertools import count, cycle, islice

from reference.search.parallel.model import Model, Plan
from reference.search.progress import Progress

# Given a trial value: a plan at least that good, or None, which is a proof that there is none.
Decide = Callable[[int], Plan | None]

FIRST_TURN = 10_000


class TurnOverError(Exception):
    """A method has no answer in this turn. It proves nothing."""


class Bracket:
    """The optimum lies in lower..upper, in the model's units. `plan` has the value `upper`."""

    def __init__(self, model: Model, progress: Progress) -> None:
        self._model = model
        self._progress = progress
        self._turn_ends: int | None = None
        self.plan: Plan = []
        self.lower = 0
        self.upper = 0

    @property
    def is_open(self) -> bool:
        return self.lower < self.upper

    def offer(self, plan: Plan) -> None:
        value = self._model.value(plan)
        if not self.plan or value < self.upper:
            self.upper, self.plan = value, [list(jobs) for jobs in plan]
            self._progress.found(partial(self._model.schedule, self.plan))

    def prove(self, bound: int) -> None:
        if bound >= self.lower:
            self.lower = bound
            self._progress.proved((bound + self._model.offset) * self._model.unit)

    def spend(self, steps: int) -> None:
        self._progress.step(steps)
        if self._turn_ends is not None and self._progress.steps > self._turn_ends:
            raise TurnOverError

    def close(
        self, methods: Sequence[Decide], walks: Sequence[Callable[[], None]] = (), rounds: int | None = None
    ) -> None:
        """Give the exact methods and the local searches ever longer turns, until closed or out of rounds."""
        steps = FIRST_TURN
        improvers = cycle(walks)
        for _ in islice(count(), rounds):
            if not self.is_open:
                return
            for decide in methods:
                self.descend(decide, steps)
                self.ascend(decide, steps)
                if walks and self.is_open:
                    self.take_turn(next(improvers), steps)
            steps += steps // 2

    def descend(self, decide: Decide, steps: int) -> None:
        """Ask for better plans. Failing just below the best one ends the search with a single proof."""

        def ask() -> None:
            asked = 0
            while self.is_open:
                asked += 1
                # Halving now and then keeps long runs of tiny gains short.
                self._settle(decide, self.upper - 1 if asked % 4 else (self.lower + self.upper - 1) // 2)

        self.take_turn(ask, steps)

    def ascend(self, decide: Decide, steps: int) -> None:
        """Raise the bound in growing strides, since trials far below the optimum are soon refuted."""

        def ask() -> None:
            stride = 0
            while self.is_open:
                self._settle(decide, min(self.lower + stride, (self.lower + self.upper - 1) // 2))
                stride = 2 * stride + 1

        self.take_turn(ask, steps)

    def _settle(self, decide: Decide, trial: int) -> None:
        plan = decide(trial)
        if plan is None:
            self.prove(trial + 1)
        else:
            self.offer(plan)

    def take_turn(self, work: Callable[[], None], steps: int) -> None:
        self._turn_ends = self._progress.steps + steps
        with suppress(TurnOverError):
            work()
        self._turn_ends = None
