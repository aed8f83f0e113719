"""The versions behind a proof, for whoever cites it."""

import platform
from functools import cache
from importlib.metadata import version


@cache
def versions() -> dict[str, str]:
    return {name: version(name) for name in ("schedcheck", "ortools", "pulp", "highspy")} | {
        "python": platform.python_version()
    }
