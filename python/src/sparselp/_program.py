"""Solves a linear program that is given as arrays."""
from __future__ import annotations

import json
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import scipy.sparse

from ._binary import Option, spell_flags, translate
from ._settings import limit_options
from ._types import Floats, ProgramSummary, Seed, Solver
from ._worker import borrow_worker


@dataclass(frozen=True)
class Settings:
    """What `linprog` takes as options, and CVXPY's `solve` as keywords."""

    tol: float = 1e-6
    time_limit: float | None = None
    maxiter: int | None = None
    feasibility: float = 1e-7
    method: Solver = "auto"
    n_jobs: int | None = None
    random_state: Seed = None


class Answer(NamedTuple):
    summary: ProgramSummary
    x: Floats
    # y is the rate at which the optimum changes with each row's side, or the certificate of an infeasible problem.
    y: Floats


def solve_program(
    cost: Floats, A: scipy.sparse.spmatrix, sides: tuple[Floats, Floats], bounds: tuple[Floats, Floats], settings: Settings,
    verbose: bool, vertex: bool = False,
) -> Answer:
    """A is stored by rows or by columns. It is not changed. With vertex, a small program goes to the simplex method."""
    if not A.has_canonical_format:
        A = A.copy()
        A.sum_duplicates()
    arrays = [
        np.array([*A.shape, A.nnz, A.format == "csc"], dtype=np.int64), np.ascontiguousarray(A.indptr, dtype=np.int64),
        np.ascontiguousarray(A.indices[:A.nnz], dtype=np.int32),
        *(np.ascontiguousarray(values, dtype=np.float64) for values in (A.data[:A.nnz], cost, *bounds, *sides)),
    ]
    options = [
        *limit_options(settings.tol, settings.time_limit, settings.n_jobs, settings.random_state),
        Option("--solver", "method", settings.method),
        Option("--iterations", "maxiter", settings.maxiter),
        Option("--feasibility", "feasibility", settings.feasibility),
        Option("--vertex", "vertex", vertex),
    ]
    with borrow_worker() as worker:
        buffers = [np.asarray(array).data for array in arrays]
        reply = worker.call(["arrays", *spell_flags(options, verbose)], buffers, verbose)
    translate("arrays", reply, options)
    end = reply.printed.index(b"\n") + 1
    numbers = np.frombuffer(reply.printed[end:], dtype=np.float64)
    return Answer(json.loads(reply.printed[:end]), numbers[:len(cost)], numbers[len(cost):])


def list_briefly(names: list[str]) -> str:
    return ", ".join(names[:12]) + (f" and {len(names) - 12} more" if len(names) > 12 else "")


def describe_conflict(names: list[str], size: float) -> str:
    text = f"{list_briefly(names)} cannot hold together, and must be missed by a relative {size:.2g}."
    return text + f" That looks like rounding, which feasibility={2 * size:.0e} would allow for." * (size < 1e-4)
