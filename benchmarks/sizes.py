"""What size can a user expect to prove? It doubles until two of five seeds stay open after 10 s on one core.

The baseline is the size of `benchmarks.reach`: 40 jobs or 20 groups.
"""

from itertools import islice
from random import Random

from reference import solve
from reference.problems import VARIANTS
from verify.generators.uniform import uniform

SIZES = (20, 40, 80, 160, 320, 640, 1280)
_SEEDS = range(5)


def is_within_reach(variant: str, count: int) -> bool:
    instances = (uniform(variant, Random(seed), count=count, machines=4) for seed in _SEEDS)
    optima = (solve(each, time_limit=10, threads=1, require=1).optimum for each in instances)
    return len(list(islice((each for each in optima if each is None), 2))) < 2


def main() -> None:
    print("| variant | four of five are proved up to |\n| --- | --- |")
    for variant in VARIANTS:
        reached = f"under {SIZES[0]}"
        for count in SIZES:
            if not is_within_reach(variant, count):
                break
            reached = f"{count:,}"
        print(f"| {variant} | {reached} |", flush=True)


if __name__ == "__main__":
    main()
