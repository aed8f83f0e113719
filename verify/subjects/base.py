"""What an audit needs from the thing that it audits."""

from abc import ABC, abstractmethod
from dataclasses import dataclass

from reference.problems import Instance, Number, Schedule, variant_named
from verify.claims import Reason


@dataclass(frozen=True)
class Attempt:
    """What a subject made of one instance. `bound` is the ratio that it claims there."""

    bound: Number
    schedule: Schedule | None = None
    fault: Reason | None = None
    hit_limit: bool = False
    message: str = ""


class Subject(ABC):
    """An algorithm with a claim. `claim` is that claim in words."""

    name: str
    variant: str
    claim: str

    def unmet(self, instance: Instance) -> str | None:
        """What `instance` lacks for the subject to apply, or None."""
        return variant_named(self.variant).unmet(instance)

    @abstractmethod
    def attempt(self, instance: Instance) -> Attempt: ...
