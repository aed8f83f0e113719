"""The public interface may grow, but what a program was written against must stay, and all of it is documented."""

import inspect
import re

from typer.main import get_command

import approx
import reference
import verify
from tests.support.shared import ROOT
from verify.cli.commands import COMMANDS, application


def flags():
    for name, command in get_command(application(COMMANDS)).commands.items():
        for parameter in command.params:
            if not getattr(parameter, "hidden", False):
                yield from (
                    (name, flag)
                    for flag in (*parameter.opts, *parameter.secondary_opts)
                    if flag.startswith("--")
                )


def interface():
    """One line for each public name, argument and flag."""
    yield from (f"schedcheck {command} {flag}" for command, flag in flags())
    for package in (reference, approx, verify):
        for name in package.__all__:
            value = getattr(package, name)
            yield f"{package.__name__}.{name}"
            is_built_by_users = (
                package is reference
                and inspect.isclass(value)
                and value.__module__.startswith("reference.problems")
            )
            if inspect.isfunction(value) or is_built_by_users or value is verify.Command:
                yield from (
                    f"{package.__name__}.{name}({argument})"
                    for argument in inspect.signature(value).parameters
                )


def test_nothing_that_was_promised_is_gone():
    promised = (ROOT / "tests/data/interface.txt").read_text().splitlines()
    assert len(promised) > 300
    assert sorted(set(promised) - set(interface())) == []


def test_the_reference_names_every_flag_and_public_name():
    pages = "".join((ROOT / "docs" / f"{page}.md").read_text() for page in ("commands", "tables", "python"))
    algorithms = {each.function.__name__ for each in approx.ALGORITHMS.values()}
    names = {name for package in (reference, approx, verify) for name in package.__all__} - algorithms
    defaults_and_aliases = {"--save", "--cases"}
    wanted = names | {flag for _, flag in flags()} - defaults_and_aliases
    assert sorted(word for word in wanted if not re.search(rf"`{word}[` ]", pages)) == []
