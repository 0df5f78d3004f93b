"""The solver settings that every fit takes."""
from __future__ import annotations

import os

import numpy as np

from ._binary import Option
from ._types import Seed, Solver

# Arrays have no header and no row names, whatever their first row or column looks like.
PLAIN_ARRAY = (Option("--header", "header", "no"), Option("--row-names", "row names", "none"))


def solver_options(solver: Solver, tol: float, time_limit: float | None, n_jobs: int | None, seed: Seed) -> list[Option]:
    return [*PLAIN_ARRAY, Option("--solver", "solver", solver), *limit_options(tol, time_limit, n_jobs, seed)]


def limit_options(tol: float, time_limit: float | None, n_jobs: int | None, seed: Seed) -> list[Option]:
    return [
        Option("--tol", "tol", tol),
        Option("--time-limit", "time_limit", None if time_limit is None else f"{float(time_limit):.9f}s"),
        Option("--threads", "n_jobs", _threads(n_jobs)),
        Option("--seed", "random_state", seed.randint(2**31 - 1) if isinstance(seed, np.random.RandomState) else seed),
    ]


def _threads(n_jobs: int | None) -> int | None:
    if n_jobs is None:
        # joblib sets this in its workers, so that a parallel search does not crowd the cores.
        share = os.environ.get("OMP_NUM_THREADS", "")
        return int(share) if share.isdecimal() and int(share) > 0 else None
    if n_jobs == -1:
        return None
    return max(1, (os.cpu_count() or 1) + 1 + n_jobs) if n_jobs < 0 else n_jobs
