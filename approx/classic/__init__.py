"""The textbook baselines."""
