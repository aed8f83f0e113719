"""The search, behind an import that lasts as long as a test wants."""

import os
import time
from pathlib import Path

from reference.search import solve

__all__ = ["solve"]

while not Path(os.environ["IMPORT_ONCE_THIS_EXISTS"]).exists():
    time.sleep(0.01)
