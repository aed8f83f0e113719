"""The commands that test a claim."""

from typing import Annotated

from typer import Argument, Option

import verify
from reference.problems import InputError
from verify.auditing import DEFAULT_CASES
from verify.cli import options
from verify.cli.inputs import entries_of, label_of
from verify.cli.output import BAD_INPUT, EXIT_CODES, finish, progress_bar, show, show_json, tell
from verify.reports.as_json import report_json


def audit(
    files: Annotated[
        list[str] | None, Argument(metavar="[FILE]...", help="Check these instances, and generate none.")
    ] = None,
    algorithm: Annotated[
        str | None, Option(metavar="NAME", help="A built-in algorithm. Default: all.")
    ] = None,
    epsilon: options.Epsilon = None,
    precision: options.Precision = None,
    cases: Annotated[int, Option(metavar="N", min=1, help="Instances for each algorithm.")] = DEFAULT_CASES,
    seed: options.Seed = 0,
    jobs: options.Jobs = None,
    machines: options.Machines = None,
    time_limit: options.TimeLimit = 10,
    threads: options.Threads = None,
    as_json: options.AsJson = False,
) -> None:
    """Check algorithms against true optima."""
    errors: list[InputError] = []
    instances = None
    if files:
        instances = {
            label_of(entry): entry.instance
            for entry in entries_of(files, lambda _, error: errors.append(error))
        }
        for error in errors[not instances :]:
            tell(f"error: {error}")
        if not instances:
            raise errors[0]
    with progress_bar() as progress:
        report = verify.audit(
            algorithm,
            instances=instances,
            epsilon=epsilon,
            precision=precision,
            cases=cases,
            seed=seed,
            jobs=jobs,
            machines=machines,
            time_limit=time_limit,
            threads=threads,
            progress=progress,
        )
    if as_json:
        show_json(report_json(report) | {"errors": list(map(str, errors))})
    else:
        from verify.reports.audit_text import report_text

        show(report_text(report))
    finish([EXIT_CODES[report.verdict], *[BAD_INPUT] * len(errors)])
