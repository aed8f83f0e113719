"""What each problem gives the solver, and the parts that the models share."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Generic, TypeVar

from ortools.sat.python.cp_model import CpModel, IntVar, LinearExpr

from reference.cpsat.limits import check_number
from reference.problems import Number, Schedule

Plan = TypeVar("Plan")
Solution = Callable[[IntVar], int]
Term = tuple[IntVar, int]

_LONGEST_ROW = 64


@dataclass(frozen=True)
class Model(Generic[Plan]):
    """A model that is known to have a solution. Its objective is one variable, never negative.

    `bound_from` turns a lower bound on that variable into one on the formulation's value.
    """

    cp: CpModel
    read: Callable[[Solution], Plan]
    bound_from: Callable[[int], Number] = int


class Formulation(ABC, Generic[Plan]):
    """An instance scaled to integers. A plan is a schedule in whatever form suits the problem.

    Values and bounds count in multiples of `unit`.
    """

    unit: Number

    @abstractmethod
    def first_plan(self) -> Plan:
        """A quick plan, which gives the horizon and the hint."""

    @abstractmethod
    def simple_bound(self) -> Number:
        """A lower bound that needs no solver."""

    @abstractmethod
    def value(self, plan: Plan) -> Number: ...

    @abstractmethod
    def schedule(self, plan: Plan) -> Schedule: ...

    @abstractmethod
    def model(self, known: Plan) -> Model[Plan]:
        """A model that holds `known` and an optimal plan."""

    def exported(self) -> tuple[CpModel, str]:
        meaning = f"The instance's optimum is the model's minimum times {self.unit}."
        return self.model(self.first_plan()).cp, meaning


def new_model(lowest: int, known: int) -> tuple[CpModel, IntVar]:
    """An empty model and the variable that it minimises, which some plan brings down to `known`."""
    model = CpModel()
    objective = model.new_int_var(lowest, check_number(known), "objective")
    model.add_hint(objective, known)
    model.minimize(objective)
    return model, objective


def new_flag(model: CpModel, name: str, hint: bool) -> IntVar:
    flag = model.new_bool_var(name)
    model.add_hint(flag, hint)
    return flag


def running_loads(
    model: CpModel, terms: Sequence[tuple[int, Sequence[Term]]], most: int
) -> Iterator[tuple[int, LinearExpr]]:
    """For each run of equal keys in `terms`: the key, and the sum of all terms up to the end of that run.

    Long sums, which must not exceed `most`, continue from a variable, so that the model stays linear in size.
    """
    variables: list[IntVar] = []
    weights: list[int] = []
    for position, (key, more) in enumerate(terms, 1):
        variables += [variable for variable, _ in more]
        weights += [weight for _, weight in more]
        last = position == len(terms)
        if last or terms[position][0] != key:
            load = LinearExpr.weighted_sum(variables, weights)
            yield key, load
            if len(variables) > _LONGEST_ROW and not last:
                variables, weights = [model.new_int_var(0, most, "load")], [1]
                model.add(variables[0] == load)
