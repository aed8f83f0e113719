"""Local search: move and swap items between two machines until no lot is late."""

from collections.abc import Sequence
from operator import mul
from random import Random

from reference.search.groups.shop import Shop, Sizes
from reference.search.trials import Trial

# Each machine's lots, as the size for each group.
_Lots = dict[int, int]


class Walk:
    """Accepts small losses in the machines' lateness and loads together. It resumes, and needs two machines."""

    def __init__(self, shop: Shop) -> None:
        self._shop = shop
        self._random = Random(0)
        self._lots: list[_Lots] = []
        self._due_times: Sequence[int] = ()

    def start_from(self, plan: Sequence[Sizes]) -> None:
        columns = zip(*plan, strict=True)
        self._lots = [{group: size for group, size in enumerate(column) if size} for column in columns]

    def lots_within(self, due_times: Sequence[int], trial: Trial) -> list[Sizes]:
        """Returns only on success; else the trial's patience ends it."""
        shop, random, lots = self._shop, self._random, self._lots
        self._due_times = due_times
        trial.step(len(shop.rows))
        states = [self._judged(machine, own) for machine, own in enumerate(lots)]
        mean = sum(map(mul, shop.weights, [load for _, load in states])) // len(shop.rows)
        while any(late for late, _ in states):
            one, other = random.sample(range(shop.machines), 2)
            trial.step(12 + shop.machines // 8 + len(lots[one]) + len(lots[other]))
            if not lots[one]:
                continue
            giver, taker = lots[one].copy(), lots[other].copy()
            if taker and random.random() < 0.6:
                self._shift(lots[other], taker, giver)
            self._shift(lots[one], giver, taker)
            after = {one: self._judged(one, giver), other: self._judged(other, taker)}
            loss = sum([shop.weights[i] * (sum(state) - sum(states[i])) for i, state in after.items()])
            if loss <= mean // random.randint(1, 400):
                lots[one], lots[other] = giver, taker
                states[one], states[other] = after.values()
        return [[own.get(group, 0) for own in lots] for group in range(len(shop.rows))]

    def _shift(self, among: _Lots, giver: _Lots, taker: _Lots) -> None:
        """Move all or part of a lot."""
        random = self._random
        group, size = random.choice(list(among.items()))
        if random.random() < (0.7 if group in taker else 0.2):
            size = random.randint(1, 1 + (size - 1 >> random.randrange(size.bit_length())))
        taker[group] = taker.get(group, 0) + size
        giver[group] -= size
        if not giver[group]:
            del giver[group]

    def _judged(self, machine: int, lots: _Lots) -> tuple[int, int]:
        """The machine's greatest lateness, and its load."""
        rows, due_times = self._shop.rows, self._due_times
        late = load = 0
        for group in sorted(lots):
            setup, each = rows[group].times[machine]
            load += setup + lots[group] * each
            if load - due_times[group] > late:
                late = load - due_times[group]
        return late, load
