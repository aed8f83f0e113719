"""Branch and bound on HiGHS's linear programs, for models that say what to branch on first.

HiGHS takes no priorities. On the groups' models it branches on lot sizes early, and needs ten times as long.
"""

import math
from collections.abc import Callable
from typing import Any, NamedTuple

import highspy
import numpy as np
import pulp

from reference.milp.model import Model, Outcome
from reference.problems import Effort

# A tree that outgrows this is left to HiGHS, which has cuts.
MAX_NODES = 12_000

_NOISE = 1e-6
# A node is dropped only if its objective is too high by this much.
_MARGIN = 0.01

_Status = highspy.HighsModelStatus


class _Node(NamedTuple):
    lower: Any
    upper: Any
    parent_objective: float
    # The last branch: (0 for down or 1 for up, column), and how far it moves that column.
    branch: tuple[int, int] = (0, 0)
    distance: float = 0


def run(highs: Any, model: Model, effort: Effort, offer: Callable[[Any], None]) -> Outcome:
    """Solve the model that `highs` holds, and give the columns of each better solution to `offer`."""
    variables = model.problem.variables()
    names = [variable.name for variable in variables]
    columns = np.arange(len(variables), dtype=np.int32)
    first = np.isin(names, [variable.name for variable in model.branch_first])
    whole = np.array([variable.cat == pulp.LpInteger for variable in variables])
    objective_column = names.index(model.objective.name)
    whole_objective, whole[objective_column] = whole[objective_column], False
    program = highs.getLp()
    stack = [_Node(np.array(program.col_lower_), np.array(program.col_upper_), -math.inf)]
    highs.changeColsIntegrality(len(columns), columns, np.zeros(len(columns), np.uint8))
    highs.setOptionValue("presolve", "off")
    # Pseudo-costs: how much the objective has risen, and over what distance, for each way and column.
    rises, distances = np.ones((2, len(columns))), np.ones((2, len(columns)))
    cutoff = stack[0].upper[objective_column] + _MARGIN
    best = math.inf
    for _ in range(MAX_NODES):
        if not stack or effort.expired():
            break
        highs.changeColsBounds(len(columns), columns, stack[-1].lower, stack[-1].upper)
        highs.run()
        status = highs.getModelStatus()
        if status not in (_Status.kOptimal, _Status.kInfeasible):
            break
        node = stack.pop()
        objective = highs.getObjectiveValue() if status == _Status.kOptimal else cutoff + 1
        if node.distance:
            rises[node.branch] += max(0, objective - node.parent_objective)
            distances[node.branch] += node.distance
        if objective > cutoff:
            continue
        solution = highs.getSolution()
        values = np.array(solution.col_value)
        parts = values % 1
        fractional = whole & (parts > _NOISE) & (parts < 1 - _NOISE)
        if not fractional.any():
            offer(values)
            best = math.ceil(objective - _MARGIN) if whole_objective else objective - _MARGIN
            cutoff = best - 1 + _MARGIN if whole_objective else best
            continue
        candidates = fractional & first if (fractional & first).any() else fractional
        guesses = rises / distances * [parts, 1 - parts]
        column = int(np.where(candidates, (guesses + 1e-3).prod(axis=0), -1).argmax())
        lower, upper = _fixed(node, np.where(whole, solution.col_dual, 0), cutoff - objective)
        below, above = upper.copy(), lower.copy()
        below[column], above[column] = math.floor(values[column]), math.ceil(values[column])
        down = _Node(lower, below, objective, (0, column), parts[column])
        up = _Node(above, upper, objective, (1, column), 1 - parts[column])
        stack += [up, down] if guesses[0, column] < guesses[1, column] else [down, up]
    return Outcome(min([best, *(node.parent_objective for node in stack)]))


def _fixed(node: _Node, costs: Any, room: float) -> tuple[Any, Any]:
    """A whole column can leave its bound only so far before its reduced cost uses up the room."""
    reach = np.floor(room / np.maximum(np.abs(costs), _NOISE) + _NOISE)
    return (
        np.where(costs < -_NOISE, np.maximum(node.lower, node.upper - reach), node.lower),
        np.where(costs > _NOISE, np.minimum(node.upper, node.lower + reach), node.upper),
    )
