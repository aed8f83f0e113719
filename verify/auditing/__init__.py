"""Audits: cases, verdicts and their confirmation."""
