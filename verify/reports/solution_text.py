"""A solution and a check, for the terminal."""

from collections.abc import Iterator

from rich.console import RenderableType
from rich.text import Text

from reference.checker import CheckResult
from reference.problems import has_deadlines
from reference.solving import Solution
from verify.claims import Case
from verify.reports.text import chart_text, counted, number, plain, schedule_text, size_of, status, table

_DEADLINES = {
    True: "All deadlines can be met.",
    False: "No schedule meets all deadlines.",
    None: "It is open whether all deadlines can be met.",
}
_MOST_VIOLATIONS = 100


def solution_text(label: str, solution: Solution) -> Iterator[RenderableType]:
    instance = solution.instance
    yield plain(label, "bold") + plain(
        f": {size_of(instance)} ({', '.join(solution.variants) or 'no variant'})"
    )
    if solution.status == "optimal":
        outcome = f"{number(solution.value)}, proved by {', '.join(solution.proved_by)}"
    elif solution.status == "conflict":
        outcome = "; ".join(solution.conflicts)
    elif solution.value is None:
        outcome = f"no schedule was found, and the optimum is at least {number(solution.lower_bound)}"
    else:
        outcome = f"the optimum lies between {number(solution.lower_bound)} and {number(solution.value)}"
    yield status(solution.status) + plain(f": {outcome}")
    if has_deadlines(instance):
        yield f"The value is the stretch, max C/d. {_DEADLINES[solution.feasible]}"
    yield ""
    noted = any(result.note for result in solution.engines.values())
    yield table(
        ("engine", "status", "value", "lower bound", "seconds", "note")[: 5 + noted],
        (
            (
                name,
                status(each.status),
                number(each.value),
                number(each.lower_bound),
                f"{each.seconds:.2f}",
                each.note,
            )[: 5 + noted]
            for name, each in solution.engines.items()
        ),
    )
    if solution.schedule is not None:
        yield ""
        yield from chart_text(instance, solution.schedule)
        yield ""
        yield schedule_text(instance, solution.schedule)


def check_text(result: CheckResult) -> Iterator[RenderableType]:
    if result.valid:
        deadlines = {True: "; it meets all deadlines", False: "; it misses a deadline", None: ""}
        yield status("valid") + Text(
            f": the value is {number(result.value)}{deadlines[result.meets_deadlines]}"
        )
        return
    yield status("invalid") + Text(f": {counted(len(result.violations), 'broken rule')}")
    for violation in result.violations[:_MOST_VIOLATIONS]:
        yield plain(f"  {violation.message}")
    if len(result.violations) > _MOST_VIOLATIONS:
        yield "  and more (--json has them all)"


def run_text(label: str, algorithm: str, case: Case) -> Iterator[RenderableType]:
    yield plain(label, "bold") + plain(f": {size_of(case.instance)}")
    if case.schedule is None:
        yield f"{algorithm}: no schedule meets all deadlines"
        return
    if has_deadlines(case.instance):
        promise = f"at most {number(case.bound)} whenever all deadlines can be met"
    else:
        promise = f"at most {number(case.bound)} × the optimum"
    yield f"{algorithm}: value {number(case.value)}, {promise}"
    yield ""
    yield schedule_text(case.instance, case.schedule)
