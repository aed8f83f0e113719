"""Nested processing sets with delivery times (Li 2016)."""
