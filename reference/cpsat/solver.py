"""Runs CP-SAT on a formulation, and believes only what is safe to believe."""

import math
import threading
import time
from typing import Generic, NamedTuple

from ortools.sat.python import cp_model

from reference.cpsat.formulation import Formulation, Model, Plan, Solution
from reference.cpsat.limits import DoesNotFitError, check_number, check_valid
from reference.problems import Answer, Effort, Number, simplest

_SECONDS_BETWEEN_REPORTS = 0.05
# Ten workers or more can give a false "infeasible": https://github.com/google/or-tools/issues/5295
_MOST_WORKERS = 8


class _Stage(NamedTuple):
    """A stage that does not prove may use presolve: only its plans are kept, and those get checked."""

    proves: bool
    work: float  # In CP-SAT's deterministic seconds.


_STAGES = (_Stage(True, 0.1), _Stage(False, 1.5), _Stage(True, math.inf))


class _ContradictionError(Exception):
    """The solver has denied a plan that is known."""


class Progress(Generic[Plan]):
    """The best plan and bound so far. The solver's threads call the `offer` methods."""

    def __init__(self, formulation: Formulation[Plan], effort: Effort) -> None:
        self._formulation = formulation
        self._report = effort.report
        self._lock = threading.Lock()
        self._next_report = -math.inf
        self.plan = formulation.first_plan()
        self.value = formulation.value(self.plan)
        self.bound = formulation.simple_bound()

    def answer(self, note: str = "") -> Answer:
        bound = simplest(self.bound * self._formulation.unit)
        return Answer(self._formulation.schedule(self.plan), bound, note)

    def offer_plan(self, plan: Plan) -> None:
        value = self._formulation.value(plan)
        with self._lock:
            if value < self.value:
                self.plan, self.value = plan, value
                self._report_if_due()

    def offer_bound(self, bound: Number) -> None:
        # A bound that would close the gap has to wait for the solver's final status.
        with self._lock:
            if self.bound < bound < self.value:
                self.bound = bound
                self._report_if_due()

    def _report_if_due(self) -> None:
        if time.monotonic() >= self._next_report:
            self._report(self.answer())
            self._next_report = time.monotonic() + _SECONDS_BETWEEN_REPORTS


class _Listener(cp_model.CpSolverSolutionCallback, Generic[Plan]):
    def __init__(self, model: Model[Plan], progress: Progress[Plan]) -> None:
        super().__init__()
        self._model = model
        self._progress = progress

    def on_solution_callback(self) -> None:
        self.on_solution(self.value)

    def on_solution(self, solution: Solution) -> None:
        self._progress.offer_plan(self._model.read(solution))

    def on_bound(self, bound: float) -> None:
        # This callback only has the integer bound as a float, which is exact below 2^53.
        if 0 <= bound < 2**53:
            self._progress.offer_bound(self._model.bound_from(int(bound)))


def minimise(formulation: Formulation[Plan], effort: Effort) -> Answer:
    """Try a quick proof; failing that, look for a better plan, which tightens the model, and prove again."""
    progress = Progress(formulation, effort)
    # Beyond the solver's numbers the engine abstains, even where its simple bound would do.
    check_number(math.ceil(progress.value))
    effort.report(progress.answer())
    try:
        for stage in _STAGES:
            # Only the stretch needs more than one model in a stage.
            again = True
            while again and progress.bound < progress.value and not effort.expired():
                model = formulation.model(progress.plan)
                check_valid(model.cp)
                again = _run(model, progress, effort, stage)
    except (DoesNotFitError, _ContradictionError) as reason:
        return progress.answer(str(reason))
    return progress.answer()


def _run(model: Model[Plan], progress: Progress[Plan], effort: Effort, stage: _Stage) -> bool:
    """Whether the model was solved to the end and gave a better plan."""
    solver = new_solver(effort)
    if effort.expired():
        return False
    value_before, bound_before = progress.value, progress.bound
    listener = _Listener(model, progress)
    solver.parameters.max_deterministic_time = stage.work
    if stage.proves:
        solver.best_bound_callback = listener.on_bound
    else:
        solver.parameters.cp_model_presolve = True
    status = solver.solve(model.cp, listener)
    bound = progress.bound
    if status in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        listener.on_solution(solver.value)
        if stage.proves:
            # `best_objective_bound` is a float; this field is the integer behind it.
            bound = max(bound, model.bound_from(solver.response_proto.inner_objective_lower_bound))
    # Every model has a solution, so "infeasible" is never a proof: it is a fault of the solver.
    refused = stage.proves and status in (cp_model.INFEASIBLE, cp_model.MODEL_INVALID)
    if refused or bound > progress.value:
        progress.bound = bound_before
        raise _ContradictionError(f"CP-SAT's answer ({status.name}) contradicts a known schedule")
    progress.bound = bound
    return status == cp_model.OPTIMAL and progress.value < value_before


def new_solver(effort: Effort) -> cp_model.CpSolver:
    solver = cp_model.CpSolver()
    parameters = solver.parameters
    parameters.num_workers = min(effort.threads, _MOST_WORKERS)
    parameters.max_time_in_seconds = effort.seconds_left()
    # The gap is measured in floats, so any limit on it ends the search too early on large numbers.
    parameters.absolute_gap_limit = 0
    parameters.relative_gap_limit = 0
    # Otherwise CP-SAT swallows Ctrl-C and does not give the handler back.
    parameters.catch_sigint_signal = False
    # Presolve can call a feasible model infeasible: https://github.com/google/or-tools/issues/5274
    parameters.cp_model_presolve = False
    # Inclusion detection can cut off the optimum: https://github.com/google/or-tools/issues/5293
    parameters.presolve_inclusion_work_limit = 0

    def interrupt() -> None:
        # `stop_search` does nothing until the solve has begun; the time limit covers that moment.
        parameters.max_time_in_seconds = 0
        solver.stop_search()

    effort.on_stop(interrupt)
    return solver
