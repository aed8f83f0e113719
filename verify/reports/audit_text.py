"""An audit, for the terminal."""

from collections.abc import Iterator
from typing import Any

from rich.console import RenderableType
from rich.padding import Padding

from reference.files import instance_to_json
from reference.problems import Instance
from verify.auditing.results import Audit, Report
from verify.claims import Case
from verify.oracle import SOLVERS
from verify.reports.text import counted, number, plain, schedule_text, size_of, status, table

_MEANING = {
    "holds": "no counterexample in the cases counted. That is evidence, not a proof.",
    "violated": "a counterexample is shown above.",
    "inconclusive": "a limit was reached before every claim was decided.",
    "conflict": "the engines contradict each other, so one of them has a fault. Please report it.",
}
_MOST_ROWS = 40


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
    yield plain(title, "bold") + plain(f": {case.message}" if case.message else "")
    parts = list(_instance_text(case.instance))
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
    for part in parts:
        yield Padding(part, (0, 0, 0, 2), expand=False)
    yield ""


def _instance_text(instance: Instance) -> Iterator[RenderableType]:
    data = instance_to_json(instance)
    items: list[dict[str, Any]] = data.pop("groups", None) or data.pop("jobs")
    settings = [f"{key} {value}" for key, value in data.items() if key not in ("problem", "machines")]
    yield plain(", ".join([size_of(instance), *settings]))
    defaults = (0, list(range(1, instance.machines + 1)))
    fields = [
        key
        for key in items[0]
        if key in ("id", "processing") or any(item[key] not in defaults for item in items)
    ]
    yield table(fields, ([item[key] for key in fields] for item in items[:_MOST_ROWS]))
    if len(items) > _MOST_ROWS:
        yield f"and {len(items) - _MOST_ROWS:,} more (--json has them all)"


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
