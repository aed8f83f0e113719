"""How many faults the default audits catch. Run `python -m benchmarks.power`; docs/power.md has the method."""
