"""Several machines with releases, deliveries, processing sets or unrelated times."""

from functools import partial

from reference.search.parallel.bracket import FIRST_TURN, Bracket, Decide
from reference.search.parallel.conflicts import ConflictSearch
from reference.search.parallel.cores import by_tightest
from reference.search.parallel.energy import Energy
from reference.search.parallel.idleness import idleness_bound
from reference.search.parallel.model import Model, Plan
from reference.search.parallel.moves import Walk, greedy
from reference.search.parallel.ordered import OrderedSearch
from reference.search.parallel.prices import Prices
from reference.search.parallel.sharing import LONGEST_HORIZON, PairWalk
from reference.search.parallel.shop import Shop, shop_of
from reference.search.parallel.timeline import TimelineSearch

# Up to here, the exact search is usually over before bounds and a local search have paid for themselves.
_FEW_JOBS = 10
_IDLENESS_TURN = 100_000


def search(model: Model, bracket: Bracket) -> None:
    shop = shop_of(model, bracket.spend)
    bracket.offer(greedy(shop))
    spans = [sum(times) for times in zip(shop.release, shop.shortest, shop.delivery, strict=True)]
    bracket.prove(max(spans))
    if not bracket.is_open:
        return
    if len(shop.times) <= _FEW_JOBS:
        # Where the order on a machine is open too, branching on assignments makes the smaller tree.
        is_unordered = any(shop.release) and any(shop.delivery)
        bracket.descend(ConflictSearch(shop).decide if is_unordered else _methods(shop, None)[0], FIRST_TURN)
    if not bracket.is_open:
        return
    for bound in Energy(shop).bounds():
        bracket.prove(bound)
    bracket.offer(_reversed(greedy(shop.mirrored())))
    if not bracket.is_open:
        return
    walks, prices = [Walk(shop, bracket).improve], None
    if any(len(set(times.values())) > 1 for times in shop.times):
        prices = Prices(shop)
        bracket.prove(prices.bound)
    else:
        for machines, jobs in shop.pools():
            if jobs and bracket.is_open:
                bracket.take_turn(partial(_prove_idleness, shop, machines, jobs, bracket), _IDLENESS_TURN)
        if bracket.upper <= LONGEST_HORIZON:
            pairs = PairWalk(shop, bracket).improve
            bracket.take_turn(pairs, 3 * FIRST_TURN)
            walks = [pairs, *walks, pairs]
    cores = by_tightest(spans, lambda jobs: _methods(shop.only(jobs), None)[0])
    bracket.close([*_methods(shop, prices), ConflictSearch(shop).decide, cores], walks)


def _prove_idleness(shop: Shop, machines: list[int], jobs: list[int], bracket: Bracket) -> None:
    bracket.prove(idleness_bound(shop, machines, jobs, bracket.lower))


def _methods(shop: Shop, prices: Prices | None) -> list[Decide]:
    if not any(shop.release):
        return [OrderedSearch(shop, prices).decide]
    if not any(shop.delivery):
        return [_backwards(OrderedSearch(shop.mirrored(), prices).decide)]
    return [TimelineSearch(shop).decide, _backwards(TimelineSearch(shop.mirrored()).decide)]


def _backwards(decide: Decide) -> Decide:
    def decide_mirrored(trial: int) -> Plan | None:
        plan = decide(trial)
        return None if plan is None else _reversed(plan)

    return decide_mirrored


def _reversed(plan: Plan) -> Plan:
    return [jobs[::-1] for jobs in plan]
