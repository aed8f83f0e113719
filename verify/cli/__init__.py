"""The `schedcheck` command."""

import io
import os
import signal
import sys
import warnings
from collections.abc import Callable
from typing import Annotated

import typer

from reference.problems import InputError
from verify.cli import auditing, converting, errata, generating, plotting, running, solving, studying
from verify.cli.grouping import with_groups
from verify.cli.output import BAD_INPUT, FAILED, show_json, tell, write

app = typer.Typer(
    name="schedcheck",
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 110},
    epilog="Exit codes: 0 optimal, valid or holds; 1 invalid or violated; 2 bad input; "
    "3 a limit was reached; 4 the engines disagree, or schedcheck failed.",
)
_COMMANDS: dict[str, Callable[..., None]] = {
    "solve": solving.solve,
    "check": solving.check,
    "run": running.run,
    "audit": auditing.audit,
    "hunt": auditing.hunt,
    "replay": auditing.replay,
    "study": studying.study,
    "generate": generating.generate,
    "plot": plotting.plot,
    "list": running.list_algorithms,
    "errata": errata.errata,
    "convert": converting.convert,
    "export": converting.export,
    "schema": converting.schema,
}
for _name, _command in _COMMANDS.items():
    app.command(_name)(with_groups(_command))


def _show_version(asked: bool) -> None:
    if asked:
        from importlib.metadata import version

        write(f"schedcheck {version('schedcheck')}\n")
        raise typer.Exit


@app.callback()
def _before_any_command(
    _version: Annotated[
        bool, typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version.")
    ] = False,
) -> None:
    """Tells whether a scheduling algorithm keeps its promise."""


def main() -> None:
    # The readers limit digits, but sums of fractions may pass Python's own limit on printing.
    sys.set_int_max_str_digits(0)
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    # Unwinding, as for Ctrl-C, ends the workers and removes half-written files.
    for ending in (signal.SIGTERM, signal.SIGHUP):
        if signal.getsignal(ending) != signal.SIG_IGN:
            signal.signal(ending, lambda number, _frame: sys.exit(128 + number))
    warnings.showwarning = lambda message, *_args, **_keywords: tell(f"warning: {message}")
    try:
        app(prog_name="schedcheck")
    except InputError as error:
        _fail(str(error), BAD_INPUT)
    except Exception as error:
        if os.environ.get("SCHEDCHECK_DEBUG"):
            raise
        _fail(
            f"schedcheck failed with {type(error).__name__}: {error}. "
            "Please report this; SCHEDCHECK_DEBUG=1 shows where",
            FAILED,
        )


def _fail(message: str, code: int) -> None:
    tell(f"error: {message}")
    if "--json" in sys.argv:
        show_json({"error": message})
    sys.exit(code)
