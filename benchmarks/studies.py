"""How a study scales with workers and with instances. The baseline is one worker on 1,000 instances."""

import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path

import psutil

COMMAND = str(Path(sys.executable).with_name("schedcheck"))
# Instances that take the three engines some 30 ms, and ones that take them next to nothing.
SOLID = ("nested", "--uniform", "--jobs", "10", "--machines", "3")
LIGHT = ("identical", "--uniform", "--jobs", "6", "--machines", "2")


def study(kind: tuple[str, ...], count: int, workers: int) -> tuple[float, int]:
    """The seconds, and the peak MB of the command and its workers together."""
    with tempfile.TemporaryDirectory() as folder:
        subprocess.run(
            [COMMAND, "generate", *kind, "--count", str(count), "--output", "data"], cwd=folder, check=True
        )
        flags = ["--algorithm", "nested-ls", "--store", "a.db", "--csv", "a.csv", "--workers", str(workers)]
        began, peak = time.perf_counter(), 0
        quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
        process = psutil.Popen([COMMAND, "study", "data", *flags], cwd=folder, **quiet)
        while process.poll() is None:
            with suppress(psutil.Error):
                peak = max(
                    peak, sum(each.memory_info().rss for each in (process, *process.children(recursive=True)))
                )
            time.sleep(0.2)
        if process.returncode:
            sys.exit(f"the study ended with exit code {process.returncode}")
        return time.perf_counter() - began, peak // 2**20


def main() -> None:
    print("| instances | workers | seconds | peak MB |\n| --- | --- | --- | --- |")
    for kind, count, workers in ((SOLID, 1_000, 1), (SOLID, 1_000, 2), (LIGHT, 1_000, 1), (LIGHT, 10_000, 1)):
        seconds, megabytes = study(kind, count, workers)
        print(
            f"| {count:,} {kind[0]}, {kind[3]} jobs | {workers} | {seconds:.1f} | {megabytes} |", flush=True
        )


if __name__ == "__main__":
    main()
