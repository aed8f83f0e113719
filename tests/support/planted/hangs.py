"""Ignores every request to stop, and has a child and a temporary file, as CBC does."""

import subprocess
import tempfile
import time

from reference.problems import Answer


def solve(instance, effort):
    effort.report(Answer(lower_bound=1))
    tempfile.mkstemp()
    subprocess.Popen(["sleep", "600"])
    time.sleep(600)
