"""general.py FILE LIMIT times Clarabel and HiGHS on an MPS file, and prints the seconds and the objective of each.

A method is stopped once it cannot be the quickest, and then has an infinite time.
"""
import math
import sys
import time

import clarabel
import highspy
import numpy as np
import scipy.sparse as sp

TOLERANCE = 1e-6


def read(path: str) -> highspy.Highs:
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.readModel(path)
    return highs


def run_highs(path: str, method: str, limit: float) -> tuple[float, float]:
    highs = read(path)
    options = {"solver": method, "time_limit": limit, "run_crossover": "off"}
    options.update({f"{name}_tolerance": TOLERANCE for name in ("primal_feasibility", "dual_feasibility", "ipm_optimality")})
    for name, value in options.items():
        highs.setOptionValue(name, value)
    began = time.perf_counter()
    highs.run()
    solved = highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
    return time.perf_counter() - began if solved else math.inf, highs.getObjectiveValue()


def run_clarabel(path: str, limit: float) -> tuple[float, float]:
    lp = read(path).getLp()
    entries = lp.a_matrix_
    A = sp.csc_matrix((entries.value_, entries.index_, entries.start_), (lp.num_row_, lp.num_col_))
    A = sp.vstack([A, sp.eye(lp.num_col_)]).tocsr()
    lower, upper = np.r_[lp.row_lower_, lp.col_lower_], np.r_[lp.row_upper_, lp.col_upper_]
    equal = lower == upper
    above, below = np.isfinite(upper) & ~equal, np.isfinite(lower) & ~equal
    rows, sides = sp.vstack([A[equal], A[above], -A[below]]).tocsc(), np.r_[upper[equal], upper[above], -lower[below]]
    cones = [clarabel.ZeroConeT(equal.sum()), clarabel.NonnegativeConeT(above.sum() + below.sum())]
    settings = clarabel.DefaultSettings()
    settings.verbose, settings.time_limit = False, limit
    settings.tol_feas = settings.tol_gap_abs = settings.tol_gap_rel = TOLERANCE
    cost, quadratic = np.array(lp.col_cost_), sp.csc_matrix((lp.num_col_, lp.num_col_))
    began = time.perf_counter()
    result = clarabel.DefaultSolver(quadratic, cost, rows, sides, cones, settings).solve()
    return time.perf_counter() - began if str(result.status) == "Solved" else math.inf, result.obj_val + lp.offset_


if __name__ == "__main__":
    file, best = sys.argv[1], float(sys.argv[2])
    results = [run_clarabel(file, best)]
    for solver in "ipx", "simplex":
        best = min(best, results[-1][0])
        results.append(run_highs(file, solver, 1.1 * best))
    print(*(figure for result in results for figure in result))
