"""Algorithm DPε, which meets deadlines to within a factor of 1 + ε."""

from collections.abc import Sequence
from fractions import Fraction
from math import floor

from approx.budget import DEFAULT_MAX_STATES, StateBudget
from approx.catalogue import Guarantee, catalogued, read_epsilon
from approx.groups.grid import GridGroup
from approx.groups.lots import completions, deadline_of, run_lots
from approx.groups.steps import GroupStep
from approx.scaling import common_denominator, scaled
from approx.trace import Trace
from reference.problems import Group, GroupsInstance, GroupsSchedule, Number, simplest


@catalogued(
    "groups-fptas",
    variant="deadlines",
    guarantee=Guarantee.plus_epsilon(1, "C_j ≤ (1+ε)·d_j whenever all deadlines can be met"),
    source="Brucker, Kovalyov and Werner, §3 (DPε)",
)
def groups_fptas(
    instance: GroupsInstance,
    *,
    epsilon: object = None,
    max_states: int = DEFAULT_MAX_STATES,
    trace: Trace | None = None,
) -> GroupsSchedule | None:
    """Add the groups by deadline, and round the machine loads up to multiples of ε·d_j/G after each.

    Guarantee: a returned schedule has C_j ≤ (1+ε)·d_j, and None proves that the deadlines cannot all be met.
    Time: O(G^(2m+1)/ε^(2m)) for G groups, whatever their sizes. Source: Brucker, Kovalyov and Werner, §3
    (Theorem 5). Raises BudgetExceededError beyond `max_states`.
    """
    program = RoundedProgram(instance, read_epsilon(epsilon), max_states)
    return program.run([deadline_of(group) for group in instance.groups], Trace() if trace is None else trace)


class RoundedProgram:
    """DPε for the groups of an instance, with any deadlines. All its runs share one budget."""

    def __init__(self, instance: GroupsInstance, epsilon: Number, max_states: int) -> None:
        self.instance, self.epsilon = instance, epsilon
        self.top = floor(len(instance) * (1 + Fraction(1) / epsilon))
        self.parameters = {"epsilon": epsilon, "top_level": self.top}
        self._advice = f"--epsilon {max(2 * epsilon, Fraction(1, 2))}, fewer machines or fewer groups"
        self.budget = StateBudget(max_states, self._advice)
        self.budget.spend(len(instance) * instance.machines)
        machines = range(1, instance.machines + 1)
        self.units = [[instance.unit_time(group, at) for at in machines] for group in instance.groups]
        self.setups = [[instance.setup_time(group, at) for at in machines] for group in instance.groups]
        self.times = {time for row in self.units + self.setups for time in row}

    def run(self, deadlines: Sequence[Number], trace: Trace) -> GroupsSchedule | None:
        """Steps 1 to 3. `deadlines` are in the order of the instance's groups, and may be 0."""
        from approx.groups.states import layers_of  # NumPy is slow to import.

        order = sorted(range(len(deadlines)), key=deadlines.__getitem__)
        groups = [self.instance.groups[index] for index in order]
        steps = [Fraction(self.epsilon * deadlines[index], len(order)) for index in order]
        factor = common_denominator([*steps, *self.times])
        grid = [self._on_grid(index, step, factor) for index, step in zip(order, steps, strict=True)]
        layers = layers_of(grid, self.budget, self._advice)

        chain: list[list[int]] = []
        if len(layers[-1].levels):
            # Step 3 takes any final state.
            row = layers[-1].levels.max(axis=1).argmin()
            for layer in reversed(layers):
                chain.append(layer.levels[row].tolist())
                row = layer.parents[row]
            chain.reverse()

        trace.parameters.update(self.parameters)
        for index, layer in enumerate(layers):
            loads = tuple(simplest(level * steps[index]) for level in chain[index]) if chain else None
            trace.states += len(layer.levels)
            trace.steps.append(
                GroupStep(
                    "group",
                    "§3, equation (4)",
                    f"split group {groups[index].id} in every way and round the loads up to its grid"
                    + (f"; the schedule goes through ({', '.join(map(str, loads))})" if loads else ""),
                    {"grid": simplest(steps[index]), "states": len(layer.levels)},
                    None,
                    None,
                    groups[index].id,
                    layer.levels.tolist,
                    loads,
                )
            )
        if not chain:
            trace.branches["no schedule"] += 1
            trace.record("no schedule", "Theorem 5", "no state is left, so the deadlines cannot all be met")
            return None
        trace.value = simplest(max(chain[-1]) * steps[-1])
        schedule = self._way_back(groups, grid, chain, trace)
        ends = completions(self.instance, schedule)
        trace.branches.update(
            "stretched deadline" for end, deadline in zip(ends, deadlines, strict=True) if end > deadline
        )
        return schedule

    def _on_grid(self, index: int, step: Fraction, factor: int) -> GridGroup:
        size = self.instance.groups[index].size
        units, setups = scaled(self.units[index], factor), scaled(self.setups[index], factor)
        if step == 0:  # A deadline of 0 allows the load 0 alone, and any grid has that.
            return GridGroup(size, units, setups, 1, 0)
        return GridGroup(size, units, setups, int(step * factor), self.top)

    def _way_back(
        self, groups: list[Group], grid: list[GridGroup], chain: list[list[int]], trace: Trace
    ) -> GroupsSchedule:
        lots = []
        before = [0] * self.instance.machines
        for group, on_grid, levels in zip(groups, grid, chain, strict=True):
            after = [level * on_grid.step for level in levels]
            sizes = on_grid.split(before, after)
            lots += [(group, machine, size) for machine, size in enumerate(sizes, 1)]
            before = after
            units = [unit for unit, size in zip(on_grid.units, sizes, strict=True) if size]
            happened = {
                "splitting": len(units) > 1,
                "zero processing time": 0 in units,
                "items shorter than the grid": any(0 < unit < on_grid.step for unit in units),
            }
            trace.branches.update(branch for branch, seen in happened.items() if seen)
        schedule = run_lots(self.instance, lots)
        trace.record(
            "lots",
            "§3, (5) to (7)",
            "find lot sizes that lead from each state to the next, and run the lots by deadline",
            schedule=lambda: schedule,
        )
        return schedule
