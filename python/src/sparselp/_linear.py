"""What the classifier and the regressor share: structure, paths, and the choice of the penalty."""
from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Literal, TypeVar, Union

import numpy as np
from numpy.typing import ArrayLike, NDArray
from sklearn.base import clone, is_classifier
from sklearn.model_selection import BaseCrossValidator, check_cv

from ._binary import Job, Option
from ._saved import SavedEstimator
from ._types import Floats, Model, Scale, Summary

Penalty = Literal["l1", "group"]
Columns = Union[Sequence[int], Sequence[str], None]
Splits = Union[int, BaseCrossValidator, Iterable[tuple[ArrayLike, ArrayLike]], None]
PATH_FOLDER = "models"
_Self = TypeVar("_Self", bound="LinearEstimator")


class LinearEstimator(SavedEstimator):
    fit_intercept: bool
    scale: Scale
    penalty: Penalty
    feature_groups: ArrayLike | None
    fused: float
    increasing: Columns
    decreasing: Columns

    def _model_options(self, job: Job, fused: float) -> list[Option]:
        groups = number_ids(self.feature_groups, self.n_features_in_, "feature_groups")
        return [
            Option("--intercept", "fit_intercept", self.fit_intercept),
            Option("--scale", "scale", self.scale),
            # feature_groups implies the group penalty, whatever the default says.
            Option("--penalty", "penalty", None if self.penalty == "l1" else self.penalty),
            job.put_option("--feature-groups", "feature_groups", groups),
            Option("--fused", "fused", fused or None),
            Option("--increasing", "increasing", self._column_numbers(self.increasing, "increasing")),
            Option("--decreasing", "decreasing", self._column_numbers(self.decreasing, "decreasing")),
            *self._solver_options(),
        ]

    def _column_numbers(self, columns: Columns, parameter: str) -> list[int] | None:
        """Counts from 1, as the commands do."""
        names, last, numbers = list(getattr(self, "feature_names_in_", ())), self.n_features_in_ - 1, []
        for column in np.atleast_1d(np.array([] if columns is None else columns, dtype=object)):
            if column in names:
                numbers.append(names.index(column) + 1)
            elif isinstance(column, (int, np.integer)) and not isinstance(column, bool) and 0 <= column <= last:
                numbers.append(int(column) + 1)
            else:
                raise ValueError(f"{parameter} lists {column!r}; give a column's name, or its place from 0 to {last}")
        return numbers or None

    def _read_path(self: _Self, job: Job) -> list[tuple[_Self, Model]]:
        """Returns each model of a path, with an estimator that has yet to adopt it."""
        return [(clone(self), self._read_fit(job, file)) for file in sorted((job.folder / PATH_FOLDER).iterdir())]


class Search(LinearEstimator):
    cv: Splits
    time_ordered: bool
    one_se: bool
    max_selected: int | None

    def _search_options(self, job: Job, X: Floats, y: NDArray[np.generic], groups: ArrayLike | None) -> list[Option]:
        if isinstance(self.cv, (int, np.integer)) or self.cv is None:
            ids, count = number_ids(groups, len(y), "groups"), 5 if self.cv is None else int(self.cv)
        elif self.time_ordered:
            raise ValueError("time_ordered makes its own folds; give cv as a number")
        else:
            ids = _folds(check_cv(self.cv, y, classifier=is_classifier(self)).split(X, y, groups), len(y))
            count = int(ids.max()) + 1
        return [
            Option("--cv", "cv", count),
            job.put_option("--groups", "groups", ids),
            Option("--time", "time_ordered", "rows" if self.time_ordered else None),
            Option("--one-se", "one_se", self.one_se),
            Option("--max-features", "max_selected", self.max_selected),
        ]

    def _keep_search(self, summary: Summary) -> Floats:
        """Returns the values of lambda that were tried."""
        search = summary["cv"]
        self.best_score_ = search["chosen_score"]
        self.scores_, self.standard_errors_ = np.array([search["scores"], search["standard_errors"]], dtype=np.float64)
        return np.array(search["lambdas"], dtype=np.float64)


def number_ids(ids: ArrayLike | None, count: int, parameter: str) -> NDArray[np.int32] | None:
    """Numbers ids of any type in the order of their first use."""
    if ids is None:
        return None
    values = np.asarray(ids, dtype=object)
    if values.shape != (count,):
        raise ValueError(f"{parameter} has the shape {values.shape}; give {count} ids")
    if any(value is None or value != value for value in values):
        raise ValueError(f"{parameter} has a missing id; give every one a value")
    numbers: dict[object, int] = {}
    return np.array([numbers.setdefault(value, len(numbers) + 1) for value in values], dtype=np.int32)


def _folds(splits: Iterable[tuple[NDArray[np.intp], NDArray[np.intp]]], samples: int) -> NDArray[np.int32]:
    """Returns the fold in which each sample is held out."""
    folds, partition = np.full(samples, -1, dtype=np.int32), True
    for fold, (kept, held) in enumerate(splits):
        partition &= bool((folds[held] < 0).all()) and len(folds[kept]) + len(folds[held]) == samples
        folds[held] = fold
    if not partition or folds.min() < 0:
        raise ValueError("cv must hold out each sample once and train on the rest; else use time_ordered or GridSearchCV")
    return folds
