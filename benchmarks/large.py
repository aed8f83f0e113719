"""What `solve` gives on 10,000 jobs or groups on 50 machines in 10 s. The baseline is the limit itself."""

import time
from random import Random

from benchmarks.reach.measuring import PeakMemory
from reference import solve
from verify.generators.uniform import uniform

VARIANTS = (
    "identical",
    "unrelated",
    "parallel",
    "batch",
    "vehicle",
    "vehicle-preemptive",
    "deadlines",
    "group-delivery",
)


def main() -> None:
    memory = PeakMemory()
    print("| variant | status | gap | seconds | peak MB so far |\n| --- | --- | --- | --- | --- |")
    for variant in VARIANTS:
        instance = uniform(variant, Random(0), count=10_000, machines=50)
        began = time.perf_counter()
        solution = solve(instance, time_limit=10)
        seconds = time.perf_counter() - began
        gap = float(solution.value / solution.lower_bound - 1)
        print(
            f"| {variant} | {solution.status} | {gap:.2%} | {seconds:.1f} | {memory.megabytes()} |",
            flush=True,
        )


if __name__ == "__main__":
    main()
