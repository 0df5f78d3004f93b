"""Separable non-negative matrix factorisation."""
from __future__ import annotations

import json
from typing import TYPE_CHECKING, Literal

import numpy as np
from numpy.typing import ArrayLike
from sklearn.base import ClassNamePrefixFeaturesOutMixin, TransformerMixin
from sklearn.utils import check_array
from sklearn.utils.validation import check_is_fitted, check_non_negative

from ._binary import Option, start_job
from ._saved import MODEL_FILE, SavedEstimator
from ._settings import PLAIN_ARRAY
from ._types import Floats, Matrix, Model, Seed, Solver

if TYPE_CHECKING:
    from sklearn.utils import Tags


class SeparableNMF(ClassNamePrefixFeaturesOutMixin, TransformerMixin, SavedEstimator):
    """Picks the rows of X, called anchors, of which all rows are nearly non-negative mixtures.

    Parameters
    ----------
    n_components : the number of anchors. None leaves it to `noise`.
    noise : the largest l1 error of a row of norm 1. With neither parameter, it is estimated.
    method : "spa" is successive projection, which is quicker and proves nothing.
    reduce : whether a truncated SVD comes before the program for `n_components`.

    The other parameters are those of `L1SVC`.

    Attributes
    ----------
    anchors_, components_ : the anchors' row numbers, from 0, and those rows.
    relative_error_ : of the training data's reconstruction, in the Frobenius norm.
    objective_, bound_, gap_, status_ : those of the linear program.
    """

    def __init__(
        self, n_components: int | None = None, *, noise: float | None = None, method: Literal["lp", "spa"] = "lp",
        reduce: Literal["auto", "none"] = "auto", solver: Solver = "auto", tol: float = 1e-4,
        time_limit: float | None = None, n_jobs: int | None = None, random_state: Seed = None, verbose: bool = False,
    ) -> None:
        self.n_components, self.noise, self.method, self.reduce = n_components, noise, method, reduce
        self.solver, self.tol, self.time_limit = solver, tol, time_limit
        self.n_jobs, self.random_state, self.verbose = n_jobs, random_state, verbose

    def fit(self, X: Matrix, y: ArrayLike | None = None) -> SeparableNMF:
        matrix = self._check_matrix(X, reset=True)
        check_non_negative(matrix, "SeparableNMF.fit")
        with start_job() as job:
            summary = job.run(["nmf", "fit", job.put("X", matrix), "-o", MODEL_FILE], [
                Option("--rank", "n_components", self.n_components),
                Option("--noise", "noise", self.noise),
                Option("--method", "method", self.method),
                Option("--reduce", "reduce", self.reduce),
                *self._solver_options(),
            ], self.verbose)
            self._adopt(self._read_fit(job))
        self.relative_error_ = summary["relative_error"]
        self._keep_summary(summary)
        return self

    def transform(self, X: Matrix) -> Floats:
        """Returns the non-negative weights on the anchors that fit each row best."""
        matrix = self._check_new_data(X)
        check_non_negative(matrix, "SeparableNMF.transform")
        # The columns are in order by now, and samples are rows whichever way the fit took them.
        model = {key: value for key, value in self._model.items() if key not in ("columns", "from_features")}
        with start_job() as job:
            (job.folder / MODEL_FILE).write_text(json.dumps(model))
            job.run(["nmf", "transform", MODEL_FILE, job.put("X", matrix), "-o", "weights.csv"], PLAIN_ARRAY)
            with open(job.folder / "weights.csv", encoding="utf-8") as file:
                return np.loadtxt(file, delimiter=",", skiprows=1, ndmin=2)

    def inverse_transform(self, X: Matrix) -> Floats:
        check_is_fitted(self)
        rows: Floats = check_array(X, accept_sparse="csr") @ self.components_
        return rows

    def __sklearn_tags__(self) -> Tags:
        tags = super().__sklearn_tags__()
        tags.input_tags.positive_only = True
        return tags

    def _more_tags(self) -> dict[str, bool]:
        return {"requires_positive_X": True}

    def _adopt(self, model: Model) -> None:
        super()._adopt(model)
        self.anchors_ = np.array(model["anchors"]) - 1
        self.n_components_ = self._n_features_out = len(self.anchors_)
        self.components_ = self._weights(self.n_components_)
