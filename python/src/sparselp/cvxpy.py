"""A solver for CVXPY: `problem.solve(solver=SparseLP())`."""
from __future__ import annotations

import dataclasses
import sys
from collections.abc import Mapping
from typing import TYPE_CHECKING, TypedDict

import numpy as np
import scipy.sparse

from ._program import Answer, Settings, describe_conflict, list_briefly, solve_program
from ._types import Floats, ProgramSummary
from ._worker import find_binary

try:
    import cvxpy.settings as keys
    from cvxpy.error import SolverError
    from cvxpy.reductions.solution import Solution, failure_solution
    from cvxpy.reductions.solvers.conic_solvers.conic_solver import ConicSolver
    from cvxpy.reductions.solvers.utilities import extract_dual_value, get_dual_values
except ModuleNotFoundError as missing:
    raise ModuleNotFoundError("sparselp.cvxpy needs CVXPY; install sparselp[cvxpy]", name=missing.name) from missing

if TYPE_CHECKING:
    from cvxpy import Constraint
    from cvxpy.problems.problem_form import ProblemForm
    from cvxpy.reductions.dcp2cone.cone_matrix_stuffing import ConeDims, ParamConeProg

__all__ = ["SparseLP"]

_STATUSES = {
    "optimal": keys.OPTIMAL, "limit": keys.USER_LIMIT, "interrupted": keys.USER_LIMIT, "infeasible": keys.INFEASIBLE,
    "unbounded": keys.UNBOUNDED,
}
# A run that stalls within this gap is still a usable answer.
_INACCURATE = 1e-3
_OPTIONS = [field.name for field in dataclasses.fields(Settings) if field.name != "method"]


class _Data(TypedDict):
    """A·x + s = b, where s is zero in the first rows and not negative in the others."""

    c: Floats
    A: scipy.sparse.csc_matrix
    b: Floats
    dims: ConeDims
    param_prob: ParamConeProg


class _Inverse(TypedDict):
    var_id: int
    offset: float
    eq_constr: list[Constraint]
    other_constr: list[Constraint]


class SparseLP(ConicSolver):
    """Solves linear programs, which is what any model of abs, pos, maximum, norm1, norm_inf and sum_largest becomes.

    `solve` takes `tol` (1e-6), `time_limit` in seconds, `maxiter`, `feasibility` (1e-7), `n_jobs`, `random_state` and
    `algorithm`, which names one of our solvers. `solver_stats.extra_stats` is the summary of solvelp. Its "conflict"
    lists the "constraints" that cannot hold together, each as its id with the entries that take part, and its
    "ray_variables" does so for the variables along which an objective is unbounded. "message" says either in words.
    """

    # BOUNDED_VARIABLES stays off: with it, CVXPY 1.9.2 derives wrong bounds for the maximum of a dense product.

    def name(self) -> str:
        return "SPARSELP"

    def import_solver(self) -> None:
        find_binary()

    def cite(self, data: _Data) -> str:
        return "@misc{sparselp, title = {sparselp}}"

    def can_solve(self, problem_form: ProblemForm) -> bool:
        if super().can_solve(problem_form):
            return True
        cones = sorted(cone.__name__ for cone in problem_form.cones() if cone not in self.SUPPORTED_CONSTRAINTS)
        raise SolverError(
            f"SPARSELP solves linear programs, and this model needs the cones {', '.join(cones)}. Write it with piecewise "
            "linear atoms, such as norm1, norm_inf, abs, pos and maximum, or use a conic solver such as CLARABEL.")

    def solve_via_data(
        self, data: _Data, warm_start: bool, verbose: bool, solver_opts: Mapping[str, float | str],
        solver_cache: None = None,
    ) -> Answer:
        options = {name: value for name, value in solver_opts.items() if name != "use_quad_obj"}
        if unknown := sorted(set(options) - {*_OPTIONS, "algorithm"}):
            raise ValueError(f"SPARSELP has no option {', '.join(unknown)}; it takes algorithm, {', '.join(_OPTIONS)}")
        # CVXPY's solve has a parameter called method itself.
        options["method"] = options.pop("algorithm", "auto")
        free, equations = np.full(len(data["c"]), np.inf), np.arange(len(data["b"])) < data["dims"].zero
        lower, upper = np.where(equations, data["b"], -np.inf), data["b"]
        # No row can reach an infinite side, which the solver is told as two sides that cross.
        empty = (lower == np.inf) | (upper == -np.inf)
        answer = solve_program(
            data["c"], scipy.sparse.csc_matrix(data["A"]), (np.where(empty, 1.0, lower), np.where(empty, -1.0, upper)),
            (-free, free), Settings(**options), verbose)  # type: ignore[arg-type]
        _explain(answer.summary, data["param_prob"])
        if verbose and "message" in answer.summary:
            print(answer.summary["message"], file=sys.stderr)
        return answer

    def invert(self, solution: Answer, inverse_data: _Inverse) -> Solution:
        summary, x, y = solution
        usable = (summary["gap"] or 0) <= _INACCURATE
        status = _STATUSES.get(summary["status"], keys.OPTIMAL_INACCURATE if usable else keys.SOLVER_ERROR)
        statistics = {
            keys.SOLVE_TIME: summary["seconds"]["solve"], keys.SETUP_TIME: summary["seconds"]["read"],
            keys.NUM_ITERS: summary["iterations"], keys.EXTRA_STATS: summary,
        }
        duals = get_dual_values(0 - y, extract_dual_value, inverse_data["eq_constr"] + inverse_data["other_constr"])
        if status not in keys.SOLUTION_PRESENT:
            failure = failure_solution(status, statistics)
            failure.dual_vars = duals if status == keys.INFEASIBLE else {}
            return failure
        offset = float(inverse_data["offset"])
        summary["objective"], summary["bound"] = (
            np.nan if value is None else value + offset for value in (summary["objective"], summary["bound"]))
        return Solution(status, summary["objective"], {inverse_data["var_id"]: x}, duals, statistics)


def _entries(numbers: list[int], starts: Mapping[int, int]) -> dict[int, list[int]]:
    """Groups rows or columns by the id of their owner, and counts them from its start."""
    owners = sorted(starts, key=starts.__getitem__)
    grouped: dict[int, list[int]] = {}
    for number, at in zip(numbers, np.searchsorted([starts[owner] for owner in owners], numbers, side="right")):
        grouped.setdefault(owners[at - 1], []).append(number - starts[owners[at - 1]])
    return grouped


def _explain(summary: ProgramSummary, program: ParamConeProg) -> None:
    if conflict := summary.get("conflict"):
        constraints = {constraint.id: constraint for constraint in program.constraints}
        ends = np.cumsum([0, *(constraint.size for constraint in constraints.values())])
        conflict["constraints"] = _entries(conflict["rows"], dict(zip(constraints, ends.tolist())))
        names = [f"{len(rows)} of constraint {owner}" for owner, rows in conflict["constraints"].items()]
        summary["message"] = "Infeasible: the rows " + describe_conflict(names, conflict["size"])
    elif "ray" in summary:
        summary["ray_variables"] = _entries(summary["ray"], program.var_id_to_col)
        variables = [program.id_to_var[owner].name() for owner in summary["ray_variables"]]
        summary["message"] = f"Unbounded along {list_briefly(variables)}."
