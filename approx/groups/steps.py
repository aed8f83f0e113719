"""Steps of a trace that carry more than an instance: the states of DPε, and the runs of the bisection."""

from collections.abc import Callable
from dataclasses import dataclass, field

from approx.trace import Step, Trace
from reference.problems import Id, Number


@dataclass(frozen=True)
class GroupStep(Step):
    """One group of DPε.

    `kept()` lists its states, each load as a multiple of the grid's step. `loads` (F_j) is the state that the
    returned schedule went through, or None without a schedule.
    """

    group: Id
    kept: Callable[[], list[list[int]]] = field(repr=False)
    loads: tuple[Number, ...] | None


@dataclass(frozen=True)
class TrialStep(Step):
    """One trial of the bisection, with the trace of its own run of DPε.

    A deadline of 0 is not allowed in an instance, so `instance` leaves such groups out.
    """

    run: Trace = field(repr=False)
