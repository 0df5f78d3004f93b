import pickle

import numpy as np
import pandas as pd
import pytest
import scipy.sparse
from sklearn.base import clone
from sklearn.datasets import load_wine
from sklearn.feature_selection import SelectFromModel
from sklearn.linear_model import LogisticRegression
from sklearn.model_selection import GridSearchCV
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler
from sklearn.utils.estimator_checks import check_estimator

from sparselp import CLIME, L1SVC, L1SVCCV, QuantileRegressor, QuantileRegressorCV, SeparableNMF


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("estimator", [
    L1SVC(), L1SVC(fit_intercept=True), L1SVCCV(), QuantileRegressor(), QuantileRegressorCV(), CLIME(), SeparableNMF(),
], ids=str)
def test_check_estimator(estimator):
    check_estimator(estimator)


@pytest.mark.parametrize("layout", [
    np.asfortranarray, scipy.sparse.csr_matrix, scipy.sparse.coo_array, scipy.sparse.lil_matrix, pd.DataFrame,
    np.ndarray.tolist, lambda X: X.astype(np.float32), lambda X: X.astype(np.uint8), lambda X: X.astype(">f8"),
])
@pytest.mark.parametrize("estimator", [L1SVC(), QuantileRegressor(), CLIME(0.2), SeparableNMF(noise=0.3)], ids=str)
def test_the_layout_does_not_change_the_optimum(estimator, layout, rng):
    X = rng.poisson(1, (40, 5)).astype(float)
    # A first column that counts the rows must not be taken for their names.
    X[:, 0] = np.arange(40)
    y = rng.integers(3, size=40)
    fitted = clone(estimator).fit(layout(X), y)
    assert fitted.n_features_in_ == 5
    assert fitted.objective_ == pytest.approx(clone(estimator).fit(X, y).objective_, rel=1e-4)


@pytest.mark.parametrize("estimator", [L1SVC(), QuantileRegressor(alpha=0.05)], ids=str)
def test_a_weight_is_a_repetition(estimator, rng):
    X, y, counts = rng.random((15, 30)), rng.integers(3, size=15), rng.integers(5, size=15)
    weighted = clone(estimator).fit(X, y, sample_weight=counts)
    repeated = clone(estimator).fit(X.repeat(counts, axis=0), y.repeat(counts))
    np.testing.assert_allclose(weighted.coef_, repeated.coef_, rtol=1e-7, atol=1e-9)


def test_a_search_over_a_pipeline_selects_features_by_name():
    X, y = load_wine(return_X_y=True, as_frame=True)
    steps = make_pipeline(StandardScaler(), SelectFromModel(L1SVC(), threshold=1e-12), LogisticRegression())
    search = GridSearchCV(steps, {"selectfrommodel__estimator__lam": [8, 30]}, cv=3, n_jobs=2, error_score="raise").fit(X, y)
    names = search.best_estimator_[:-1].get_feature_names_out()
    assert search.best_score_ > 0.9
    assert "proline" in names and len(names) < X.shape[1]


def test_a_pickle_keeps_text_labels_and_feature_names():
    X, y = load_wine(return_X_y=True, as_frame=True)
    y = y.map({0: "10", 1: "9", 2: "rosé, dry"})
    model = pickle.loads(pickle.dumps(L1SVC(scale="maxabs", lam=0.1).fit(X, y)))
    assert list(model.classes_) == ["10", "9", "rosé, dry"]
    assert list(model.feature_names_in_) == list(X.columns)
    assert model.score(X, y) > 0.98
    with pytest.raises(ValueError, match="same order"):
        model.predict(X[X.columns[::-1]])
    assert not hasattr(model.fit(X.to_numpy(), y), "feature_names_in_")
