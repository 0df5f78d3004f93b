"""Sparse precision matrices."""
from __future__ import annotations

from collections.abc import Sequence
from copy import copy
from pathlib import Path
from typing import Literal, cast

import numpy as np
from numpy.typing import ArrayLike
from sklearn.base import clone
from sklearn.covariance import log_likelihood
from sklearn.utils.validation import check_is_fitted

from ._binary import Option, start_job
from ._estimator import Estimator
from ._types import Floats, Matrix, Seed, Solver, Summary


class CLIME(Estimator):
    """A sparse precision matrix, whose column j minimises ||b||_1 subject to ||Sb - e_j||_inf <= lam.

    Parameters
    ----------
    lam : the bound. None chooses it by `select`, or so that the graph has at most `max_edges` edges.
    ridge : added to the diagonal of S. None chooses one if lam is None too and S is singular.
    correlation : "spearman" and "normal-scores" use ranks, which outliers do not sway.
    standardize : whether S is the correlation matrix and not the covariance. `precision_` is in the data's units anyway.
    method : "neighborhood" regresses each variable on the others instead.
    positive_definite : whether to raise the diagonal of an estimate that is not.
    infeasible : "relax" gives a column that lam is too small for its own smallest bound.

    The other parameters are those of `L1SVC`.

    Attributes
    ----------
    precision_, location_ : the estimate, and the mean of the samples.
    lam_, ridge_ : the values used.
    objective_, bound_, gap_, status_ : sums over the columns, and the worst column's gap.
    """

    def __init__(
        self, lam: float | None = None, *, ridge: float | None = None, select: Literal["cv", "ebic", "stars"] = "cv",
        max_edges: int | None = None, correlation: Literal["pearson", "spearman", "normal-scores"] = "pearson",
        standardize: bool = True, method: Literal["clime", "neighborhood"] = "clime", positive_definite: bool = False,
        infeasible: Literal["error", "relax"] = "error", solver: Solver = "auto", tol: float = 1e-4,
        time_limit: float | None = None, n_jobs: int | None = None, random_state: Seed = None, verbose: bool = False,
    ) -> None:
        self.lam, self.ridge, self.select, self.max_edges = lam, ridge, select, max_edges
        self.correlation, self.standardize, self.method = correlation, standardize, method
        self.positive_definite, self.infeasible = positive_definite, infeasible
        self.solver, self.tol, self.time_limit = solver, tol, time_limit
        self.n_jobs, self.random_state, self.verbose = n_jobs, random_state, verbose

    def fit(self, X: Matrix, y: ArrayLike | None = None) -> CLIME:
        matrix = self._check_matrix(X, reset=True, fewest_samples=2)
        searching = self.lam is None and self.max_edges is None
        with start_job() as job:
            summary = job.run(["sice", "fit", job.put("X", matrix), "-o", "omega.mtx"], [
                Option("--lambda", "lam", self.lam),
                Option("--select", "select", self.select if searching else None),
                Option("--max-edges", "max_edges", self.max_edges),
                Option("--positive-definite", "positive_definite", self.positive_definite),
                Option("--infeasible", "infeasible", self.infeasible),
                *self._model_options(),
            ], self.verbose)
            self.precision_ = _read_matrix(job.folder / "omega.mtx")
        self.location_ = _mean_row(matrix)
        self.lam_, self.ridge_ = float(summary["lambda"]), float(summary.get("ridge", self.ridge or 0))
        self._keep_summary(summary)
        return self

    def path(self, X: Matrix, lams: Sequence[float] | None = None) -> list[CLIME]:
        """Returns a fitted copy for each lam, from the largest down. None takes the values of `sice path`."""
        if self.positive_definite:
            raise ValueError("a path leaves each estimate as it is; set positive_definite=False, or fit each lam")
        draft: CLIME = clone(self).set_params(max_edges=None)
        matrix, fits = draft._check_matrix(X, reset=True, fewest_samples=2), []
        draft.location_ = _mean_row(matrix)
        with start_job() as job:
            options = [Option("--lambdas", "lams", lams), *draft._model_options()]
            summary = job.run(["sice", "path", job.put("X", matrix), "--models", "models"], options, self.verbose)
            for point, file in zip(summary["path"], sorted((job.folder / "models").iterdir())):
                fit = copy(draft)
                fit.lam = fit.lam_ = float(point["lambda"])
                fit.ridge = fit.ridge_ = float(summary.get("ridge", self.ridge or 0))
                fit.precision_ = _read_matrix(file)
                fit._keep_summary(cast(Summary, {"solver": summary["solver"], **point}))
                fits.append(fit)
        return fits

    def get_precision(self) -> Floats:
        check_is_fitted(self)
        return self.precision_

    def score(self, X: Matrix, y: ArrayLike | None = None) -> float:
        """Returns the mean Gaussian log-likelihood of X, which is -inf unless the estimate is positive definite."""
        precision = self.get_precision()
        centred = np.asarray(self._check_matrix(X, reset=False) - self.location_[np.newaxis])
        try:
            np.linalg.cholesky(precision)
        except np.linalg.LinAlgError:
            return -np.inf
        return float(log_likelihood(centred.T @ centred / len(centred), precision))

    def _model_options(self) -> list[Option]:
        return [
            Option("--ridge", "ridge", self.ridge),
            Option("--correlation", "correlation", self.correlation),
            Option("--standardize", "standardize", self.standardize),
            Option("--method", "method", self.method),
            *self._solver_options(),
        ]


def _mean_row(matrix: Floats) -> Floats:
    return np.asarray(matrix.mean(axis=0, dtype=np.float64)).ravel()


def _read_matrix(path: Path) -> Floats:
    """Reads Matrix Market coordinates. SciPy's reader warns in some versions, whatever it is told."""
    with open(path, encoding="utf-8") as file:
        symmetric = "symmetric" in file.readline()
        table = np.loadtxt(file, comments="%", ndmin=2)
    rows, columns = table[1:, :2].T.astype(int) - 1
    matrix = np.zeros(table[0, :2].astype(int))
    matrix[rows, columns] = table[1:, 2]
    if symmetric:
        matrix[columns, rows] = table[1:, 2]
    return matrix
