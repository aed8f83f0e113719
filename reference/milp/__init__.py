"""The mixed-integer engine: one PuLP model a problem, solved by HiGHS or CBC."""

from reference.milp.engine import solve
from reference.milp.exporting import export

__all__ = ["export", "solve"]
