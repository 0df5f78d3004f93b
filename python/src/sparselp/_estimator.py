"""What the estimators share: checks of their input, and the proof of a fit."""
from __future__ import annotations

import math
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, cast

import numpy as np
import sklearn.utils.validation
from numpy.typing import ArrayLike, NDArray
from sklearn import config_context
from sklearn.base import BaseEstimator
from sklearn.utils import assert_all_finite, check_array

from ._binary import Option
from ._settings import solver_options
from ._types import Floats, Matrix, Proof, Seed, Solver, Summary

if TYPE_CHECKING:
    from sklearn.utils import Tags

# scikit-learn 1.6 turned the method _validate_data into this function.
_validate_data = getattr(sklearn.utils.validation, "validate_data", None) or BaseEstimator._validate_data
_FLOATS = (np.float64, np.float32)
Labelled = tuple[Floats, NDArray[np.generic]]


class Estimator(BaseEstimator):
    solver: Solver
    tol: float
    time_limit: float | None
    n_jobs: int | None
    random_state: Seed
    verbose: bool

    def __sklearn_tags__(self) -> Tags:
        tags = super().__sklearn_tags__()
        tags.input_tags.sparse = True
        return tags

    def __sklearn_is_fitted__(self) -> bool:
        # A fit that fails has set n_features_in_ already.
        return hasattr(self, "_model") or hasattr(self, "summary_")

    def _solver_options(self) -> list[Option]:
        return solver_options(self.solver, self.tol, self.time_limit, self.n_jobs, self.random_state)

    def _check_matrix(self, X: Matrix, reset: bool, fewest_samples: int = 1) -> Floats:
        """The result may also be float32 or CSR, which behave as Floats wherever the package uses them."""
        return cast(Floats, _validate_data(
            self, X, reset=reset, accept_sparse="csr", dtype=_FLOATS, ensure_min_samples=fewest_samples))

    def _check_labelled(self, X: Matrix, y: ArrayLike, numeric: bool) -> Labelled:
        """Leaves the pass over X for NaN and infinity to the binary; see `blaming`."""
        with config_context(assume_finite=True):
            matrix, labels = _validate_data(self, X, y, accept_sparse="csr", dtype=_FLOATS, y_numeric=numeric)
        assert_all_finite(labels, input_name="y")
        return matrix, labels

    def _keep_proof(self, proof: Proof) -> None:
        self.status_, self.solver_ = proof["status"], proof["solver"]
        self.objective_, self.bound_ = _or_nan(proof["objective"]), _or_nan(proof["bound"])
        size = max(abs(self.objective_), abs(self.bound_))
        self.gap_ = max(self.objective_ - self.bound_, 0.0) / size if size else 0.0

    def _keep_summary(self, summary: Summary) -> None:
        self._keep_proof(summary)
        self.gap_ = _or_nan(summary.get("gap"))
        self.n_iter_, self.summary_ = summary.get("iterations", 0), summary


@contextmanager
def blaming(X: Floats) -> Iterator[None]:
    """Gives scikit-learn's usual error if a fit has failed on data that is not finite."""
    try:
        yield
    except ValueError:
        assert_all_finite(X, input_name="X")
        raise


def check_weights(sample_weight: ArrayLike | None, samples: int) -> Floats | None:
    if sample_weight is None:
        return None
    if np.isscalar(sample_weight):
        sample_weight = np.full(samples, sample_weight)
    weights: Floats = check_array(sample_weight, ensure_2d=False, dtype=np.float64, input_name="sample_weight")
    if weights.shape != (samples,):
        raise ValueError(f"sample_weight has the shape {weights.shape}; give one weight for each of the {samples} samples")
    if not weights.any():
        raise ValueError("every sample weight is zero; give at least one sample a positive weight")
    return weights


def _or_nan(value: float | None) -> float:
    return math.nan if value is None else float(value)
