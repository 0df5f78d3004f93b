"""The multiclass L1-SVM."""
from __future__ import annotations

import numbers
from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Literal, TypeVar, Union

import numpy as np
from numpy.typing import ArrayLike, NDArray
from sklearn.base import ClassifierMixin
from sklearn.model_selection import BaseCrossValidator, check_cv
from sklearn.utils.multiclass import check_classification_targets

from ._binary import Job, Option, start_job
from ._estimator import blaming, check_weights
from ._saved import MODEL_FILE, SavedEstimator
from ._types import Floats, Matrix, Model, Scale, Seed, Solver, Summary

if TYPE_CHECKING:
    from sklearn.utils import Tags

ClassWeight = Union[Literal["balanced"], Mapping[str, float], Mapping[int, float], None]
Scoring = Literal["accuracy", "balanced_accuracy", "roc_auc", "loss"]
Splits = Union[int, BaseCrossValidator, Iterable[tuple[ArrayLike, ArrayLike]], None]
_SCORES = {"accuracy": "accuracy", "balanced_accuracy": "balanced-accuracy", "roc_auc": "auc", "loss": "loss"}
_Self = TypeVar("_Self", bound="_Classifier")


class _Classifier(ClassifierMixin, SavedEstimator):
    fit_intercept: bool
    scale: Scale
    class_weight: ClassWeight

    def fit(self: _Self, X: Matrix, y: ArrayLike, sample_weight: ArrayLike | None = None) -> _Self:
        matrix, labels = self._check_labelled(X, y, numeric=False)
        classes, places = _classes(labels)
        with blaming(matrix), start_job() as job:
            summary = job.run(["l1svm", "train", job.put("X", matrix), "-o", MODEL_FILE], [
                job.put_option("--labels", "y", places),
                job.put_option("--sample-weights", "sample_weight", check_weights(sample_weight, len(labels))),
                Option("--class-weight", "class_weight", self._class_weights(classes)),
                Option("--intercept", "fit_intercept", self.fit_intercept),
                Option("--scale", "scale", self.scale),
                *self._penalty_options(job, matrix, labels),
                *self._solver_options(),
            ], self.verbose)
            model = self._read_fit(job)
        model["classes"] = [_spell(label) for label in classes]
        self._adopt(model)
        self.classes_ = classes
        self._keep_summary(summary)
        return self

    def decision_function(self, X: Matrix) -> Floats:
        """Returns a score per sample and class. Two classes have one score, which favours the second."""
        scores: Floats = self._check_new_data(X) @ self.coef_.T + self.intercept_
        return scores.ravel() if scores.shape[1] == 1 else scores

    def predict(self, X: Matrix) -> NDArray[np.generic]:
        scores = self.decision_function(X)
        labels: NDArray[np.generic] = self.classes_[(scores > 0).astype(int) if scores.ndim == 1 else scores.argmax(axis=1)]
        return labels

    def __sklearn_tags__(self) -> Tags:
        tags = super().__sklearn_tags__()
        tags.classifier_tags.poor_score = self._more_tags()["poor_score"]
        return tags

    def _more_tags(self) -> dict[str, bool]:
        # A boundary through the origin cannot give nearly all of a centred cloud to one class, as a check demands.
        return {"poor_score": not self.fit_intercept}

    def _penalty_options(self, job: Job, X: Floats, y: NDArray[np.generic]) -> list[Option]:
        raise NotImplementedError

    def _class_weights(self, classes: NDArray[np.generic]) -> str | None:
        if self.class_weight is None or isinstance(self.class_weight, str):
            if self.class_weight not in (None, "balanced"):
                raise ValueError(f"class_weight is {self.class_weight!r}; give 'balanced', a dict by label, or None")
            return self.class_weight
        labels = classes.tolist()
        factors = {labels.index(label): factor for label, factor in self.class_weight.items() if label in labels}
        # A fold may lack a class, so spare labels are a fault only beside classes that have no weight.
        if len(factors) < min(len(labels), len(self.class_weight)):
            raise ValueError(f"class_weight has the labels {list(self.class_weight)}, but the classes are {labels}")
        return ",".join(f"{place}={factor}" for place, factor in factors.items()) or None

    def _adopt(self, model: Model) -> None:
        super()._adopt(model)
        self.classes_ = _parse_labels(model["classes"])
        self.intercept_ = np.array(model["intercepts"], dtype=np.float64)
        self.coef_ = self._weights(len(self.intercept_))


class L1SVC(_Classifier):
    """A linear classifier that minimises lam * ||coef_||_1 plus the sum of the multiclass hinge losses.

    Parameters
    ----------
    lam : weight of the penalty, the inverse of LIBLINEAR's C.
    fit_intercept : whether to fit intercepts, which are not penalised.
    scale : "maxabs" penalises each feature as if its largest magnitude were 1. `coef_` stays in the data's units.
    class_weight : "balanced", or a factor by label.
    solver, tol, time_limit : the method, the relative gap to prove, and the most seconds to spend.
    n_jobs : threads. None takes all cores, or a joblib worker's share.
    random_state, verbose : the seed, where None is a fixed one; and whether to print each iteration.

    Attributes
    ----------
    classes_, coef_, intercept_ : the last two have a row per class, or one row for two classes.
    objective_, bound_, gap_, status_ : the model's objective, and a proved lower bound on that of any model.
    """

    def __init__(
        self, lam: float = 1.0, fit_intercept: bool = False, *, scale: Scale = "none", class_weight: ClassWeight = None,
        solver: Solver = "auto", tol: float = 1e-4, time_limit: float | None = None, n_jobs: int | None = None,
        random_state: Seed = None, verbose: bool = False,
    ) -> None:
        self.lam, self.fit_intercept, self.scale, self.class_weight = lam, fit_intercept, scale, class_weight
        self.solver, self.tol, self.time_limit = solver, tol, time_limit
        self.n_jobs, self.random_state, self.verbose = n_jobs, random_state, verbose

    def _penalty_options(self, job: Job, X: Floats, y: NDArray[np.generic]) -> list[Option]:
        return [Option("--lambda", "lam", self.lam)]


class L1SVCCV(_Classifier):
    """An `L1SVC` that chooses lam by cross-validation, in one warm-started search.

    Parameters
    ----------
    lams : the values to try. None finds the range that matters at the data's scale.
    cv : the number of stratified folds; or a splitter or list of splits that holds out each sample once.
    scoring : "accuracy", "balanced_accuracy", "roc_auc" or "loss".
    one_se : whether to take the sparsest model within one standard error of the best.
    max_selected : the most features that the model may use.

    The other parameters are those of `L1SVC`.

    Attributes
    ----------
    lam_, best_score_ : the choice, and its mean score over the folds.
    lams_, scores_, standard_errors_ : all that was tried, from the largest lam down.
    """

    def __init__(
        self, lams: Sequence[float] | None = None, fit_intercept: bool = False, *, cv: Splits = 5,
        scoring: Scoring = "accuracy", one_se: bool = False, max_selected: int | None = None, scale: Scale = "none",
        class_weight: ClassWeight = None, solver: Solver = "auto", tol: float = 1e-4, time_limit: float | None = None,
        n_jobs: int | None = None, random_state: Seed = None, verbose: bool = False,
    ) -> None:
        self.lams, self.cv, self.scoring, self.one_se, self.max_selected = lams, cv, scoring, one_se, max_selected
        self.fit_intercept, self.scale, self.class_weight = fit_intercept, scale, class_weight
        self.solver, self.tol, self.time_limit = solver, tol, time_limit
        self.n_jobs, self.random_state, self.verbose = n_jobs, random_state, verbose

    def _penalty_options(self, job: Job, X: Floats, y: NDArray[np.generic]) -> list[Option]:
        if self.scoring not in _SCORES:
            raise ValueError(f"scoring is {self.scoring!r}; give one of {', '.join(_SCORES)}")
        if isinstance(self.cv, (int, np.integer)) or self.cv is None:
            folds, count = None, 5 if self.cv is None else int(self.cv)
        else:
            folds = _folds(self.cv, X, y)
            count = int(folds.max()) + 1
        return [
            Option("--cv", "cv", count),
            job.put_option("--groups", "cv", folds),
            Option("--lambdas", "lams", self.lams),
            Option("--score", "scoring", _SCORES[self.scoring]),
            Option("--one-se", "one_se", self.one_se),
            Option("--max-features", "max_selected", self.max_selected),
        ]

    def _keep_summary(self, summary: Summary) -> None:
        super()._keep_summary(summary)
        search = summary["cv"]
        self.lam_, self.best_score_ = float(summary["lambda"]), search["chosen_score"]
        self.lams_, self.scores_, self.standard_errors_ = np.array(
            [search["lambdas"], search["scores"], search["standard_errors"]], dtype=np.float64)


def _classes(labels: NDArray[np.generic]) -> tuple[NDArray[np.generic], NDArray[np.int32]]:
    """Returns the sorted labels and each sample's place among them, without a sort of all the samples if it can."""
    check_classification_targets(labels[:: 1 + len(labels) // 1000])
    classes = np.unique(labels[:: 1 + len(labels) // 1000])
    places = np.minimum(np.searchsorted(classes, labels), len(classes) - 1)
    if not np.array_equal(classes[places], labels):
        check_classification_targets(labels)
        classes, places = np.unique(labels, return_inverse=True)
    if len(classes) < 2:
        raise ValueError(f"y has only one class ({classes[0]}); training needs samples of at least two")
    return classes, places.astype(np.int32)


def _folds(cv: Splits, X: Floats, y: NDArray[np.generic]) -> NDArray[np.int32]:
    """Returns the fold in which each sample is held out."""
    folds, partition = np.full(len(y), -1, dtype=np.int32), True
    for fold, (kept, held) in enumerate(check_cv(cv, y, classifier=True).split(X, y)):
        partition &= bool((folds[held] < 0).all()) and len(folds[kept]) + len(folds[held]) == len(y)
        folds[held] = fold
    if not partition or folds.min() < 0:
        raise ValueError("cv must hold out each sample once and train on the rest; for other splits use GridSearchCV")
    return folds


def _spell(label: np.generic | str) -> str:
    if isinstance(label, numbers.Real) and not isinstance(label, bool) and label == int(float(label)):
        return str(int(float(label)))
    return str(label)


def _parse_labels(labels: list[str]) -> NDArray[np.generic]:
    """Gives labels the type that pandas would, but leaves a name such as 007 as text."""
    if labels == ["False", "True"]:
        return np.array([False, True])
    try:
        if all(str(int(label)) == label for label in labels):
            return np.array([int(label) for label in labels])
    except ValueError:
        try:
            if all(_spell(np.float64(label)) == label for label in labels):
                return np.array(labels, dtype=np.float64)
        except (ValueError, OverflowError):
            pass
    return np.array(labels, dtype=object)
