"""Groups: on each machine, at most one lot of each group, and the most urgent group first."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from math import ceil, floor

from ortools.sat.python.cp_model import CpModel, IntVar, LinearExpr

from reference.cpsat.formulation import Formulation, Model, Solution, new_flag, new_model, running_loads
from reference.cpsat.limits import (
    MAX_CHOICES,
    DoesNotFitError,
    check_number,
    check_size,
    check_valid,
    common_unit,
)
from reference.problems import GroupsInstance, GroupsSchedule, Lot, Number

# For each group, the most urgent first, the size of its lot on each machine.
Sizes = list[list[int]]


def formulation(instance: GroupsInstance) -> Formulation[Sizes]:
    return _Stretch(instance) if instance.has_deadlines else _Delivery(instance)


class _Lots(Formulation[Sizes]):
    """What the two objectives share. Times count in multiples of `tick`."""

    def __init__(self, instance: GroupsInstance) -> None:
        check_size(len(instance) * instance.machines, MAX_CHOICES // 4)
        self.groups = sorted(instance.groups, key=lambda group: group.deadline or -(group.delivery or 0))
        self.machines = instance.machines
        times = [
            [
                (instance.setup_time(group, i), instance.unit_time(group, i))
                for i in range(1, self.machines + 1)
            ]
            for group in self.groups
        ]
        deliveries = [group.delivery or 0 for group in self.groups]
        self.tick = tick = common_unit([*deliveries, *(t for row in times for pair in row for t in pair)])
        self.times = [[(setup // tick, each // tick) for setup, each in row] for row in times]
        self.delivery = [delivery // tick for delivery in deliveries]
        for group, row in zip(self.groups, self.times, strict=True):
            # The first plan bisects over this range.
            check_number(max(group.size, min(setup + each * group.size for setup, each in row) // len(row)))

    def first_plan(self) -> Sizes:
        """Each group in turn is split so that it ends as early as it can."""
        plan = []
        loads = [0] * self.machines
        for index, group in enumerate(self.groups):
            end, left, sizes = self._earliest_end(index, loads), group.size, []
            for fitting in self._fitting(index, loads, end):
                sizes.append(min(fitting, left))
                left -= sizes[-1]
            plan.append(sizes)
            loads = self._after(index, loads, sizes)
        return plan

    def _fitting(self, group: int, loads: Sequence[int], end: int) -> Iterator[int]:
        """How many items of the group each machine can finish by `end`."""
        size = self.groups[group].size
        for load, (setup, each) in zip(loads, self.times[group], strict=True):
            room = end - load - setup
            yield 0 if room < each else min(size, room // each) if each else size

    def _earliest_end(self, group: int, loads: Sequence[int]) -> int:
        size = self.groups[group].size
        low, high = min(loads), min(self._after(group, loads, [size] * self.machines))
        while low < high:
            middle = (low + high) // 2
            low, high = (
                (low, middle) if sum(self._fitting(group, loads, middle)) >= size else (middle + 1, high)
            )
        return low

    def _after(self, group: int, loads: Sequence[int], sizes: Sequence[int]) -> list[int]:
        return [
            load + setup + each * size if size else load
            for load, (setup, each), size in zip(loads, self.times[group], sizes, strict=True)
        ]

    def _ends(self, plan: Sizes) -> Iterator[int]:
        """For each group, the time by which it and all more urgent ones are done."""
        loads = [0] * self.machines
        for group, sizes in enumerate(plan):
            loads = self._after(group, loads, sizes)
            yield max(loads)

    def _least_ends(self) -> Iterator[int]:
        """Lower bounds on `_ends`."""
        work = 0
        for index, (group, row) in enumerate(zip(self.groups, self.times, strict=True)):
            work += min(setup for setup, _ in row) + group.size * min(each for _, each in row)
            yield max(-(-work // self.machines), self._earliest_end(index, [0] * self.machines))

    def schedule(self, plan: Sizes) -> GroupsSchedule:
        return GroupsSchedule(
            [
                Lot(group.id, machine, size)
                for group, sizes in zip(self.groups, plan, strict=True)
                for machine, size in enumerate(sizes, 1)
                if size
            ]
        )

    def _split(
        self, model: CpModel, known: Sizes, latest: Sequence[int], limit: Callable[[int, LinearExpr], object]
    ) -> Callable[[Solution], Sizes]:
        """Add lots that could end by `latest`, and call `limit` with each group and each load up to it.

        A limit holds whether or not its group is on the machine, since the groups before it are more urgent.
        """
        lots: list[dict[int, IntVar]] = [{} for _ in self.groups]
        terms = defaultdict(list)
        for group, sizes in enumerate(lots):
            for machine, most in enumerate(self._fitting(group, [0] * self.machines, latest[group])):
                if not most:
                    continue
                name, hint = f"group{group}_on{machine + 1}", known[group][machine]
                size = sizes[machine] = model.new_int_var(0, most, f"{name}_size")
                model.add_hint(size, hint)
                used = new_flag(model, name, hint > 0)
                model.add(size <= most * used)
                model.add(size >= used)
                setup, each = self.times[group][machine]
                terms[machine].append((group, [(used, setup), (size, each)]))
            model.add(sum(sizes.values()) == self.groups[group].size)
        longest = check_number(max(latest))
        for on_machine in terms.values():
            for group, load in running_loads(model, on_machine, longest):
                limit(group, load)
        return lambda solution: [
            [solution(sizes[i]) if i in sizes else 0 for i in range(self.machines)] for sizes in lots
        ]


class _Delivery(_Lots):
    def __init__(self, instance: GroupsInstance) -> None:
        super().__init__(instance)
        self.unit = self.tick

    def _latest_delivery(self, ends: Iterator[int]) -> int:
        return max(end + delivery for end, delivery in zip(ends, self.delivery, strict=True))

    def simple_bound(self) -> int:
        return self._latest_delivery(self._least_ends())

    def value(self, plan: Sizes) -> int:
        return self._latest_delivery(self._ends(plan))

    def model(self, known: Sizes) -> Model[Sizes]:
        horizon = self.value(known)
        model, objective = new_model(self.simple_bound(), horizon)
        latest = [horizon - delivery for delivery in self.delivery]
        read = self._split(
            model, known, latest, lambda group, load: model.add(load + self.delivery[group] <= objective)
        )
        return Model(model, read)


class _Stretch(_Lots):
    unit = 1

    def __init__(self, instance: GroupsInstance) -> None:
        super().__init__(instance)
        self.deadlines = [Fraction(group.deadline or 0) / self.tick for group in self.groups]

    def _stretch(self, ends: Iterator[int]) -> Fraction:
        return max(end / deadline for end, deadline in zip(ends, self.deadlines, strict=True))

    def simple_bound(self) -> Fraction:
        return self._stretch(self._least_ends())

    def value(self, plan: Sizes) -> Fraction:
        return self._stretch(self._ends(plan))

    def _latest(self, known: Sizes) -> list[int]:
        stretch = self.value(known)
        return [floor(stretch * deadline) for deadline in self.deadlines]

    def model(self, known: Sizes) -> Model[Sizes]:
        """Beat the stretch of `known` by as many steps as possible, which needs no common denominator.

        The objective counts down from `top`, which `known` reaches. At `top - 1`, each group ends strictly
        before that stretch times its deadline. So a minimum of `top` proves `known` optimal.
        """
        stretch, deadlines = self.value(known), self.deadlines
        top = ceil((stretch - self.simple_bound()) * deadlines[0]) + 1
        steps = [check_number(round(deadline / deadlines[0])) for deadline in deadlines]
        bases = [
            check_number(ceil(stretch * deadline) - 1 - (top - 1) * step)
            for deadline, step in zip(deadlines, steps, strict=True)
        ]
        model, objective = new_model(0, top)
        read = self._split(
            model,
            known,
            self._latest(known),
            lambda group, load: model.add(load <= bases[group] + steps[group] * objective),
        )

        def bound_from(least: int) -> Number:
            # Every plan overruns some group's limit at one step below `least`.
            rows = zip(bases, steps, deadlines, strict=True)
            return min((base + step * (least - 1) + 1) / due for base, step, due in rows) if least else 0

        return Model(model, read, bound_from)

    def exported(self) -> tuple[CpModel, str]:
        try:
            return self._over_common_denominator()
        except DoesNotFitError:
            return self._tardiness()

    def _over_common_denominator(self) -> tuple[CpModel, str]:
        known = self.first_plan()
        unit = common_unit(1 / deadline for deadline in self.deadlines)
        weights = [check_number(1 / deadline // unit) for deadline in self.deadlines]
        model, objective = new_model(0, self.value(known) // unit)
        self._split(
            model,
            known,
            self._latest(known),
            lambda group, load: model.add(weights[group] * load <= objective),
        )
        check_valid(model)
        return model, f"The instance's optimum, the least stretch, is the model's minimum times {unit}."

    def _tardiness(self) -> tuple[CpModel, str]:
        known = self.first_plan()
        dues = [check_number(floor(deadline)) for deadline in self.deadlines]
        late = max(0, *(end - due for end, due in zip(self._ends(known), dues, strict=True)))
        model, objective = new_model(0, late)
        latest = [due + late for due in dues]
        self._split(model, known, latest, lambda group, load: model.add(load <= dues[group] + objective))
        return model, (
            "The stretch does not fit 64 bits, so the model minimises the largest tardiness, rounded up to "
            f"units of {self.tick}: all deadlines can be met exactly when its minimum is 0."
        )
