"""The hunt: many short climbs from samples of small numbers, and longer ones from the best so far."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import partial
from random import Random

from reference.problems import VARIANTS, Number
from verify.claims import Case
from verify.generators import Space
from verify.hunting.candidates import Candidate, Free
from verify.hunting.planting import Planted
from verify.hunting.probe import Probe, ProbeSpentError
from verify.subjects.base import Subject

Score = Callable[[Case], Number]

_SAMPLES = 20
_PATIENCE = 100
_ELITES = 4
_TOPS = (None, None, 3, 5, 10, 30)
_ONE_LOSS_IN = 30


@dataclass(frozen=True)
class _Point:
    subject: Subject
    candidate: Candidate
    score: Number


def climb(subject: Subject, space: Space, probe: Probe, rng: Random, score: Score) -> None:
    """Search `space` for a high `score` until `probe` is spent. Its watcher sees every case."""
    with suppress(ProbeSpentError):
        _Climber(space, probe, rng, score).run(subject)


@dataclass
class _Climber:
    space: Space
    probe: Probe
    rng: Random
    score: Score

    def run(self, subject: Subject) -> None:
        variations = subject.variations()
        # Apart, or free instances with large numbers and nearly equal scores would crowd out the planted ones.
        elites: dict[bool, list[_Point]] = {False: [], True: []}
        while True:
            planted = (
                VARIANTS[self.space.variant].problem == "parallel"
                and self.rng.randrange(10) < self.space.shape.planted_tenths
            )
            if elites[planted] and self.rng.randrange(5) < 2:
                start = self._restart(
                    elites[planted] if planted or self.rng.randrange(3) else elites[True] or elites[False],
                    planted,
                )
            else:
                start = self._best_sample(self.rng.choice(variations), planted)
            if start is not None:
                # One elite for each score, the newest, so that they do not all sit on one plateau.
                by_score = {point.score: point for point in (*elites[planted], self._climbed(start))}
                elites[planted] = sorted(by_score.values(), key=lambda point: point.score, reverse=True)[
                    :_ELITES
                ]

    def _restart(self, elites: list[_Point], planted: bool) -> _Point | None:
        """One of the best points so far, or the best of a few jumps from it."""
        point = elites[min(self.rng.randrange(len(elites)), self.rng.randrange(len(elites)))]
        if not planted:
            # Set free, a planted instance can go where the best schedule has idle time.
            point = replace(point, candidate=Free(self.space, point.candidate.instance))
            if self.rng.randrange(2):
                return point
        return self._best_of(point.subject, partial(point.candidate.jumped, self.rng), _SAMPLES // 4)

    def _best_of(self, subject: Subject, draw: Callable[[], Candidate | None], count: int) -> _Point | None:
        points = [point for _ in range(count) if (point := self._scored(subject, draw())) is not None]
        return max(points, key=lambda point: point.score, default=None)

    def _best_sample(self, subject: Subject, planted: bool) -> _Point | None:
        space, rng = self.space, self.rng
        machines = rng.choice(space.machine_counts)
        draw: Callable[[], Candidate | None]
        if planted:
            per_machine = max(4, space.most_jobs // machines)
            draw = partial(Planted.drawn, space, rng, machines, rng.randint(2 * per_machine, 7 * per_machine))
        else:
            draw = partial(Free.drawn, replace(space, machines=machines), rng, rng.choice(_TOPS))
        return self._best_of(subject, draw, _SAMPLES)

    def _climbed(self, start: _Point) -> _Point:
        best = current = start
        # A small budget is better spent on several short climbs.
        patience = min(_PATIENCE, max(20, self.probe.evaluations // 20))
        left = patience
        while left > 0:
            left -= 1
            point = self._scored(current.subject, current.candidate.neighbour(self.rng))
            if point is None or not self._accepts(point.score, current.score, best.score):
                continue
            current = point
            if point.score > best.score * Fraction(1001, 1000):
                left = patience
            if point.score >= best.score:
                best = point
        return best

    def _accepts(self, score: Number, current: Number, best: Number) -> bool:
        """Gains and ties, and now and then a small loss."""
        return score >= current or (
            self.rng.randrange(_ONE_LOSS_IN) == 0 and score >= best * Fraction(19, 20)
        )

    def _scored(self, subject: Subject, candidate: Candidate | None) -> _Point | None:
        if candidate is None:
            self.probe(subject, None)
            return None
        case = self.probe(subject, candidate.instance, candidate.planted)
        return None if case is None else _Point(subject, candidate, self.score(case))
