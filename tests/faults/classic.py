"""Slips in the textbook algorithms."""

from tests.support.faults import Fault

GRAHAM, MULTIFIT, SCHRAGE = (f"approx/classic/{name}.py" for name in ("graham", "multifit", "schrage"))
LOADS = "approx/least_loaded.py"
ANY_ORDER = "any order with no needless idle time is within 2"
LAST_RELEASE = "waiting for the last release and then going by delivery is within 2"

FAULTS = [
    Fault("list", "transition", "jobs are counted, not weighed", LOADS, "load + length", "load + 1"),
    Fault("list", "transition", "a load is overwritten", LOADS, "load + length", "length"),
    Fault("lpt", "order", "shortest first", GRAHAM, "reverse=True", "reverse=False"),
    Fault("lpt", "order", "the sorted list is not used", GRAHAM, "(longest_first)", "(instance.jobs)"),
    Fault("multifit", "order", "first-fit increasing", MULTIFIT, "reverse=True", "reverse=False"),
    Fault("multifit", "bound", "the range is too short", MULTIFIT, "2 * sum(lengths)", "sum(lengths)"),
    Fault(
        "schrage",
        "order",
        "shortest delivery first",
        SCHRAGE,
        "-deliveries[index]",
        "deliveries[index]",
        ANY_ORDER,
    ),
    Fault("schrage", "order", "latest release first", SCHRAGE, "reverse=True", "reverse=False", LAST_RELEASE),
]
