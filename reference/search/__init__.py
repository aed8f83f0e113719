"""The solver-free exact search, in integers of any size."""

from contextlib import suppress
from importlib import import_module

from reference.problems import Answer, Effort, Instance
from reference.search.progress import OutOfBudgetError, Progress


def solve(instance: Instance, effort: Effort) -> Answer:
    """Run `search(instance, progress)` of the module that is named after the problem."""
    progress = Progress(effort)
    with suppress(OutOfBudgetError):
        import_module(f"{__name__}.{instance.problem}").search(instance, progress)
    return progress.answer()
