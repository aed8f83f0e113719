"""What a scheme did, step by step, so that each lemma can be checked and explained."""

from collections import Counter
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cached_property

from reference.problems import Instance, Number, Schedule


@dataclass(frozen=True)
class Step:
    """One step of a scheme. `rests_on` is the place in its paper, and `text` says what was done.

    `instance` is the intermediate instance that the step made, and `schedule` a schedule that it made.
    Both are built when first read, so a trace that nobody reads costs little.
    """

    name: str
    rests_on: str
    text: str
    values: Mapping[str, Number]
    _build_instance: Callable[[], Instance] | None = field(repr=False)
    _build_schedule: Callable[[], Schedule | None] | None = field(repr=False)

    @cached_property
    def instance(self) -> Instance | None:
        return None if self._build_instance is None else self._build_instance()

    @cached_property
    def schedule(self) -> Schedule | None:
        return None if self._build_schedule is None else self._build_schedule()


@dataclass
class Trace:
    """Pass an empty one to a scheme as `trace=`, and read it afterwards.

    `parameters` are those derived from ε. `value` is what the scheme's core computed for the last
    instance, `states` what that took, and `branches` how often each special case came up.
    """

    parameters: dict[str, Number] = field(default_factory=dict)
    steps: list[Step] = field(default_factory=list)
    value: Number | None = None
    states: int = 0
    branches: Counter[str] = field(default_factory=Counter)

    def record(
        self,
        name: str,
        rests_on: str,
        text: str,
        *,
        instance: Callable[[], Instance] | None = None,
        schedule: Callable[[], Schedule | None] | None = None,
        **values: Number,
    ) -> None:
        self.steps.append(Step(name, rests_on, text, values, instance, schedule))

    def step(self, name: str) -> Step:
        """The last step of that name."""
        return {step.name: step for step in self.steps}[name]
