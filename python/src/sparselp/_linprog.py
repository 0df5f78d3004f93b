"""SciPy's linprog."""
from __future__ import annotations

import dataclasses
import warnings
from collections.abc import Mapping, Sequence
from typing import Union, cast, get_args

import numpy as np
import scipy.sparse
from numpy.typing import ArrayLike
from scipy.optimize import Bounds, OptimizeResult, OptimizeWarning

from ._program import Answer, Settings, describe_conflict, list_briefly, solve_program
from ._types import Floats, Matrix, ProgramSummary, Solver

Range = Sequence[Union[float, None]]
_CODES = {"optimal": 0, "limit": 1, "interrupted": 1, "infeasible": 2, "unbounded": 3, "stalled": 4}
_SCIPY_METHODS = ("highs", "highs-ds", "highs-ipm", "interior-point", "revised simplex")
_SETTINGS = {field.name for field in dataclasses.fields(Settings)} - {"method"}


def linprog(
    c: ArrayLike, A_ub: Matrix | None = None, b_ub: ArrayLike | None = None, A_eq: Matrix | None = None,
    b_eq: ArrayLike | None = None, bounds: Range | Sequence[Range] | Floats | Bounds | None = (0, None),
    method: str = "auto",
    callback: None = None, options: Mapping[str, float | bool | None] | None = None, x0: ArrayLike | None = None,
    integrality: ArrayLike | None = None,
) -> OptimizeResult:
    """Minimises c @ x subject to A_ub @ x <= b_ub, A_eq @ x == b_eq and the bounds, as `scipy.optimize.linprog` does.

    Parameters
    ----------
    method : one of our solvers. SciPy's own names mean "auto", but for "simplex", which is ours.
    options : "tol" (1e-6), "time_limit" in seconds, "maxiter", "disp", "feasibility" (1e-7), "n_jobs" and "random_state".
    callback, x0, integrality : not supported. A callback or an integer variable is an error, and x0 is ignored.

    Returns
    -------
    SciPy's fields, with `bound` on the optimum, and the `summary` of solvelp. An infeasible result has a `conflict`
    with "ineqlin", "eqlin", "variables" and "size", and an unbounded one has the variables of its `ray`.
    """
    settings, verbose = _settings(method, options or {})
    if callback is not None:
        raise NotImplementedError("linprog takes no callback; options={'disp': True} shows each iteration")
    if integrality is not None and np.any(integrality):
        raise ValueError("sparselp solves no integer programs; leave integrality out to solve the relaxation")
    if x0 is not None:
        warnings.warn("x0 is not used", OptimizeWarning, stacklevel=2)
    cost = _vector("c", c)
    if not cost.size:
        raise ValueError("c is empty; give a cost for each variable")
    (less, ceilings), (equal, values) = _rows("ub", A_ub, b_ub, len(cost)), _rows("eq", A_eq, b_eq, len(cost))
    A, limits = _stack(less, equal), _bounds(bounds, len(cost))
    sides = np.concatenate([np.full(len(ceilings), -np.inf), values]), np.concatenate([ceilings, values])
    # No number lies above +inf or below -inf, which the solver is told as two bounds that cross.
    empty = (limits[0] == np.inf) | (limits[1] == -np.inf)
    crossed = np.where(empty, 1.0, limits[0]), np.where(empty, -1.0, limits[1])
    answer = solve_program(cost, A, sides, crossed, settings, verbose, vertex=True)
    return _result(answer, cost, A, sides[1], len(ceilings), limits)


def _settings(method: str, options: Mapping[str, float | bool | None]) -> tuple[Settings, bool]:
    method = method.lower()
    if method not in _SCIPY_METHODS + get_args(Solver):
        raise ValueError(f"Unknown solver {method!r}; give one of {', '.join(get_args(Solver))}")
    if unknown := {name: value for name, value in options.items() if name not in _SETTINGS | {"disp", "presolve"}}:
        warnings.warn(f"Unknown solver options: {unknown}", OptimizeWarning, stacklevel=3)
    settings = Settings(method=cast(Solver, "auto" if method in _SCIPY_METHODS else method))
    given = {name: value for name, value in options.items() if name in _SETTINGS and value is not None}
    return dataclasses.replace(settings, **given), bool(options.get("disp"))


def _numbers(name: str, values: Matrix) -> Floats:
    try:
        return np.asarray(values, dtype=np.float64)
    except (TypeError, ValueError) as fault:
        raise TypeError(f"{name} is not an array of numbers: {fault}") from fault


def _check_finite(name: str, values: Floats) -> None:
    if not np.isfinite(values).all():
        raise ValueError(f"{name} has an entry that is inf, nan or None; all must be finite numbers")


def _vector(name: str, values: ArrayLike | None) -> Floats:
    vector: Floats = np.atleast_1d(_numbers(name, [] if values is None else values).squeeze())
    if vector.ndim != 1:
        raise ValueError(f"{name} has the shape {vector.shape}; give a vector")
    _check_finite(name, vector)
    return vector


def _rows(kind: str, A: Matrix | None, b: ArrayLike | None, variables: int) -> tuple[Floats, Floats]:
    """The matrix may be sparse too."""
    given = np.empty((0, variables)) if A is None else A
    matrix = cast(Floats, A) if scipy.sparse.issparse(A) else _numbers(f"A_{kind}", given)
    if matrix.ndim != 2 or matrix.shape[1] != variables:
        raise ValueError(f"A_{kind} has the shape {matrix.shape}; give it a column for each of the {variables} costs")
    if scipy.sparse.issparse(matrix):
        matrix = scipy.sparse.csr_matrix(matrix, dtype=np.float64)
    _check_finite(f"A_{kind}", np.asarray(matrix.data))
    side = _vector(f"b_{kind}", b)
    if len(side) != matrix.shape[0]:
        raise ValueError(f"b_{kind} has {len(side)} values, and A_{kind} has {matrix.shape[0]} rows; give one for each")
    return matrix, side


def _stack(less: Floats, equal: Floats) -> scipy.sparse.csr_matrix:
    if scipy.sparse.issparse(less) or scipy.sparse.issparse(equal):
        return scipy.sparse.vstack([scipy.sparse.csr_matrix(less), scipy.sparse.csr_matrix(equal)], format="csr")
    return scipy.sparse.csr_matrix(np.vstack([less, equal]))


def _bounds(bounds: Range | Sequence[Range] | Floats | Bounds | None, variables: int) -> tuple[Floats, Floats]:
    if isinstance(bounds, Bounds):
        bounds = np.column_stack(np.broadcast_arrays(bounds.lb, bounds.ub))
    try:
        pairs = np.atleast_2d(np.array((0, None) if bounds is None else bounds, dtype=np.float64))
    except ValueError as fault:
        raise ValueError(f"bounds are not pairs of numbers or None: {fault}") from fault
    if not pairs.size:
        pairs = np.array([[0, np.inf]])
    if pairs.shape != (variables, 2):
        if pairs.shape not in ((1, 2), (2, 1)):
            raise ValueError(f"bounds have the shape {pairs.shape}; give one pair, or one for each of {variables} costs")
        pairs = np.broadcast_to(pairs.ravel(), (variables, 2))
    return np.where(np.isnan(pairs[:, 0]), -np.inf, pairs[:, 0]), np.where(np.isnan(pairs[:, 1]), np.inf, pairs[:, 1])


def _result(
    answer: Answer, cost: Floats, A: scipy.sparse.csr_matrix, sides: Floats, inequalities: int,
    bounds: tuple[Floats, Floats],
) -> OptimizeResult:
    summary, x, y = answer
    status = _CODES[summary["status"]]
    result = OptimizeResult(
        x=None, fun=None, slack=None, con=None, bound=None, status=status, success=status == 0, nit=summary["iterations"],
        crossover_nit=0, summary=summary)
    parts: Sequence[tuple[Floats | None, Floats | None]] = [(None, None)] * 4
    if status not in (2, 3):
        slack, reduced = sides - A @ x, cost - y @ A
        reduced[np.abs(reduced) <= 1e-13 * np.abs(cost)] = 0
        result.update(x=x, fun=float(cost @ x), slack=slack[:inequalities], con=slack[inequalities:], bound=summary["bound"])
        parts = [
            (result.slack, y[:inequalities]), (result.con, y[inequalities:]),
            (x - bounds[0], np.where(np.isfinite(bounds[0]), np.maximum(reduced, 0), 0)),
            (bounds[1] - x, np.where(np.isfinite(bounds[1]), np.minimum(reduced, 0), 0)),
        ]
    for name, (residual, marginals) in zip(("ineqlin", "eqlin", "lower", "upper"), parts):
        result[name] = OptimizeResult(residual=residual, marginals=marginals)
    result.message = _explain(result, summary, inequalities)
    return result


def _explain(result: OptimizeResult, summary: ProgramSummary, inequalities: int) -> str:
    """Returns the message, and adds the conflict or the ray to the result."""
    if conflict := summary.get("conflict"):
        rows = conflict["rows"]
        result.conflict = OptimizeResult(
            conflict, ineqlin=[i for i in rows if i < inequalities],
            eqlin=[i - inequalities for i in rows if i >= inequalities])
        names = [f"A_ub[{i}]" if i < inequalities else f"A_eq[{i - inequalities}]" for i in rows]
        names += [f"bounds[{j}]" for j in conflict["variables"]]
        return "The problem is infeasible: " + describe_conflict(names, conflict["size"])
    if result.status == 3:
        result.ray = summary["ray"]
        return f"The problem is unbounded along {list_briefly([f'x[{j}]' for j in result.ray])}."
    if result.status == 0:
        return "Optimization terminated successfully."
    reason = summary.get("reason", "The time or iteration limit was reached")
    return f"{reason}. x is the best so far, at a gap of {summary['gap']}."
