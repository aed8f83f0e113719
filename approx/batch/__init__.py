"""Unbounded batch machines with inclusive processing sets (Zhao and Li 2022)."""
