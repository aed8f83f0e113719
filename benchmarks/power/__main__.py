"""Plant each fault, audit, and print a table by area and the survivors."""

import argparse
import sys
from collections import defaultdict
from collections.abc import Iterator
from fractions import Fraction
from functools import cache
from pathlib import PurePath
from typing import NamedTuple

from tests.support.faults import CAUGHT, all_faults, run_in_a_copy, verdict_in_a_copy, verdict_with

_TARGET = Fraction(95, 100)
_SECONDS_FOR_A_MUTANT = 60
_MOST_AUDITS = 4


class Outcome(NamedTuple):
    file: str
    name: str
    verdict: str

    @property
    def area(self) -> str:
        return "/".join(PurePath(self.file).parent.parts[:2])


def seeded_faults(seed: int) -> Iterator[Outcome]:
    for fault in all_faults():
        name = f"{fault} ({fault.survives})" if fault.survives else str(fault)
        yield Outcome(fault.file, name, verdict_with(fault, seed))


def mutants(count: int, seed: int) -> Iterator[Outcome]:
    from benchmarks.power.mutants import sample

    for mutant in sample(count, seed):
        verdict = "not audited"
        for algorithm in mutant.algorithms[:_MOST_AUDITS]:
            verdict = verdict_in_a_copy(mutant.file, mutant.source, algorithm, _SECONDS_FOR_A_MUTANT)
            if verdict != "holds":
                break
        if verdict not in CAUGHT:
            fails = not passes(mutant.tests, mutant.file, mutant.source)
            verdict += ", and a test fails" if fails else ", and the tests pass"
            if fails and not passes_unchanged(mutant.tests):
                sys.exit(f"{mutant.tests} fails with no mutant")
        yield Outcome(mutant.file, str(mutant), verdict)


def passes(tests: str, file: str, source: str) -> bool:
    # By thread, since Hypothesis would catch a signal's error and try again.
    limit = [f"--timeout={_SECONDS_FOR_A_MUTANT}", "--timeout-method=thread"]
    command = [sys.executable, "-m", "pytest", "-x", *limit, tests]
    return run_in_a_copy(file, source, command, None).returncode == 0


@cache
def passes_unchanged(tests: str) -> bool:
    return passes(tests, "unused.txt", "")


def tabulate(title: str, outcomes: Iterator[Outcome]) -> Fraction:
    """Print the table and the survivors, and return the share caught."""
    areas = defaultdict(list)
    everything = []
    for outcome in outcomes:
        print(f"{outcome.verdict}: {outcome.name}", file=sys.stderr, flush=True)
        areas[outcome.area].append(outcome)
        everything.append(outcome)
    print(f"\n| {title} | Planted | Caught |\n|---|--:|--:|")
    for area, members in [*sorted(areas.items()), ("all", everything)]:
        print(f"| {area} | {len(members)} | {sum(each.verdict in CAUGHT for each in members)} |")
    survivors = [each for each in everything if each.verdict not in CAUGHT]
    print("\nSurvivors:", *(f"- {each.verdict}: {each.name}" for each in survivors), sep="\n", flush=True)
    return 1 - Fraction(len(survivors), len(everything))


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.power", description=__doc__)
    parser.add_argument("--only", choices=("faults", "mutants"), help="leave out the other half")
    parser.add_argument("--mutants", type=int, default=40, help="the size of the sample (default 40)")
    parser.add_argument(
        "--seed", type=int, default=0, help="of the faults' audits and the sample (default 0)"
    )
    options = parser.parse_args()
    share = 1 if options.only == "mutants" else tabulate("Seeded faults", seeded_faults(options.seed))
    if options.only != "faults" and options.mutants > 0:
        tabulate("Mutants", mutants(options.mutants, options.seed))
    if share < _TARGET:
        sys.exit(f"only {float(share):.1%} of the seeded faults were caught")


if __name__ == "__main__":
    main()
