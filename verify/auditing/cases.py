"""The generated cases of one subject."""

from collections.abc import Iterator
from itertools import cycle, islice
from random import Random

from reference.problems import Instance
from verify.generators import Space
from verify.subjects.base import Subject

# An algorithm that needs more than its variant skips the instances that lack it.
_DRAWS_PER_CASE = 50


def cases_for(subject: Subject, space: Space, count: int, seed: int) -> Iterator[tuple[Subject, Instance]]:
    """Up to `count` distinct pairs of a variation of `subject` and an instance that it applies to."""
    variations = subject.variations()
    # At random and not in turn, so that no setting keeps meeting the same source of instances.
    rng = Random(f"settings {seed}")
    seen: set[tuple[Subject, Instance]] = set()
    for instance in islice(_instances(subject, space, seed), count * _DRAWS_PER_CASE):
        case = rng.choice(variations), instance
        if case not in seen and subject.unmet(instance) is None:
            seen.add(case)
            yield case
            if len(seen) == count:
                return


def _instances(subject: Subject, space: Space, seed: int) -> Iterator[Instance]:
    """The variant's instances, which all its subjects share, and a scheme's own as every third."""
    draw = None if subject.lemmas is None else subject.lemmas.draw
    rng = Random(f"{subject.name} {seed}")
    for turn, instance in zip(cycle(range(2)), space.cases(seed)):
        yield instance
        if turn and draw is not None:
            yield draw(rng, space.most_jobs, rng.choice(space.machine_counts))
