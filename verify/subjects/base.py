"""What an audit needs from the thing that it audits."""

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from types import MappingProxyType

from approx.trace import Trace
from reference.problems import Instance, Number, Schedule, variant_named
from verify.claims import Reason
from verify.lemmas.evidence import SchemeAudit


@dataclass(frozen=True)
class Attempt:
    """What a subject made of one instance. `bound` is the ratio that it claims there."""

    bound: Number
    schedule: Schedule | None = None
    fault: Reason | None = None
    hit_limit: bool = False
    message: str = ""
    trace: Trace | None = None


class Subject(ABC):
    """An algorithm with a claim. `claim` is that claim in words."""

    name: str
    variant: str
    claim: str
    options: Mapping[str, object] = MappingProxyType({})
    lemmas: SchemeAudit | None = None

    def unmet(self, instance: Instance) -> str | None:
        """What `instance` lacks for the subject to apply, or None."""
        return variant_named(self.variant).unmet(instance)

    def variations(self) -> Sequence["Subject"]:
        """The subject at each setting that generated cases should try."""
        return [self]

    @abstractmethod
    def attempt(self, instance: Instance) -> Attempt: ...
