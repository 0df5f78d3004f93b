"""The multiclass L1-SVM."""
from __future__ import annotations

import numbers
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Literal, Union

import numpy as np
from numpy.typing import ArrayLike, NDArray
from sklearn.base import ClassifierMixin, clone
from sklearn.utils.multiclass import check_classification_targets

from ._binary import Job, Option, start_job
from ._estimator import Labelled, blaming, check_weights
from ._linear import PATH_FOLDER, Columns, LinearEstimator, Penalty, Search, Splits
from ._saved import MODEL_FILE
from ._types import Floats, Matrix, Model, Scale, Seed, Solver, Summary

if TYPE_CHECKING:
    from sklearn.utils import Tags

ClassWeight = Union[Literal["balanced"], Mapping[str, float], Mapping[int, float], None]
Scoring = Literal["accuracy", "balanced_accuracy", "roc_auc", "loss"]
_SCORES = {"accuracy": "accuracy", "balanced_accuracy": "balanced-accuracy", "roc_auc": "auc", "loss": "loss"}


class _Classifier(ClassifierMixin, LinearEstimator):
    class_weight: ClassWeight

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

    def _run(
        self, job: Job, words: list[str], data: Labelled, sample_weight: ArrayLike | None, options: list[Option],
    ) -> tuple[Summary, NDArray[np.generic]]:
        """Returns the summary and the classes."""
        matrix, labels = data
        classes, places = _classes(labels)
        with blaming(matrix):
            return job.run(["l1svm", *words, job.put("X", matrix)], [
                job.put_option("--labels", "y", places),
                job.put_option("--sample-weights", "sample_weight", check_weights(sample_weight, len(labels))),
                Option("--class-weight", "class_weight", self._class_weights(classes)),
                *options,
                *self._model_options(job, self.fused),
            ], self.verbose), classes

    def _train(self, job: Job, data: Labelled, sample_weight: ArrayLike | None, options: list[Option]) -> Summary:
        summary, classes = self._run(job, ["train", "-o", MODEL_FILE], data, sample_weight, options)
        self._adopt_with(self._read_fit(job), classes)
        self._keep_summary(summary)
        return summary

    def _adopt_with(self, model: Model, classes: NDArray[np.generic]) -> None:
        model["classes"] = [_spell(label) for label in classes]
        self._adopt(model)
        self.classes_ = classes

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
    scale : penalises each feature as if its largest magnitude ("maxabs") or its deviation ("standard") were 1. `coef_`
        stays in the data's units.
    class_weight : "balanced", or a factor by label.
    penalty : "group" penalises each feature's largest weight across the classes, and so leaves whole features out.
    feature_groups : an id for each feature. Those that share one are left out together, by the "group" penalty.
    fused : weight of a penalty on the differences of neighbouring features' weights.
    increasing, decreasing : columns, by name or by place from 0, whose weights are at least or at most zero.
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
        penalty: Penalty = "l1", feature_groups: ArrayLike | None = None, fused: float = 0.0, increasing: Columns = None,
        decreasing: Columns = None, solver: Solver = "auto", tol: float = 1e-4, time_limit: float | None = None,
        n_jobs: int | None = None, random_state: Seed = None, verbose: bool = False,
    ) -> None:
        self.penalty, self.feature_groups, self.fused = penalty, feature_groups, fused
        self.increasing, self.decreasing = increasing, decreasing
        self.lam, self.fit_intercept, self.scale, self.class_weight = lam, fit_intercept, scale, class_weight
        self.solver, self.tol, self.time_limit = solver, tol, time_limit
        self.n_jobs, self.random_state, self.verbose = n_jobs, random_state, verbose

    def fit(self, X: Matrix, y: ArrayLike, sample_weight: ArrayLike | None = None) -> L1SVC:
        data = self._check_labelled(X, y, numeric=False)
        with start_job() as job:
            self._train(job, data, sample_weight, [Option("--lambda", "lam", self.lam)])
        return self

    def path(
        self, X: Matrix, y: ArrayLike, lams: Sequence[float] | None = None, sample_weight: ArrayLike | None = None,
    ) -> list[L1SVC]:
        """Returns a fitted copy for each lam, from the largest down. None takes 20, from the one that leaves no feature."""
        draft: L1SVC = clone(self)
        data = draft._check_labelled(X, y, numeric=False)
        with start_job() as job:
            options = [Option("--lambdas", "lams", lams)]
            _, classes = draft._run(job, ["path", "--models", PATH_FOLDER], data, sample_weight, options)
            fits = draft._read_path(job)
        for estimator, model in fits:
            estimator.lam = float(model["lambda"])
            estimator._adopt_with(model, classes)
        return [estimator for estimator, _ in fits]


class L1SVCCV(_Classifier, Search):
    """An `L1SVC` that chooses lam by cross-validation, in one warm-started search.

    Parameters
    ----------
    lams : the values to try. None finds the range that matters at the data's scale.
    cv : the number of stratified folds; or a splitter or list of splits that holds out each sample once.
    scoring : "accuracy", "balanced_accuracy", "roc_auc" or "loss".
    one_se : whether to take the sparsest model within one standard error of the best.
    max_selected : the most features that the model may use.
    time_ordered : whether the rows are in order of time. Each fold is then trained on those before it.

    The other parameters are those of `L1SVC`.

    Attributes
    ----------
    lam_, best_score_ : the choice, and its mean score over the folds.
    lams_, scores_, standard_errors_ : all that was tried, from the largest lam down.
    """

    def __init__(
        self, lams: Sequence[float] | None = None, fit_intercept: bool = False, *, cv: Splits = 5,
        scoring: Scoring = "accuracy", one_se: bool = False, max_selected: int | None = None, scale: Scale = "none",
        class_weight: ClassWeight = None, time_ordered: bool = False,
        penalty: Penalty = "l1", feature_groups: ArrayLike | None = None, fused: float = 0.0, increasing: Columns = None,
        decreasing: Columns = None, solver: Solver = "auto", tol: float = 1e-4, time_limit: float | None = None,
        n_jobs: int | None = None, random_state: Seed = None, verbose: bool = False,
    ) -> None:
        self.time_ordered = time_ordered
        self.penalty, self.feature_groups, self.fused = penalty, feature_groups, fused
        self.increasing, self.decreasing = increasing, decreasing
        self.lams, self.cv, self.scoring, self.one_se, self.max_selected = lams, cv, scoring, one_se, max_selected
        self.fit_intercept, self.scale, self.class_weight = fit_intercept, scale, class_weight
        self.solver, self.tol, self.time_limit = solver, tol, time_limit
        self.n_jobs, self.random_state, self.verbose = n_jobs, random_state, verbose

    def fit(
        self, X: Matrix, y: ArrayLike, sample_weight: ArrayLike | None = None, groups: ArrayLike | None = None,
    ) -> L1SVCCV:
        """Samples that share an id in groups stay in one fold."""
        if self.scoring not in _SCORES:
            raise ValueError(f"scoring is {self.scoring!r}; give one of {', '.join(_SCORES)}")
        data = self._check_labelled(X, y, numeric=False)
        with start_job() as job:
            summary = self._train(job, data, sample_weight, [
                Option("--lambdas", "lams", self.lams),
                Option("--score", "scoring", _SCORES[self.scoring]),
                *self._search_options(job, *data, groups),
            ])
        self.lam_, self.lams_ = float(summary["lambda"]), self._keep_search(summary)
        return self


def _classes(labels: NDArray[np.generic]) -> tuple[NDArray[np.generic], NDArray[np.int32]]:
    """Returns the sorted labels and each sample's place among them, without a sort of all the samples if it can."""
    # Whole numbers always pass, and the check takes half as long as a small solve.
    if labels.dtype.kind not in "biu":
        check_classification_targets(labels[:: 1 + len(labels) // 1000])
    classes = np.unique(labels[:: 1 + len(labels) // 1000])
    places = np.minimum(np.searchsorted(classes, labels), len(classes) - 1)
    if not np.array_equal(classes[places], labels):
        check_classification_targets(labels)
        classes, places = np.unique(labels, return_inverse=True)
    if len(classes) < 2:
        raise ValueError(f"y has only one class ({classes[0]}); training needs samples of at least two")
    return classes, places.astype(np.int32)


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
