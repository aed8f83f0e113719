"""A place where a paper cannot be followed to the letter, with the means to show it."""

from collections.abc import Callable
from dataclasses import dataclass

from reference.problems import Instance


@dataclass(frozen=True)
class Reproduction:
    """What the printed rule and the repair each gave when run just now, in a sentence with its figures."""

    instance: Instance
    printed: str
    printed_fails: bool
    repaired: str
    repair_passes: bool

    @property
    def reproduced(self) -> bool:
        return self.printed_fails and self.repair_passes


@dataclass(frozen=True)
class Erratum:
    """`statement` and `repair` are one or two sentences each. `name` is a fixed key."""

    name: str
    paper: str
    place: str
    statement: str
    repair: str
    reproduce: Callable[[], Reproduction]
