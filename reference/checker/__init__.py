"""Is this schedule valid, and what is its value? Nothing else in schedcheck gives a value."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from reference.checker import batch, groups, parallel, vehicle
from reference.checker.rules import Findings, Violation
from reference.problems import (
    Instance,
    Number,
    Schedule,
    checked_instance,
    checked_schedule,
    has_deadlines,
    simplest,
)

__all__ = ["CheckResult", "Violation", "check"]

_LAY_OUT: dict[str, Callable[[Any, Any, Findings], tuple[Schedule, Number]]] = {
    "parallel": parallel.lay_out,
    "batch": batch.lay_out,
    "vehicle": vehicle.lay_out,
    "groups": groups.lay_out,
}


@dataclass(frozen=True, slots=True)
class CheckResult:
    """`schedule` is the one checked, with every time filled in.

    `value` is None where a rule is broken, unless the only fault is a wrong claim of the value.
    `meets_deadlines` is None without deadlines or without a value.
    """

    schedule: Schedule
    value: Number | None
    violations: tuple[Violation, ...]
    meets_deadlines: bool | None = None

    @property
    def valid(self) -> bool:
        return not self.violations


def check(instance: Instance, schedule: Schedule) -> CheckResult:
    """List every rule that `schedule` breaks, and compute its value."""
    findings = Findings(checked_instance(instance).machines)
    if checked_schedule(schedule).problem != instance.problem:
        findings.add("problem", f"this is a {schedule.problem} schedule, for a {instance.problem} instance")
        return CheckResult(schedule, None, tuple(findings.violations))
    timed, value = _LAY_OUT[instance.problem](instance, schedule, findings)
    timed.shown_for(instance)
    findings.no_overlaps()
    if findings.violations:
        return CheckResult(timed, None, tuple(findings.violations))
    if schedule.value is not None and schedule.value != value:
        findings.add(
            "wrong_value", f"the schedule claims the value {schedule.value}, but its value is {value}"
        )
    meets_deadlines = value <= 1 if has_deadlines(instance) else None
    return CheckResult(timed, simplest(value), tuple(findings.violations), meets_deadlines)
