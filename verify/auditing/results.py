"""What an audit found."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from reference.problems import Number
from verify.claims import Case, Verdict, gravest


@dataclass
class Audit:
    """The audit of one algorithm. "Holds" means that none of the `cases` decided was a counterexample.

    `worst` is the case with the highest ratio, and `confirmed_by` the engines that proved its
    optimum. `named` holds the case for each instance that the user gave. For a scheme, `lemma_cases` counts
    the cases in which every lemma was checked, and `branches` those that took each branch.
    """

    algorithm: str
    variant: str
    claim: str
    cases: int = 0
    undecided: int = 0
    worst: Case | None = None
    confirmed_by: tuple[str, ...] = ()
    counterexample: Case | None = None
    conflict: Case | None = None
    unfinished: str = ""
    branches: dict[str, int] = field(default_factory=dict)
    lemma_cases: int = 0
    settings: list[Mapping[str, object]] = field(default_factory=list)
    named: dict[str, Case] = field(default_factory=dict)

    @property
    def verdict(self) -> Verdict:
        if self.conflict is not None:
            return "conflict"
        if self.counterexample is not None:
            return "violated"
        return "holds" if self.cases and not self.unfinished else "inconclusive"

    @property
    def worst_ratio(self) -> Number | None:
        return None if self.worst is None else self.worst.ratio

    @property
    def unreached(self) -> list[str]:
        return [branch for branch, count in self.branches.items() if not count]

    def record(self, case: Case) -> None:
        if case.verdict == "conflict":
            self.conflict = self.conflict or case
            return
        self.cases += case.verdict != "inconclusive"
        self.undecided += case.verdict == "inconclusive"
        self.lemma_cases += case.lemmas_checked
        for branch in case.branches:
            self.branches[branch] = self.branches.get(branch, 0) + 1
        if case.options and case.options not in self.settings:
            self.settings.append(case.options)
        if case.verdict == "violated":
            self.counterexample = self.counterexample or case
        if (case.ratio is not None or case.unbounded) and (
            self.worst is None or _badness(case) > _badness(self.worst)
        ):
            self.worst = case


def _badness(case: Case) -> tuple[bool, bool, Number]:
    return case.unbounded, case.verdict == "violated", case.ratio or 0


@dataclass(frozen=True)
class Confirmation:
    """Of the instances of a variant that went to CP-SAT and PuLP, how many both proved."""

    sampled: int
    confirmed: int


@dataclass(frozen=True)
class Report:
    """The audits of one run. `conflicts` are contradictions among the engines on the sampled instances."""

    audits: tuple[Audit, ...]
    confirmations: Mapping[str, Confirmation]
    conflicts: tuple[Case, ...] = ()
    seed: int | None = None

    @property
    def verdict(self) -> Verdict:
        return "conflict" if self.conflicts else gravest(audit.verdict for audit in self.audits)
