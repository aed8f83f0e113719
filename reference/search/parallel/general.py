"""Several machines with releases, deliveries, processing sets or unrelated times."""

from collections.abc import Callable
from functools import partial

from reference.search.parallel.bracket import FIRST_TURN, Bracket, Decide
from reference.search.parallel.conflicts import ConflictSearch
from reference.search.parallel.cores import by_tightest
from reference.search.parallel.energy import Energy
from reference.search.parallel.fills import by_fills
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
# After this many jobs a machine are released, a machine seldom has to wait.
_SHORT_OPENING = 3
# With many jobs, a slow machine's time is lost to all the others.
_THRIFT = 8


def search(model: Model, bracket: Bracket) -> None:
    shop = shop_of(model, bracket.spend)
    is_unrelated = any(
        max(times.values()) > least for times, least in zip(shop.times, shop.shortest, strict=True)
    )
    spans = [sum(times) for times in zip(shop.release, shop.shortest, shop.delivery, strict=True)]
    bracket.prove(max(*spans, -(-sum(shop.shortest) // model.machines)))
    thrift = _THRIFT if is_unrelated and len(spans) > _FEW_JOBS else 0
    bracket.offer(greedy(shop, thrift))
    if bracket.is_open and len(spans) <= _FEW_JOBS:
        # Where the order on a machine is open too, branching on assignments makes the smaller tree.
        is_unordered = any(shop.release) and any(shop.delivery)
        bracket.descend(ConflictSearch(shop).decide if is_unordered else _methods(shop, None)[0], FIRST_TURN)
    if not bracket.is_open:
        return
    bracket.offer(_reversed(greedy(shop.mirrored(), thrift // 2)))
    for bound in Energy(shop).bounds():
        bracket.prove(bound)
        if not bracket.is_open:
            return
    walks, prices = [Walk(shop, bracket).improve], None
    if is_unrelated:
        prices = Prices(shop)
        bracket.prove(prices.bound)
    else:
        walks = _with_one_length(shop, bracket, walks[0])
    cores = by_tightest(spans, lambda jobs: _methods(shop.only(jobs), None)[0])
    bracket.close([*_methods(shop, prices), ConflictSearch(shop).decide, cores], walks)


def _with_one_length(shop: Shop, bracket: Bracket, walk: Callable[[], None]) -> list[Callable[[], None]]:
    """Try what settles most instances whose jobs have one length, and give the walks to go on with."""

    def prove_idleness(depth: int) -> None:
        for machines, jobs in shop.pools:
            if jobs and bracket.is_open:
                bracket.prove(idleness_bound(shop, machines, jobs, bracket.lower, depth))

    bracket.take_turn(partial(prove_idleness, _SHORT_OPENING), 10 * FIRST_TURN)
    walks = [walk]
    if bracket.is_open and bracket.upper <= LONGEST_HORIZON:
        pairs = PairWalk(shop, bracket).improve
        walks = [pairs, walk, pairs]
        bracket.take_turn(pairs, FIRST_TURN // 2)
        for each in shop, shop.mirrored():
            bracket.ascend(by_fills(each), FIRST_TURN)
        bracket.take_turn(pairs, 3 * FIRST_TURN)
    bracket.take_turn(partial(prove_idleness, 2 * _SHORT_OPENING), 10 * FIRST_TURN)
    return walks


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
