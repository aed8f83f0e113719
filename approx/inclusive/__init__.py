"""Inclusive processing sets with release times (Li and Wang 2010)."""
