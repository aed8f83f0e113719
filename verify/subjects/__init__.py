"""Subjects: the algorithms that an audit can run, from what a caller names."""

from collections.abc import Callable

from approx import ALGORITHMS, algorithm_named
from reference.problems import VARIANTS, InputError, positive, quoted, variant_named
from reference.solving import checked_seconds
from verify.formula import Formula
from verify.subjects.base import Subject
from verify.subjects.builtin import Builtin, checked_options
from verify.subjects.command import Command, CommandSubject
from verify.subjects.function import FunctionSubject
from verify.subjects.outside import Terms

__all__ = ["Command", "Named", "built_in_subjects", "subject_for"]

# A built-in algorithm's name, "FILE.py:FUNCTION", any callable, or a command.
Named = str | Callable[..., object] | Command


def subject_for(
    named: Named,
    *,
    variant: str | None = None,
    ratio: object = None,
    epsilon: object = None,
    precision: object = None,
    timeout: float = 10,
) -> Subject:
    claim = None if ratio is None else Formula(ratio)
    exact_epsilon = None if epsilon is None else positive(epsilon, "epsilon")
    if isinstance(named, str) and ":" not in named:
        algorithm = algorithm_named(named)
        if variant not in (None, algorithm.variant):
            raise InputError(
                f"{named} is audited on the variant {algorithm.variant}; leave this out", ("variant",)
            )
        if exact_epsilon is not None and claim is None and "epsilon" not in algorithm.options:
            claim, exact_epsilon = Formula(1 + exact_epsilon), None
        return Builtin(
            algorithm, checked_options(algorithm, epsilon=exact_epsilon, precision=precision), claim
        )
    if variant is None:
        raise InputError(f"say which instances the subject is for, with --variant: {', '.join(VARIANTS)}")
    if precision is not None:
        raise InputError("only a built-in PTAS takes this; use --epsilon", ("precision",))
    terms = Terms(variant_named(variant).name, claim, exact_epsilon, checked_seconds(timeout, "timeout"))
    if isinstance(named, Command):
        return CommandSubject(named, terms)
    if not isinstance(named, str) and not callable(named):
        raise InputError(f"{quoted(named)} is no subject; give a name, a function or a Command")
    return FunctionSubject(named, terms)


def built_in_subjects(variant: str | None, **settings: object) -> list[Subject]:
    """Every algorithm of the catalogue, or those of one variant, each with the settings that it takes."""
    algorithms = [
        each for each in ALGORITHMS.values() if variant is None or each.variant == variant_named(variant).name
    ]
    if not algorithms:
        raise InputError(f"no built-in algorithm is for {variant}; name your own with --python or --command")
    return [
        Builtin(
            each, checked_options(each, **{key: settings[key] for key in settings if key in each.options})
        )
        for each in algorithms
    ]
