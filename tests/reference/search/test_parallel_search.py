"""The search on parallel machines: each method alone, and all together, against brute force."""

from fractions import Fraction
from functools import cache
from itertools import combinations, product
from random import Random

import pytest
from hypothesis import given

from reference.checker import check
from reference.problems import Effort, Job, ParallelInstance
from reference.search import solve
from reference.search.parallel import general, identical
from reference.search.parallel.bracket import Bracket, TurnOverError
from reference.search.parallel.conflicts import ConflictSearch
from reference.search.parallel.cores import by_tightest
from reference.search.parallel.energy import Energy
from reference.search.parallel.fills import by_fills
from reference.search.parallel.idleness import idleness_bound
from reference.search.parallel.model import model_of
from reference.search.parallel.moves import greedy
from reference.search.parallel.ordered import OrderedSearch
from reference.search.parallel.pairs import share
from reference.search.parallel.prices import Prices
from reference.search.parallel.sharing import PairWalk
from reference.search.parallel.shop import shop_of
from reference.search.parallel.single import order_within, preemptive_bound
from reference.search.parallel.timeline import TimelineSearch
from reference.search.progress import Progress
from tests.support.brute import optimum
from tests.support.instances import tiny
from tests.support.shared import cases


def unlimited(_steps):
    pass


def assert_proved(instance, best):
    answer = solve(instance, Effort(steps=20_000_000))
    assert (check(instance, answer.schedule).value, answer.lower_bound) == (best, best)


def draw(random, jobs, machines, releases=True):
    low, high = random.choice([(0, 2), (0, 6), (1, 30), (20, 24)])
    heads = random.choice([3, high, 3 * high]) * releases
    tails = random.choice([0, high, 3 * high])
    unrelated, restricted = random.random() < 0.3, random.random() < 0.4

    def job():
        times = [random.randint(low, high) for _ in range(machines)]
        eligible = random.sample(range(1, machines + 1), random.randint(1, machines)) if restricted else None
        return Job(
            times if unrelated else times[0], random.randint(0, heads), random.randint(0, tails), eligible
        )

    return ParallelInstance(machines, [job() for _ in range(jobs)])


def prepared(instance, best):
    model = model_of(instance, Progress(Effort()))
    return model, shop_of(model, unlimited), int(Fraction(best) / model.unit) - model.offset


@cache
def shops(releases, most_machines=3):
    random = Random(1)
    drawn = [
        draw(random, random.randint(2, 5), random.randint(1, most_machines), releases) for _ in range(250)
    ]
    return [prepared(instance, optimum(instance)) for instance in drawn]


@given(tiny("parallel"))
def test_agrees_with_brute_force(instance):
    assert_proved(instance, optimum(instance))


@pytest.mark.parametrize("name", ["optima", "hard-numbers"])
@pytest.mark.parametrize("shortcut", [True, False])
def test_proves_the_known_optima(name, shortcut, monkeypatch):
    if not shortcut:
        monkeypatch.setattr(general, "_FEW_JOBS", 0)
        monkeypatch.setattr(identical, "_FEW_JOBS", 0)
    known = [case for case in cases(name) if case[0].problem == "parallel"]
    assert known
    for instance, best in known:
        assert_proved(instance, best)


@pytest.mark.parametrize(
    ("method", "releases"),
    [
        (lambda shop: OrderedSearch(shop, few=0), False),
        (lambda shop: OrderedSearch(shop, Prices(shop)), False),
        (lambda shop: TimelineSearch(shop, few=0), True),
        (ConflictSearch, True),
    ],
    ids=["ordered", "priced", "timeline", "conflicts"],
)
def test_each_method_decides_alone(method, releases):
    for model, shop, best in shops(releases):
        decide = method(shop).decide
        # The refutation comes first, so that failures remembered wrongly would spoil the next answer.
        assert best == 0 or decide(best - 1) is None
        assert check(model.instance, model.schedule(decide(best))).value == (best + model.offset) * model.unit


def test_energy_bounds_are_true_and_often_tight():
    gaps = [best - max(Energy(shop).bounds()) for _, shop, best in shops(True)]
    assert min(gaps) == 0
    assert gaps.count(0) > len(gaps) // 3


def test_prices_give_a_true_bound():
    assert all(Prices(shop).bound <= best for _, shop, best in shops(False))
    # Prices of 3 and 1 make each job cost 3, so eight need 24 / 4 = 6; equal prices show only 4.
    _, shop, _ = prepared(ParallelInstance(2, [Job([1, 3])] * 8), 6)
    assert Prices(shop).bound == 6


def by_cores(shop):
    return by_tightest(shop.shortest, lambda jobs: TimelineSearch(shop.only(jobs)).decide)


def test_cores_never_refute_the_optimum():
    for _, shop, best in shops(True):
        with pytest.raises(TurnOverError):
            by_cores(shop)(best)


def test_cores_refute_with_a_part_of_the_jobs():
    # Two of the three long jobs share a machine, which takes 10.
    _, shop, _ = prepared(ParallelInstance(2, [Job(time) for time in (1, 5, 5, 5)]), 10)
    assert by_cores(shop)(9) is None


def test_one_machine():
    for model, shop, best in shops(True, 1):
        jobs = [shop.timed(job, 0) for job in range(len(shop.times))]
        assert order_within(jobs, best - 1, unlimited) is None
        assert model.value([order_within(jobs, best, unlimited)]) == best
        # With preemption, the optimum is the largest least release + work + least delivery of a subset.
        subsets = [
            zip(*some, strict=True) for size in range(len(jobs)) for some in combinations(jobs, size + 1)
        ]
        assert preemptive_bound(jobs) == max(min(r) + sum(p) + min(q) for r, p, q, _ in subsets)


@cache
def busy_shops():
    """Jobs with one length, whose releases and deliveries are short enough for idle time to matter."""
    random, result = Random(7), []
    for _ in range(300):
        machines = random.randint(2, 3)
        heads, tails = random.choice([(4, 4), (9, 9), (2, 12), (9, 0), (0, 9)])
        sets = [None, None, random.sample(range(1, machines + 1), random.randint(1, machines))]
        jobs = [
            Job(random.randint(0, 9), random.randint(0, heads), random.randint(0, tails), random.choice(sets))
            for _ in range(random.randint(3, 8 - machines))
        ]
        instance = ParallelInstance(machines, jobs)
        result.append(prepared(instance, optimum(instance)))
    return result


def test_the_idleness_bound_is_true_and_can_beat_energy():
    better = 0
    for _, shop, best in busy_shops():
        bounds = [
            idleness_bound(shop, machines, jobs, known, depth)
            for machines, jobs in shop.pools
            for known, depth in ((best, 3), (best, 1), (best // 2, 3))
            if jobs
        ]
        assert max(bounds) <= best
        better += max(bounds) > max(Energy(shop).bounds())
    assert better > 5


def test_a_short_job_cannot_both_open_and_end_a_schedule():
    # The short job can fill the first 1 or the last 1 of the 2 + 2 idle units, so 21 + 4 - 1 are needed.
    _, shop, _ = prepared(ParallelInstance(1, [Job(1), Job(10, 2, 2), Job(10, 2, 2)]), 24)
    assert idleness_bound(shop, [0], [0, 1, 2], 21, 3) == 24


def test_fills_never_refute_the_optimum():
    for _, shop, best in busy_shops():
        for each in shop, shop.mirrored():
            with pytest.raises(TurnOverError):
                by_fills(each)(best)


def test_fills_see_a_gap_that_no_job_fills():
    # By time 10 the first machine takes only its own 8, so 8 + 10 of the 20 units are done.
    jobs = [Job(8, eligible=[1]), Job(3), Job(4), Job(5)]
    _, shop, _ = prepared(ParallelInstance(2, jobs), 11)
    assert by_fills(shop)(10) is None


def test_sharing_finds_the_shortest_first_machine():
    random = Random(8)
    for model, shop, best in busy_shops():
        jobs = sorted(range(len(shop.times)), key=shop.release.__getitem__)
        limits = best + random.randint(0, 9), best + random.randint(0, 9)

        def fits(sides, model=model, shop=shop, limits=limits):
            return all(
                all(i in shop.times[job] for job in side) and model.value([side]) <= limits[i]
                for i, side in enumerate(sides)
            )

        def end(side, shop=shop):
            return max(
                (shop.release[job] + sum(shop.shortest[k] for k in side[i:]) for i, job in enumerate(side)),
                default=0,
            )

        splits = [
            [[job for job, at in zip(jobs, where, strict=True) if at == side] for side in (0, 1)]
            for where in product((0, 1), repeat=len(jobs))
        ]
        fitting = list(filter(fits, splits))
        sides = share(shop, jobs, (0, 1), limits, random)
        if fitting:
            assert list(sides) in fitting
            assert end(sides[0]) == min(end(first) for first, _ in fitting)
        else:
            assert sides is None


def test_the_walk_over_pairs_mostly_reaches_the_optimum():
    reached = 0
    for model, _, best in busy_shops():
        bracket = Bracket(model, Progress(Effort()))
        shop = shop_of(model, bracket.spend)
        bracket.offer(greedy(shop))
        bracket.prove(best)
        bracket.take_turn(PairWalk(shop, bracket).improve, 10_000)
        value = check(model.instance, model.schedule(bracket.plan)).value
        reached += value == (best + model.offset) * model.unit
    assert reached > 0.95 * len(busy_shops())


@pytest.mark.parametrize("scale", [1, Fraction(10**60, 7)])
def test_finds_a_planted_perfect_packing(scale):
    # Eight machines are each cut into four jobs, so the mean load is the optimum.
    random, jobs = Random(4), []
    for _ in range(8):
        cuts = [0, *sorted(random.sample(range(1, 500), 3)), 500]
        jobs += [Job((cuts[i + 1] - cuts[i]) * scale) for i in range(4)]
    assert_proved(ParallelInstance(8, jobs), 500 * scale)


@pytest.mark.parametrize("steps", [0, 3_000, 100_000])
def test_any_budget_gives_a_valid_and_repeatable_answer(steps):
    random = Random(5)
    for machines in (1, 3, 20):
        instance = draw(random, 150, machines)
        answer = solve(instance, Effort(steps=steps))
        assert 0 < answer.lower_bound <= check(instance, answer.schedule).value
        assert answer == solve(instance, Effort(steps=steps))


def test_carlier_forces_no_job_out_of_a_block_that_it_fits():
    random = Random(6)
    for _ in range(2500):
        jobs = [(random.randint(0, 9), random.randint(0, 4), random.randint(0, 9), job) for job in range(5)]
        best = optimum(ParallelInstance(1, [Job(time, head, tail) for head, time, tail, _ in jobs]))
        assert order_within(jobs, best, unlimited) is not None
        assert order_within(jobs, best - 1, unlimited) is None
