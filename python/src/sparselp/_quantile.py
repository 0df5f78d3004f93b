"""Quantile regression."""
from __future__ import annotations

from collections.abc import Sequence
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike
from sklearn.base import RegressorMixin, clone
from sklearn.metrics import d2_pinball_score, r2_score

from ._binary import Job, Option, start_job
from ._estimator import Labelled, blaming, check_weights
from ._linear import PATH_FOLDER, Columns, LinearEstimator, Penalty, Search, Splits, number_ids
from ._saved import MODEL_FILE
from ._types import Coefficient, Floats, Matrix, Model, Scale, Seed, Solver, Summary


class _Regressor(RegressorMixin, LinearEstimator):
    quantile: float | Sequence[float]
    non_crossing: bool

    def predict(self, X: Matrix) -> Floats:
        """Returns a value per sample, or with several quantiles a row."""
        values: Floats = self._check_new_data(X) @ self.coef_.T + self.intercept_
        return values if values.ndim == 1 else np.sort(values, axis=1)

    def score(self, X: Matrix, y: ArrayLike, sample_weight: ArrayLike | None = None) -> float:
        """Returns R². With several quantiles, it returns the mean share of the pinball loss that the model explains."""
        values = self.predict(X)
        if values.size == len(values):
            return float(r2_score(y, values, sample_weight=sample_weight))
        return float(np.mean([
            d2_pinball_score(y, column, sample_weight=sample_weight, alpha=quantile)
            for quantile, column in zip(self._model["quantiles"], values.T)
        ]))

    def _check_training(
        self, X: Matrix, y: ArrayLike, sample_weight: ArrayLike | None,
    ) -> tuple[Labelled, Floats | None, float]:
        """Also returns the total weight, which turns a penalty on the mean loss into one on the sum."""
        data = self._check_labelled(X, y, numeric=True)
        weights = check_weights(sample_weight, len(data[1]))
        if np.any(np.diff(np.atleast_1d(self.quantile)) <= 0):
            raise ValueError(f"quantile is {self.quantile}; list the quantiles in ascending order, each once")
        return data, weights, float(len(data[1]) if weights is None else np.abs(weights).sum())

    def _run(
        self, job: Job, words: list[str], data: Labelled, weights: Floats | None, total: float, options: list[Option],
    ) -> Summary:
        matrix, targets = data
        with blaming(matrix):
            return job.run(["quantile", *words, job.put("X", matrix)], [
                job.put_option("--labels", "y", np.asarray(targets, dtype=np.float64)),
                job.put_option("--sample-weights", "sample_weight", weights),
                Option("--quantile", "quantile", self.quantile),
                Option("--non-crossing", "non_crossing", self.non_crossing or None),
                *options,
                *self._model_options(job, _summed(self.fused, total, "fused")),
            ], self.verbose)

    def _train(self, job: Job, data: Labelled, weights: Floats | None, total: float, options: list[Option]) -> Summary:
        summary = self._run(job, ["train", "-o", MODEL_FILE], data, weights, total, options)
        self._adopt(self._read_fit(job))
        self._keep_summary(summary)
        return summary

    def _adopt(self, model: Model) -> None:
        super()._adopt(model)
        intercepts = np.array(model["intercepts"], dtype=np.float64)
        weights = self._weights(len(intercepts))
        self.coef_: Floats = weights if np.ndim(self.quantile) else weights[0]
        self.intercept_: Floats | float = intercepts if np.ndim(self.quantile) else float(intercepts[0])
        self.coefficients_: list[Coefficient] = model.get("errors", {}).get("coefficients", [])


class QuantileRegressor(_Regressor):
    """A linear model that minimises the mean pinball loss plus alpha * ||coef_||_1, as scikit-learn's does.

    Parameters
    ----------
    quantile : one quantile, or several in ascending order, whose predictions then never cross.
    alpha : weight of the penalty. The command's lambda is alpha times the total weight of the samples, and so for `fused`.
    non_crossing : whether to fit the quantiles together, in order at every training sample.
    se : standard errors by the sandwich ("nid") or by resampling ("boot"). They need alpha 0.
    resamples, level : how many resamples "boot" takes, and the coverage of the intervals.

    The other parameters are those of `L1SVC`.

    Attributes
    ----------
    coef_, intercept_ : with several quantiles, a row and an entry for each.
    coefficients_ : with `se`, a dict for each quantile and coefficient, with its estimate, std_error, lower and upper.
    objective_, bound_, gap_, status_ : as the command has them, with the losses summed and not averaged.
    """

    def __init__(
        self, quantile: float | Sequence[float] = 0.5, alpha: float = 0.0, *, fit_intercept: bool = True,
        scale: Scale = "none", non_crossing: bool = False,
        se: Literal["nid", "boot", None] = None, resamples: int = 200, level: float = 0.95,
        penalty: Penalty = "l1", feature_groups: ArrayLike | None = None, fused: float = 0.0, increasing: Columns = None,
        decreasing: Columns = None, solver: Solver = "auto", tol: float = 1e-6, time_limit: float | None = None,
        n_jobs: int | None = None, random_state: Seed = None, verbose: bool = False,
    ) -> None:
        self.quantile, self.alpha, self.fit_intercept, self.scale = quantile, alpha, fit_intercept, scale
        self.non_crossing, self.se, self.resamples, self.level = non_crossing, se, resamples, level
        self.penalty, self.feature_groups, self.fused = penalty, feature_groups, fused
        self.increasing, self.decreasing = increasing, decreasing
        self.solver, self.tol, self.time_limit = solver, tol, time_limit
        self.n_jobs, self.random_state, self.verbose = n_jobs, random_state, verbose

    def fit(
        self, X: Matrix, y: ArrayLike, sample_weight: ArrayLike | None = None, groups: ArrayLike | None = None,
    ) -> QuantileRegressor:
        """With se="boot", samples that share an id in groups are resampled together."""
        data, weights, total = self._check_training(X, y, sample_weight)
        with start_job() as job:
            self._train(job, data, weights, total, [
                Option("--lambda", "alpha", _summed(self.alpha, total, "alpha")),
                Option("--se", "se", self.se),
                Option("--resamples", "resamples", self.resamples if self.se == "boot" else None),
                Option("--level", "level", self.level if self.se else None),
                job.put_option("--groups", "groups", number_ids(groups, len(data[1]), "groups")),
            ])
        return self

    def path(
        self, X: Matrix, y: ArrayLike, alphas: Sequence[float] | None = None, sample_weight: ArrayLike | None = None,
    ) -> list[QuantileRegressor]:
        """Returns a fitted copy for each alpha, from the largest down. None takes 20, from one that leaves no feature."""
        draft: QuantileRegressor = clone(self).set_params(se=None)
        data, weights, total = draft._check_training(X, y, sample_weight)
        with start_job() as job:
            draft._run(job, ["path", "--models", PATH_FOLDER], data, weights, total, [_lambdas(alphas, total)])
            fits = draft._read_path(job)
        for estimator, model in fits:
            estimator.alpha = model["lambda"] / total
            estimator._adopt(model)
        return [estimator for estimator, _ in fits]


class QuantileRegressorCV(_Regressor, Search):
    """A `QuantileRegressor` that chooses alpha by cross-validation of its loss, in one warm-started search.

    Parameters
    ----------
    alphas : the values to try. None finds the range that matters at the data's scale.

    The other parameters are those of `QuantileRegressor` and `L1SVCCV`.

    Attributes
    ----------
    alpha_, best_score_ : the choice, and its mean loss over the folds.
    alphas_, scores_, standard_errors_ : all that was tried, from the largest alpha down.
    """

    def __init__(
        self, quantile: float | Sequence[float] = 0.5, alphas: Sequence[float] | None = None, *, cv: Splits = 5,
        time_ordered: bool = False, one_se: bool = False, max_selected: int | None = None, fit_intercept: bool = True,
        scale: Scale = "none", non_crossing: bool = False,
        penalty: Penalty = "l1", feature_groups: ArrayLike | None = None, fused: float = 0.0, increasing: Columns = None,
        decreasing: Columns = None, solver: Solver = "auto", tol: float = 1e-6, time_limit: float | None = None,
        n_jobs: int | None = None, random_state: Seed = None, verbose: bool = False,
    ) -> None:
        self.quantile, self.alphas, self.fit_intercept, self.scale = quantile, alphas, fit_intercept, scale
        self.cv, self.time_ordered, self.one_se, self.max_selected = cv, time_ordered, one_se, max_selected
        self.non_crossing = non_crossing
        self.penalty, self.feature_groups, self.fused = penalty, feature_groups, fused
        self.increasing, self.decreasing = increasing, decreasing
        self.solver, self.tol, self.time_limit = solver, tol, time_limit
        self.n_jobs, self.random_state, self.verbose = n_jobs, random_state, verbose

    def fit(
        self, X: Matrix, y: ArrayLike, sample_weight: ArrayLike | None = None, groups: ArrayLike | None = None,
    ) -> QuantileRegressorCV:
        """Samples that share an id in groups stay in one fold."""
        data, weights, total = self._check_training(X, y, sample_weight)
        with start_job() as job:
            options = [_lambdas(self.alphas, total), *self._search_options(job, *data, groups)]
            summary = self._train(job, data, weights, total, options)
        self.alpha_, self.alphas_ = summary["lambda"] / total, self._keep_search(summary) / total
        return self


def _summed(weight: float, total: float, parameter: str) -> float:
    if not weight >= 0:
        raise ValueError(f"{parameter} is {weight}; it must be zero or positive")
    return float(weight) * total


def _lambdas(alphas: Sequence[float] | None, total: float) -> Option:
    return Option("--lambdas", "alphas", None if alphas is None else [_summed(alpha, total, "an alpha") for alpha in alphas])
