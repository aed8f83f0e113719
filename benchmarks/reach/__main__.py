"""Runs schedcheck and its peers with the same limit and threads. An interrupted run resumes."""

import argparse
import multiprocessing
import sys
from itertools import product
from pathlib import Path

from benchmarks.reach.families import families
from benchmarks.reach.measuring import measure, results_in
from benchmarks.reach.methods import METHODS
from benchmarks.reach.report import disagreements, draw, tables


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.reach", description=__doc__)
    parser.add_argument("--methods", nargs="*", choices=METHODS, default=list(METHODS))
    parser.add_argument("--families", nargs="*", choices=families(), default=families())
    parser.add_argument("--time-limit", type=float, default=10)
    parser.add_argument("--threads", type=int, default=1)
    parser.add_argument("--seeds", type=int, default=20)
    parser.add_argument(
        "--results", type=Path, default=Path("build/reach.jsonl"), help="delete it to start anew"
    )
    parser.add_argument("--chart", type=Path, default=Path("build/reach.png"))
    options = parser.parse_args()
    for path in (options.results, options.chart):
        path.parent.mkdir(parents=True, exist_ok=True)
    for method, family in product(options.methods, options.families):
        print(f"{method} on {family}", file=sys.stderr)
        arguments = (method, family, options.results, options.time_limit, options.threads, options.seeds)
        process = multiprocessing.get_context("spawn").Process(target=measure, args=arguments)
        process.start()
        process.join()
        if process.exitcode:
            return 1
    results = results_in(options.results)
    wrong = list(disagreements(results))
    print(*tables(results), f"\nDisagreements: {len(wrong)}", *wrong, sep="\n")
    draw(results, options.chart)
    return int(bool(wrong))


if __name__ == "__main__":
    sys.exit(main())
