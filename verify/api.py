"""The public functions: they read the caller's arguments, and hand the work on."""

from collections.abc import Iterable, Mapping

from approx import ALGORITHMS, algorithm_named
from reference.problems import InputError, Instance, whole
from reference.solving import checked_seconds
from verify.auditing import DEFAULT_CASES, Auditor, Progress
from verify.auditing.results import Report
from verify.generators.shapes import SHAPES
from verify.oracle import Oracle
from verify.subjects.builtin import Builtin, checked_options


def audit(
    subject: str | None = None,
    *,
    instances: Iterable[Instance] | Mapping[str, Instance] | None = None,
    epsilon: object = None,
    precision: object = None,
    cases: int = DEFAULT_CASES,
    seed: int = 0,
    jobs: int | None = None,
    machines: int | None = None,
    time_limit: float = 10,
    threads: int | None = None,
    progress: Progress | None = None,
) -> Report:
    """Check an algorithm, or every built-in one, against true optima."""
    given = {"epsilon": epsilon, "precision": precision}
    if subject is None:
        subjects = [
            Builtin(
                each, checked_options(each, **{name: given[name] for name in given if name in each.options})
            )
            for each in ALGORITHMS.values()
        ]
    else:
        algorithm = algorithm_named(subject)
        subjects = [Builtin(algorithm, checked_options(algorithm, **given))]
        if SHAPES[algorithm.variant].one_machine and machines not in (None, 1):
            raise InputError(f"{subject} has one machine; leave this out", ("machines",))
    auditor = Auditor(Oracle(checked_seconds(time_limit, "time_limit"), threads))
    if progress is not None:
        auditor.progress = progress
    if instances is None:
        return auditor.generated(
            subjects, cases=whole(cases, "cases"), seed=seed, jobs=jobs, machines=machines
        )
    if not isinstance(instances, Mapping):
        instances = {f"instance {number}": instance for number, instance in enumerate(instances, 1)}
    return auditor.named(subjects, instances)
