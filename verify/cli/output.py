"""Results go to standard output, messages to standard error, and the outcome to the exit code."""

import json
import os
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, NoReturn, TextIO

import typer

from reference import InputError, Schedule, save

if TYPE_CHECKING:
    from rich.console import Console, RenderableType

OK, VIOLATED, BAD_INPUT, INCONCLUSIVE, FAILED = range(5)
EXIT_CODES = {
    "optimal": OK,
    "holds": OK,
    "violated": VIOLATED,
    "bounded": INCONCLUSIVE,
    "inconclusive": INCONCLUSIVE,
    "conflict": FAILED,
}
_CLOSED_PIPE = 141  # what a shell reports for a program that SIGPIPE ended


def gravest_code(codes: Iterable[int]) -> int:
    return min(codes, key=(FAILED, VIOLATED, BAD_INPUT, INCONCLUSIVE, OK).index, default=OK)


def finish(codes: Iterable[int]) -> NoReturn:
    raise typer.Exit(gravest_code(codes))


def _console(stream: TextIO) -> "Console":
    from rich.console import Console

    from verify.reports.text import WIDTH

    width = None if stream.isatty() or "COLUMNS" in os.environ else WIDTH
    return Console(file=stream, width=width, markup=False, emoji=False, highlight=False)


def write(content: str) -> None:
    with _printing():
        sys.stdout.write(content)
        sys.stdout.flush()


@contextmanager
def _printing() -> Iterator[None]:
    """A closed pipe or a full disk ends the command cleanly."""
    try:
        yield
    except OSError as error:
        # Python would flush the same bytes again at exit, and print the error.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        if isinstance(error, BrokenPipeError):
            raise SystemExit(_CLOSED_PIPE) from None
        tell(f"error: cannot write the output: {error.strerror}; free some space, or write it elsewhere")
        raise SystemExit(BAD_INPUT) from None


def show(parts: Iterable["RenderableType"]) -> None:
    from verify.reports.text import as_string

    with _printing():  # Rich touches the stream even while it captures
        text = as_string(parts, _console(sys.stdout))
    write(text)


def show_json(data: object) -> None:
    write(json.dumps(data) + "\n")


def schedule_keeper(path: str | None) -> Callable[[Schedule | None], int]:
    """Saves one schedule, and gives an exit code. It raises nothing, since the instance has had its line."""
    kept = False

    def keep(schedule: Schedule | None) -> int:
        nonlocal kept
        if path is None:
            return OK
        try:
            if kept:
                raise InputError("--output holds the first instance's schedule only; use --json for several")
            save(schedule, path)
        except InputError as error:
            tell(f"error: {error}")
            return BAD_INPUT
        kept = True
        return OK

    return keep


def tell(message: str) -> None:
    from verify.reports.text import plain

    for line in message.split("\n"):
        print(plain(line).plain, file=sys.stderr, flush=True)


@contextmanager
def progress_bar() -> Iterator[Callable[[str, int, int], None]]:
    """A bar on a terminal, which goes away at the end."""
    if not sys.stderr.isatty():
        yield lambda _doing, _done, _total: None
        return
    from rich.progress import BarColumn, Progress, TextColumn, TimeElapsedColumn

    from verify.reports.text import plain

    columns = BarColumn(), TimeElapsedColumn(), TextColumn("{task.description}", markup=False)
    with Progress(*columns, console=_console(sys.stderr), transient=True, redirect_stdout=False) as bar:
        task = bar.add_task("", total=None)
        yield lambda doing, done, total: bar.update(
            task, description=plain(doing).plain, completed=done, total=total
        )
