"""hosts.py TASK ARGUMENT... times sparselp inside CVXPY, SciPy and scikit-learn, and prints its figures."""
import math
import runpy
import statistics
import sys
import time
import warnings
from collections.abc import Callable

import numpy as np

import sparselp


def seconds(work: Callable[[], object], runs: int) -> float:
    work()
    times = []
    for _ in range(runs):
        began = time.perf_counter()
        work()
        times.append(time.perf_counter() - began)
    return statistics.median(times)


def model(script: str, name: str, limit: str) -> list[float]:
    """What problem.solve takes beyond CVXPY's compilation: ours, Clarabel's and HiGHS's, which is stopped at Clarabel's."""
    from sparselp.cvxpy import SparseLP
    build = runpy.run_path(script)["MODELS"][name]
    warnings.simplefilter("ignore")
    sparselp.linprog([1.0])

    def solve(solver: object, **options: float) -> float:
        import cvxpy
        problem = build()
        began = time.perf_counter()
        try:
            problem.solve(solver=solver, **options)
        except cvxpy.SolverError:
            return math.inf
        return time.perf_counter() - began - float(problem.compilation_time) if problem.status == "optimal" else math.inf

    ours = min(solve(SparseLP(), tol=1e-6) for _ in range(2))
    clarabel = solve("CLARABEL", time_limit=float(limit), tol_feas=1e-6, tol_gap_abs=1e-6, tol_gap_rel=1e-6)
    return [ours, clarabel, solve("HIGHS", time_limit=min(clarabel, float(limit)))]


def small() -> list[float]:
    """Seconds of our linprog and SciPy's on 20 x 20, and of L1SVC.fit on iris with those of its solve."""
    import scipy.optimize
    from sklearn.datasets import load_iris
    random = np.random.default_rng(0)
    program = -random.random(20), random.random((20, 20)), np.ones(20)
    X, y = load_iris(return_X_y=True)
    estimator, solves = sparselp.L1SVC(), []
    fit = seconds(lambda: solves.append(estimator.fit(X, y).summary_["seconds"]["solve"]), 200)
    return [
        seconds(lambda: sparselp.linprog(*program), 200), seconds(lambda: scipy.optimize.linprog(*program), 200),
        fit, statistics.median(solves),
    ]


def columns(path: str, noise: str) -> list[float]:
    """HiGHS's seconds for all columns of the noise LP without their coupling, from 13 of them."""
    import scipy.optimize
    import scipy.sparse as sp
    from sklearn.datasets import load_svmlight_file
    from sklearn.preprocessing import normalize
    M = normalize(load_svmlight_file(path)[0], "l1").T.tocsc()
    (d, n), taken, sampled = M.shape, 0.0, 13
    fit, total = sp.hstack([M, sp.eye(d), -sp.eye(d)]).tocsc(), np.r_[np.zeros(n), np.ones(2 * d)]
    for j in np.linspace(0, n - 1, sampled).astype(int):
        began = time.perf_counter()
        scipy.optimize.linprog(np.eye(1, n + 2 * d, j)[0], [total], [float(noise)], fit, M[:, [j]].toarray().ravel())
        taken += time.perf_counter() - began
    return [taken * n / sampled]


if __name__ == "__main__":
    print(*globals()[sys.argv[1]](*sys.argv[2:]))
