"""Lemma checks. A scheme's final bound would pass almost any bug, so each step has a check of its own.

The module named after a scheme holds its `AUDIT`. It recomputes what it checks, and borrows none of the
scheme's code.
"""

from importlib import import_module

from approx import Algorithm
from verify.lemmas.evidence import SchemeAudit


def audit_of(algorithm: Algorithm) -> SchemeAudit | None:
    if "trace" not in algorithm.options:
        return None
    found: SchemeAudit = import_module(f"{__name__}.{algorithm.name.replace('-', '_')}").AUDIT
    return found
