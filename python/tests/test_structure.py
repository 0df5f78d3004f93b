"""Structured models, paths, folds and intervals, against programs that are written here from their formulas."""
import warnings

import numpy as np
import pandas as pd
import pytest
from scipy.optimize import linprog
from sklearn.base import clone
from sklearn.exceptions import NotFittedError
from sklearn.feature_selection import SelectFromModel
from sklearn.model_selection import GroupKFold

import sparselp
from sparselp import CLIME, L1SVC, L1SVCCV, QuantileRegressor, QuantileRegressorCV


class Program:
    """A sum of maxima of affine functions of the weights, which HiGHS minimises."""

    def __init__(self, weights):
        self.weights, self.costs, self.pieces, self.bounds = weights, [], [], [(None, None)] * weights

    def add(self, cost, pieces):
        self.pieces += [(len(self.costs), row, bias) for row, bias in pieces]
        self.costs.append(cost)

    def add_magnitude(self, cost, rows):
        self.add(cost, [(sign * row, 0) for row in rows for sign in (1, -1)])

    def minimum(self, not_positive=()):
        levels = np.eye(len(self.costs))
        rows = [np.r_[row, -levels[at]] for at, row, _ in self.pieces] + [np.r_[row, 0 * levels[0]] for row in not_positive]
        limits = [-bias for _, _, bias in self.pieces] + [0] * len(not_positive)
        bounds = self.bounds + [(None, None)] * len(levels)
        return linprog(np.r_[np.zeros(self.weights), self.costs], A_ub=np.array(rows), b_ub=limits, bounds=bounds).fun


def penalised(X, scores, lam, estimator, fused):
    """Returns a program with the penalties, and the rows that pick each score's weights. The last is the intercept."""
    features = X.shape[1]
    program = Program(scores * (features + 1))
    unit = np.eye(program.weights).reshape(scores, features + 1, -1)
    scaled = unit[:, :-1] * (X.std(axis=0) if estimator.scale == "standard" else np.ones(features))[:, None]
    ids = np.arange(features) if estimator.feature_groups is None else np.array(estimator.feature_groups)
    if estimator.penalty == "group" or estimator.feature_groups is not None:
        for group in np.unique(ids):
            for block in [scaled] if isinstance(estimator, L1SVC) else scaled[:, None]:
                program.add_magnitude(lam, block[:, ids == group].reshape(-1, program.weights))
    else:
        for row in scaled.reshape(-1, program.weights):
            program.add_magnitude(lam, [row])
    for row in np.diff(scaled, axis=1).reshape(-1, program.weights):
        program.add_magnitude(fused, [row])
    for score in range(scores):
        for columns, bounds in (estimator.increasing, (0, None)), (estimator.decreasing, (None, 0)):
            for column in columns or ():
                program.bounds[score * (features + 1) + column] = bounds
    return program, unit


STRUCTURES = [
    {"penalty": "group"}, {"feature_groups": list("aabbbc"), "scale": "standard"}, {"fused": 0.05},
    {"fused": 0.05, "penalty": "group", "scale": "standard"}, {"increasing": [1], "decreasing": [0, 5]},
    {"increasing": [1], "penalty": "group", "fused": 0.02},
]


@pytest.fixture
def table(rng):
    X = rng.normal(size=(70, 6)) * [1, 3, 1, 0.2, 1, 5]
    return X, X @ [2, -0.5, 1, 0, 0, 0.1] + rng.normal(size=70)


@pytest.mark.parametrize("classes", [2, 4])
@pytest.mark.parametrize("structure", STRUCTURES, ids=str)
def test_a_structured_classifier_has_the_optimum_of_its_formula(structure, classes, table):
    X, y = table[0], pd.qcut(table[1], classes, labels=False)
    model = L1SVC(1.5, True, tol=1e-7, **structure)
    if classes > 2 and "increasing" in structure:
        with pytest.raises(ValueError, match="need two"):
            model.fit(X, y)
        return
    program, unit = penalised(X, 1 if classes == 2 else classes, 1.5, model, model.fused)
    for x, label in zip(np.c_[X, np.ones(len(X))], y):
        rows = [0 * x @ unit[0], x @ unit[0]] if classes == 2 else x @ unit
        program.add(1, [(row - rows[label], float(other != label)) for other, row in enumerate(rows)])
    optimum = program.minimum()
    assert model.fit(X, y).objective_ == pytest.approx(optimum, rel=1e-6) and model.bound_ <= optimum * (1 + 1e-9)


@pytest.mark.parametrize("non_crossing", [False, True])
@pytest.mark.parametrize("structure", [{}, *STRUCTURES], ids=str)
def test_structured_quantiles_have_the_optimum_of_their_formula(structure, non_crossing, table):
    (X, y), quantiles = table, [0.4, 0.45, 0.5]
    model = QuantileRegressor(quantiles, 0.02, non_crossing=non_crossing, tol=1e-7, **structure).fit(X, y)
    program, unit = penalised(X, 3, 0.02 * len(y), model, model.fused * len(y))
    fits = [x @ unit for x in np.c_[X, np.ones(len(X))]]
    for rows, label in zip(fits, y):
        for row, quantile in zip(rows, quantiles):
            program.add(1, [(-slope * row, slope * label) for slope in (quantile, quantile - 1)])
    optimum = program.minimum([row for rows in fits for row in -np.diff(rows, axis=0)] if non_crossing else ())
    assert model.objective_ == pytest.approx(optimum, rel=1e-6) and model.bound_ <= optimum * (1 + 1e-9)


@pytest.mark.parametrize("estimator, parameter, values", [
    (L1SVC(penalty="group"), "lam", [8, 2]), (QuantileRegressor([0.3, 0.6], fused=0.01), "alpha", [0.2, 0.01]),
    (CLIME(), "lam", [0.3, 0.1]),
], ids=str)
def test_a_path_is_the_fits_one_by_one(estimator, parameter, values, table):
    X = pd.DataFrame(table[0], columns=list("abcdef"))
    y = np.where(table[1] > 0, "up", "down") if parameter == "lam" else table[1]
    data = (X,) if isinstance(estimator, CLIME) else (X, y)
    fits = estimator.path(*data, values)
    assert [getattr(fit, parameter) for fit in fits] == pytest.approx(values)
    for fit in fits:
        alone = clone(fit).fit(*data)
        assert fit.objective_ == pytest.approx(alone.objective_, rel=2e-4)
        assert fit.score(*data) == pytest.approx(alone.score(*data), abs=0.02)
    assert not hasattr(estimator, "n_features_in_")


@pytest.mark.parametrize("cv", [4, GroupKFold(4)], ids=str)
def test_groups_keep_a_search_from_recognising_its_patients(cv, rng):
    patients = np.arange(160) % 40
    X, y = np.eye(40)[patients], (rng.permutation(40) % 2)[patients]
    assert L1SVCCV(cv=4).fit(X, y).best_score_ > 0.9
    assert L1SVCCV(cv=cv).fit(X, y, groups=[f"p{patient}" for patient in patients]).best_score_ < 0.7


def test_folds_in_time_cannot_see_ahead():
    X, y = np.eye(10)[np.arange(200) // 20], (np.arange(200) // 20) + np.arange(200) % 7 / 100
    shuffled, ordered = (QuantileRegressorCV(time_ordered=flag).fit(X, y) for flag in (False, True))
    assert shuffled.best_score_ < 0.1 and ordered.best_score_ > 0.5
    assert ordered.alpha_ in ordered.alphas_


def test_intervals_and_structure_keep_their_names_in_a_file(table, tmp_path):
    X, y = pd.DataFrame(table[0], columns=list("abcdef")), table[1]
    QuantileRegressor(se="boot", resamples=50).fit(X, y, groups=np.arange(70) // 2).save(tmp_path / "m.json")
    rows = pd.DataFrame(sparselp.load(tmp_path / "m.json").coefficients_).set_index("name")
    assert list(rows.index) == ["(intercept)", *"abcdef"] and 1 < rows.lower["a"] < 2 < rows.upper["a"] < 3

    QuantileRegressor(increasing=["b"], fused=0.01).fit(X, y).save(tmp_path / "m.json")
    loaded = sparselp.load(tmp_path / "m.json")
    assert loaded.coef_[1] >= 0 and loaded.increasing == [1] and loaded.fused == pytest.approx(0.01)
    with pytest.raises(ValueError, match="place from 0 to 5"):
        QuantileRegressor(increasing=["z"]).fit(X, y)


def test_scikit_learn_gets_what_it_expects(table):
    X, y = table
    selector = SelectFromModel(L1SVC(2)).fit(X, y > 0)
    assert selector.get_support().sum() == np.count_nonzero(selector.estimator_.coef_) > 2
    assert 0.3 < QuantileRegressor([0.1, 0.9]).fit(X, y).score(X, y) < 1
    failed = L1SVC(-1)
    with pytest.raises(ValueError, match="lam"):
        failed.fit(X, y > 0)
    with pytest.raises(NotFittedError):
        failed.predict(X)
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        CLIME(0.2).fit(X)
