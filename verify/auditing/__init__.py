"""The audit: run each subject on its cases, judge them, and have the solvers confirm the optima."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import islice

from reference.problems import VARIANTS, InputError, Instance
from reference.solving import Solution
from verify.auditing.cases import cases_for
from verify.auditing.results import Audit, Confirmation, Report
from verify.auditing.trial import trial
from verify.claims import Case, judged
from verify.generators import Space
from verify.oracle import SOLVERS, Oracle
from verify.subjects.base import Subject

Progress = Callable[[str, int, int], None]

DEFAULT_CASES = 200
SAMPLE = 5


@dataclass
class Auditor:
    """One run of audits. `progress` is told what is being done, how many steps are over, and of how many."""

    oracle: Oracle = field(default_factory=Oracle)
    progress: Progress = lambda _doing, _done, _total: None
    _sent: defaultdict[str, dict[Instance, Solution]] = field(default_factory=lambda: defaultdict(dict))

    def generated(
        self, subjects: Sequence[Subject], *, cases: int, seed: int, jobs: int | None, machines: int | None
    ) -> Report:
        """Subjects of one variant get the same instances, so their optima are computed once."""
        variants = list(VARIANTS) if len(subjects) > 1 else [subjects[0].variant]
        total = len(subjects) + len(variants)
        audits = []
        for done, subject in enumerate(subjects):
            self.progress(subject.name, done, total)
            audit = _new_audit(subject)
            for variation, instance in cases_for(
                subject, Space(subject.variant, jobs, machines), cases, seed
            ):
                audit.record(trial(variation, instance, self.oracle))
                if audit.verdict in ("violated", "conflict"):
                    break
            audits.append(self._confirmed(audit))
        for done, variant in enumerate(variants, len(subjects)):
            self.progress(f"confirming {variant}", done, total)
            # Every tenth case, so that the sample reaches past the tight families.
            for instance in islice(
                Space(variant, jobs, machines).cases(seed), 0, min(cases, 10 * SAMPLE), 10
            ):
                self._ask_solvers(variant, instance)
        return self._report(audits, seed)

    def named(self, subjects: Sequence[Subject], instances: Mapping[str, Instance]) -> Report:
        """Each instance is solved by all engines, and each must be decided for a claim to hold."""
        for label, instance in instances.items():
            if all(subject.unmet(instance) for subject in subjects):
                only = subjects[0]
                raise InputError(
                    f"{only.name} does not apply: it needs {only.unmet(instance)}"
                    if len(subjects) == 1
                    else "no built-in algorithm applies; `schedcheck solve` still gives the optimum",
                    where=label,
                )
        audits = {subject: _new_audit(subject) for subject in subjects}
        for done, (label, instance) in enumerate(instances.items()):
            for subject, audit in audits.items():
                if subject.unmet(instance) is None:
                    self.progress(f"{subject.name} on {label}", done, len(instances))
                    self._ask_solvers(subject.variant, instance)
                    case = audit.named[label] = trial(subject, instance, self.oracle)
                    audit.record(case)
                    if case.verdict == "inconclusive":
                        audit.unfinished = audit.unfinished or f"{label}: {case.message}"
        return self._report([self._confirmed(audit) for audit in audits.values() if audit.named], None)

    def _ask_solvers(self, variant: str, instance: Instance) -> Solution:
        self._sent[variant][instance] = self.oracle.thorough(instance)
        return self._sent[variant][instance]

    def _confirmed(self, audit: Audit) -> Audit:
        if (worst := audit.worst) is not None:
            solution = self._ask_solvers(audit.variant, worst.instance)
            audit.confirmed_by = solution.proved_by
            again = judged(worst, solution)
            if worst.reason is None and again.verdict != "conflict":
                audit.worst = again
            if again.verdict in ("conflict", "violated") and again.verdict != worst.verdict:
                audit.record(again)
        return audit

    def _report(self, audits: Iterable[Audit], seed: int | None) -> Report:
        confirmations = {
            variant: Confirmation(
                len(sent), sum(set(SOLVERS) <= set(each.proved_by) for each in sent.values())
            )
            for variant, sent in self._sent.items()
        }
        conflicts = tuple(
            Case(instance, "conflict", 1, message="; ".join(solution.conflicts))
            for sent in self._sent.values()
            for instance, solution in sent.items()
            if solution.conflicts
        )
        return Report(tuple(audits), confirmations, conflicts, seed)


def _new_audit(subject: Subject) -> Audit:
    branches = () if subject.lemmas is None else subject.lemmas.branches
    return Audit(subject.name, subject.variant, subject.claim, branches=dict.fromkeys(branches, 0))
