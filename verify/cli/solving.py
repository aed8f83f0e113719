"""The commands about one instance's truth: solve and check."""

from typing import Annotated

from typer import Argument, Option

import reference
from reference.files import Entry
from reference.problems import InputError, has_deadlines
from reference.solving import solver
from verify.cli import options
from verify.cli.destinations import refuse_overwriting
from verify.cli.inputs import Reading, for_each_instance, label_of, line_of
from verify.cli.output import (
    EXIT_CODES,
    INCONCLUSIVE,
    OK,
    VIOLATED,
    finish,
    gravest_code,
    progress_bar,
    schedule_keeper,
    show,
    show_json,
    tell,
)
from verify.reports.as_json import check_json, solution_json


def solve(
    *,
    files: options.Files,
    engine: Annotated[
        list[str] | None, Option(metavar="NAME", help="cpsat, milp or search; may be repeated. Default: all.")
    ] = None,
    time_limit: options.TimeLimit = 60,
    threads: options.Threads = None,
    require: Annotated[
        int | None, Option(metavar="N", min=1, help="Go on until N engines have a proof, and no longer.")
    ] = None,
    milp_solver: Annotated[str, Option(metavar="NAME", help="PuLP's back end: highs or cbc.")] = "highs",
    output: options.Output = None,
    reading: Reading,
    as_json: options.AsJson = False,
) -> None:
    refuse_overwriting(output, files)
    keep = schedule_keeper(output)
    solved = solver(engine, time_limit, threads, require, milp_solver)

    def work(entry: Entry) -> int:
        with progress_bar() as progress:
            progress(f"solving {label_of(entry)}", files.index(entry.file), len(files))
            solution = solved(entry.instance)
        if as_json:
            show_json(line_of(entry) | solution_json(solution))
        else:
            from verify.reports.solution_text import solution_text

            show([*solution_text(label_of(entry), solution), ""])
        codes = [EXIT_CODES[solution.status]]
        if solution.schedule is not None:
            codes.append(keep(solution.schedule))
        if solution.status == "optimal" and len(solution.proved_by) < (require or 1):
            tell(f"{label_of(entry)}: {len(solution.proved_by)} of the {require} proofs asked for were found")
            codes.append(INCONCLUSIVE)
        return gravest_code(codes)

    for_each_instance(files, reading, as_json, work)


def check(
    *,
    file: options.File,
    schedule_file: Annotated[str, Argument(metavar="SCHEDULE", help="A schedule file.", show_default=False)],
    block: options.Block = None,
    time_limit: options.TimeLimit = 60,
    reading: Reading,
    as_json: options.AsJson = False,
) -> None:
    from verify.reports.solution_text import check_text

    instance = reading.instance(file, block)
    schedule = reading.schedule(schedule_file, instance)
    if schedule is None:
        finish([_check_null(instance, schedule_file, time_limit, as_json)])
    result = reference.check(instance, schedule)
    if as_json:
        show_json(check_json(result))
    else:
        show(check_text(result))
    finish([OK if result.valid else VIOLATED])


def _check_null(instance: reference.Instance, file: str, time_limit: float, as_json: bool) -> int:
    """`null` claims that no schedule meets all deadlines, which only the engines can tell."""
    if not has_deadlines(instance):
        raise InputError(
            "null claims that deadlines cannot be met, but there are none; give a schedule", where=file
        )
    solution = reference.solve(instance, time_limit=time_limit)
    valid, code, word, message = {
        False: (True, OK, "valid", "no schedule meets all deadlines, as claimed"),
        True: (False, VIOLATED, "invalid", "null claims that no schedule meets all deadlines, but one does"),
        None: (
            None,
            EXIT_CODES[solution.status],
            "inconclusive",
            "it is open whether all deadlines can be met",
        ),
    }[solution.feasible]
    if as_json:
        violations = [{"rule": "missed_feasible", "message": message}] if solution.feasible else []
        show_json({"valid": valid, "value": None, "meets_deadlines": False, "violations": violations})
    else:
        show([f"{word}: {message}"])
    return code
