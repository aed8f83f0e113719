"""The programme for equal groups, alone and within the search."""

from fractions import Fraction
from functools import cache
from itertools import product
from random import Random

from reference.checker import check
from reference.problems import Effort, Group, GroupsInstance
from reference.search import solve
from reference.search.groups.equal import Forest, equal_lots_within
from reference.search.groups.shop import Shop
from reference.search.progress import Progress
from reference.search.trials import Trial


def least_makespan(row, count):
    """From the set of all loads that some split of each group can reach."""
    splits = [each for each in product(range(row.size + 1), repeat=len(row.times)) if sum(each) == row.size]
    costs = [
        [lot and setup + lot * each for lot, (setup, each) in zip(lots, row.times, strict=True)]
        for lots in splits
    ]
    states = {(0,) * len(row.times)}
    for _ in range(count):
        states = {tuple(map(int.__add__, loads, cost)) for loads in states for cost in costs}
    return min(map(max, states))


@cache
def shops():
    random, result = Random(0), []
    for _ in range(300):
        machines, count, size = random.choice(
            [(1, 3, 4), (2, 6, 7), (3, 3, 6), (4, 2, 6), (4, 3, 3), (5, 2, 3)]
        )
        kinds = [(random.randint(0, 5), random.randint(0, 6)) for _ in range(random.randint(1, machines))]
        each, setup = zip(*random.choices(kinds, k=machines), strict=True)
        groups = [Group(random.randint(size // 2, size), each, setup)] * count
        shop = Shop(GroupsInstance(machines, groups), groups, Progress(Effort()))
        result.append((shop, least_makespan(shop.rows[0], count)))
    return result


def assert_ends_at(shop, plan, time):
    assert [sum(sizes) for sizes in plan] == [row.size for row in shop.rows]
    assert min(map(min, plan)) >= 0
    assert max(shop.completions(plan, Progress(Effort()))) == time


def test_the_programme_decides_alone():
    trial, beyond_chains = Trial(Progress(Effort())), 0
    for shop, best in shops():
        forest = Forest(shop, best)
        assert_ends_at(shop, forest.lots(forest.best(trial)), best)
        assert best == 0 or Forest(shop, best - 1).best(trial).items < forest.wanted
        beyond_chains += forest.chain().items < forest.wanted
    assert beyond_chains


def test_the_quick_tests_change_no_answer():
    trial = Trial(Progress(Effort()))
    for shop, best in shops():
        assert_ends_at(shop, equal_lots_within(shop, best, trial), best)
        assert equal_lots_within(shop, best - 1, trial) is None


def test_one_machine_completes_three_groups():
    # By time 18 each slow machine runs 3 items of its own group, and the first adds 2 to each: 3 × (4 + 2).
    groups = [Group(5, (1, 5, 5, 5), (4, 3, 3, 3))] * 3
    forest = Forest(Shop(GroupsInstance(4, groups), groups, Progress(Effort())), 18)
    assert forest.best(Trial(Progress(Effort()))).items >= 15


def test_many_groups_take_few_steps():
    # Five whole groups and a quarter take 5 × 50 + 20 = 270. By 269, a machine handles at most 200 items in
    # five lots, or 209 in more, and 4 × 209 is below 21 × 40.
    instance = GroupsInstance(4, [Group(40, 1, 10, deadline=100)] * 21)
    answer = solve(instance, Effort(steps=50_000))
    assert answer.lower_bound == check(instance, answer.schedule).value == Fraction(270, 100)
