"""Errata of Li 2016."""

from reference.checker import check
from reference.problems import Job, Number, ParallelInstance, ParallelSchedule, Task
from verify.errata.erratum import Erratum, Reproduction
from verify.oracle import searched


def _value_by_delivery(instance: ParallelInstance, *, longest_first: bool) -> Number | None:
    jobs = sorted(instance.jobs, key=lambda job: job.delivery, reverse=longest_first)
    return check(instance, ParallelSchedule([Task(job.id) for job in jobs])).value


def _jackson_order() -> Reproduction:
    instance = ParallelInstance(1, [Job(1), Job(1, delivery=5)])
    optimum = searched(instance).optimum
    printed = _value_by_delivery(instance, longest_first=False)
    repaired = _value_by_delivery(instance, longest_first=True)
    return Reproduction(
        instance,
        f"Shortest delivery first gives {printed}, and the optimum is {optimum}.",
        printed != optimum,
        f"Longest delivery first gives {repaired}.",
        repaired == optimum,
    )


ERRATA: tuple[Erratum, ...] = (
    Erratum(
        name="nested-jackson-order",
        paper="Li 2016",
        place="proof of Lemma 2",
        statement="Jackson's rule is said to run jobs by nondecreasing delivery time. That is not optimal.",
        repair="Run them by nonincreasing delivery time. The lemma and the theorems stand.",
        reproduce=_jackson_order,
    ),
)
