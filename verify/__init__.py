"""Audits of scheduling algorithms. This module is the package's whole public API."""

from verify.api import audit
from verify.auditing.results import Audit, Report
from verify.claims import Case

__all__ = ["Audit", "Case", "Report", "audit"]
