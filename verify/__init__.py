"""Audits of scheduling algorithms. This module is the package's whole public API."""

from verify.api import assert_holds, audit, hunt, replay, strategy
from verify.auditing.results import Audit, Report
from verify.claims import Case
from verify.subjects import Command

__all__ = ["Audit", "Case", "Command", "Report", "assert_holds", "audit", "hunt", "replay", "strategy"]
