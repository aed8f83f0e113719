"""An audit, for the terminal."""

from collections.abc import Iterator

from rich.console import RenderableType

from verify.auditing.results import Audit, Report
from verify.claims import Case
from verify.oracle import SOLVERS
from verify.reports.text import (
    counted,
    indented,
    instance_text,
    number,
    plain,
    schedule_text,
    status,
    table,
)

_MEANING = {
    "holds": "no counterexample in the cases counted. That is evidence, not a proof.",
    "violated": "a counterexample is shown above.",
    "inconclusive": "a limit was reached before every claim was decided.",
    "conflict": "the engines contradict each other, so one of them has a fault. Please report it.",
}


def report_text(report: Report) -> Iterator[RenderableType]:
    for audit in report.audits:
        if audit.named:
            yield _named_table(audit)
            yield ""
    yield table(
        ("algorithm", "verdict", "cases", "worst ratio", "bound there", "claim"),
        (
            (
                audit.algorithm,
                status(audit.verdict),
                audit.cases,
                ratio_text(audit.worst),
                number(audit.worst.bound if audit.worst else None),
                audit.claim,
            )
            for audit in report.audits
        ),
    )
    yield ""
    if schemes := [audit for audit in report.audits if audit.branches]:
        yield _scheme_table(schemes)
        yield ""
    for audit in report.audits:
        yield from _findings(audit)
    for case in report.conflicts:
        yield from case_text("Conflict", case)
    yield _confirmations(report)
    yield status(report.verdict) + plain(f": {_MEANING[report.verdict]}")


def ratio_text(case: Case | None) -> str:
    if case is None or case.ratio is None:
        return "unbounded" if case and case.unbounded else "–"
    return ("" if case.lower_bound == case.better_value else "≥ ") + number(case.ratio)


def case_text(title: str, case: Case) -> Iterator[RenderableType]:
    """The instance, both schedules and the division, so that a reader can check the case by hand."""
    options = "".join(f", {name.replace('_', ' ')} {value}" for name, value in case.options.items())
    yield plain(title + options, "bold") + plain(f": {case.message}" if case.message else "")
    parts = list(instance_text(case.instance))
    if case.schedule is not None:
        parts += [
            "",
            "Its schedule" + ("" if case.value is None else f", of value {number(case.value)}") + ":",
        ]
        parts.append(schedule_text(case.instance, case.schedule))
    if case.better_schedule is not None and case.better_value != case.value:
        kind = "An optimal" if case.lower_bound == case.better_value else "A better"
        parts += ["", f"{kind} schedule, of value {number(case.better_value)}:"]
        parts.append(schedule_text(case.instance, case.better_schedule))
    yield from indented(parts)
    yield ""


def _scheme_table(audits: list[Audit]) -> RenderableType:
    def branches(audit: Audit) -> str:
        return ", ".join(f"{branch} {count}" for branch, count in audit.branches.items())

    return table(
        ("scheme", "settings", "lemma checks", "cases that took each branch"),
        ((audit.algorithm, len(audit.settings) or 1, audit.lemma_cases, branches(audit)) for audit in audits),
    )


def _named_table(audit: Audit) -> RenderableType:
    def optimum(case: Case) -> str:
        if case.better_value is None or case.lower_bound == case.better_value:
            return number(case.better_value)
        return f"{case.lower_bound} to {case.better_value}"

    return table(
        ("instance", audit.algorithm, "optimum", "ratio", "verdict"),
        (
            (label, number(case.value), optimum(case), ratio_text(case), status(case.verdict))
            for label, case in audit.named.items()
        ),
    )


def _findings(audit: Audit) -> Iterator[RenderableType]:
    if audit.counterexample is not None:
        yield from case_text(f"Counterexample for {audit.algorithm}", audit.counterexample)
    if audit.conflict is not None:
        yield from case_text(f"Conflict while auditing {audit.algorithm}", audit.conflict)
    if audit.unreached and audit.verdict == "holds" and not audit.named:
        yield plain(f"{audit.algorithm}: never reached, and so not checked: {', '.join(audit.unreached)}")
    if audit.undecided:
        why = f" ({audit.unfinished})" if audit.unfinished else ""
        yield plain(f"{audit.algorithm}: {counted(audit.undecided, 'case')} not decided{why}")


def _confirmations(report: Report) -> str:
    sampled = sum(counts.sampled for counts in report.confirmations.values())
    confirmed = sum(counts.confirmed for counts in report.confirmations.values())
    worst = [audit for audit in report.audits if audit.worst is not None]
    both = sum(set(SOLVERS) <= set(audit.confirmed_by) for audit in worst)
    return (
        f"CP-SAT and PuLP both proved {confirmed} of the {sampled} optima sent to them, from "
        f"{counted(len(report.confirmations), 'variant')}, "
        f"with {both} of the {counted(len(worst), 'worst case')}."
    )
