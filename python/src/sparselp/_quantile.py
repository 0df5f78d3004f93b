"""Quantile regression."""
from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike
from sklearn.base import RegressorMixin

from ._binary import Option, start_job
from ._estimator import blaming, check_weights
from ._saved import MODEL_FILE, SavedEstimator
from ._types import Floats, Matrix, Model, Scale, Seed, Solver


class QuantileRegressor(RegressorMixin, SavedEstimator):
    """A linear model that minimises the mean pinball loss plus alpha * ||coef_||_1, as scikit-learn's does.

    Parameters
    ----------
    quantile : one quantile, or several in ascending order, whose predictions then never cross.
    alpha : weight of the penalty. The command's lambda is alpha times the total weight of the samples.

    The other parameters are those of `L1SVC`.

    Attributes
    ----------
    coef_, intercept_ : with several quantiles, a row and an entry for each.
    objective_, bound_, gap_, status_ : as the command has them, with the losses summed and not averaged.
    """

    def __init__(
        self, quantile: float | Sequence[float] = 0.5, alpha: float = 0.0, *, fit_intercept: bool = True,
        scale: Scale = "none", solver: Solver = "auto", tol: float = 1e-6, time_limit: float | None = None,
        n_jobs: int | None = None, random_state: Seed = None, verbose: bool = False,
    ) -> None:
        self.quantile, self.alpha, self.fit_intercept, self.scale = quantile, alpha, fit_intercept, scale
        self.solver, self.tol, self.time_limit = solver, tol, time_limit
        self.n_jobs, self.random_state, self.verbose = n_jobs, random_state, verbose

    def fit(self, X: Matrix, y: ArrayLike, sample_weight: ArrayLike | None = None) -> QuantileRegressor:
        matrix, targets = self._check_labelled(X, y, numeric=True)
        weights = check_weights(sample_weight, len(targets))
        if np.any(np.diff(np.atleast_1d(self.quantile)) <= 0):
            raise ValueError(f"quantile is {self.quantile}; list the quantiles in ascending order, each once")
        if not self.alpha >= 0:
            raise ValueError(f"alpha is {self.alpha}; it must be zero or positive")
        total_weight = len(targets) if weights is None else np.abs(weights).sum()
        with blaming(matrix), start_job() as job:
            summary = job.run(["quantile", "train", job.put("X", matrix), "-o", MODEL_FILE], [
                job.put_option("--labels", "y", np.asarray(targets, dtype=np.float64)),
                job.put_option("--sample-weights", "sample_weight", weights),
                Option("--quantile", "quantile", self.quantile),
                Option("--lambda", "alpha", float(self.alpha) * total_weight),
                Option("--intercept", "fit_intercept", self.fit_intercept),
                Option("--scale", "scale", self.scale),
                *self._solver_options(),
            ], self.verbose)
            self._adopt(self._read_fit(job))
        self._keep_summary(summary)
        return self

    def predict(self, X: Matrix) -> Floats:
        """Returns a value per sample, or with several quantiles a row."""
        values: Floats = self._check_new_data(X) @ self.coef_.T + self.intercept_
        return values if values.ndim == 1 else np.sort(values, axis=1)

    def _adopt(self, model: Model) -> None:
        super()._adopt(model)
        intercepts = np.array(model["intercepts"], dtype=np.float64)
        weights = self._weights(len(intercepts))
        self.coef_: Floats = weights if np.ndim(self.quantile) else weights[0]
        self.intercept_: Floats | float = intercepts if np.ndim(self.quantile) else float(intercepts[0])
