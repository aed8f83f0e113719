"""The power of the checks: the default audit of an algorithm must notice each fault planted in it."""

from importlib import import_module

import pytest

from approx import ALGORITHMS
from tests.support.faults import planted
from tests.support.shared import ROOT
from verify import audit
from verify.auditing import auditor

FAULTS = [
    fault
    for path in sorted((ROOT / "tests" / "faults").glob("*.py"))
    for fault in import_module(f"tests.faults.{path.stem}").FAULTS
]


@pytest.mark.parametrize("fault", [fault for fault in FAULTS if not fault.survives], ids=str)
def test_the_audit_catches(fault, monkeypatch):
    monkeypatch.setattr(auditor, "SHRINKING", 0)  # the verdict does not depend on it
    with planted(fault):
        assert audit(fault.algorithm).verdict == "violated"


@pytest.mark.parametrize("scheme", [name for name, each in ALGORITHMS.items() if "trace" in each.options])
def test_each_scheme_has_a_broken_rounding_and_a_broken_transition(scheme):
    kinds = {fault.kind for fault in FAULTS if fault.algorithm == scheme and not fault.survives}
    assert kinds >= {"rounding", "transition"}
