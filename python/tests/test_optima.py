"""Each result against an independent answer."""
import numpy as np
import pytest
import scipy.fft
import scipy.sparse
from scipy.optimize import linprog, nnls
from sklearn import linear_model
from sklearn.covariance import EmpiricalCovariance
from sklearn.datasets import load_breast_cancer, load_diabetes
from sklearn.metrics import mean_pinball_loss
from sklearn.model_selection import KFold, TimeSeriesSplit, train_test_split

from sparselp import CLIME, L1SVC, L1SVCCV, QuantileRegressor, SeparableNMF, Transform, basis_pursuit


def assert_brackets(model, optimum):
    assert model.status_ == "optimal" and model.gap_ <= model.tol
    assert model.bound_ <= optimum * (1 + 1e-9) and model.objective_ == pytest.approx(optimum, rel=model.tol)


def test_svm_with_both_kinds_of_weight(rng):
    X, weights = rng.normal(size=(60, 8)), rng.random(60)
    signs = np.sign(X[:, 0] + rng.normal(size=60))
    model = L1SVC(2, class_weight={"yes": 3}).fit(X, np.where(signs > 0, "yes", "no"), sample_weight=weights)
    costs, margins = weights * np.where(signs > 0, 3, 1), signs[:, None] * X
    best = linprog(np.r_[np.full(16, 2), costs], A_ub=np.c_[-margins, margins, -np.eye(60)], b_ub=-np.ones(60))
    assert_brackets(model, best.fun)
    hinge = np.maximum(0, 1 - signs * model.decision_function(X))
    assert 2 * np.abs(model.coef_).sum() + costs @ hinge == pytest.approx(model.objective_, rel=1e-12)


def test_a_rare_class_is_not_missed(rng):
    X, y = rng.normal(size=(3000, 2)), np.arange(3000) % 2
    y[1] = 7
    assert list(L1SVC().fit(X, y).classes_) == [0, 1, 7]


def test_cross_validation_on_raw_units_gives_an_accurate_model():
    X, X_test, y, y_test = train_test_split(*load_breast_cancer(return_X_y=True), random_state=0)
    model = L1SVCCV(fit_intercept=True).fit(X, y)
    assert model.score(X_test, y_test) > 0.94
    assert model.best_score_ == model.scores_[list(model.lams_).index(model.lam_)]
    assert model.objective_ == pytest.approx(L1SVC(model.lam_, fit_intercept=True).fit(X, y).objective_, rel=1e-4)
    assert np.count_nonzero(L1SVCCV(max_selected=3, scoring="roc_auc").fit(X, y).coef_) <= 3
    assert list(L1SVCCV([1, 10], cv=3).fit(X, y).lams_) == [10, 1]


def test_cross_validation_keeps_to_the_given_splits(rng):
    # Each sample has a twin, and labels are noise, so only folds that part twins score above chance.
    X, y = rng.normal(size=(40, 200)).repeat(2, axis=0), (np.arange(40) % 2).repeat(2)
    assert L1SVCCV([0.1], cv=KFold(4, shuffle=True, random_state=0)).fit(X, y).best_score_ > 0.8
    assert L1SVCCV([0.1], cv=KFold(4)).fit(X, y).best_score_ < 0.7
    with pytest.raises(ValueError, match="each sample once"):
        L1SVCCV(cv=TimeSeriesSplit()).fit(X, y)


@pytest.mark.parametrize("alpha", [0, 0.003])
@pytest.mark.parametrize("weighted", [False, True])
def test_quantile_regression_reaches_the_objective_of_scikit_learn(alpha, weighted, rng):
    X, y = load_diabetes(return_X_y=True)
    weights = rng.random(len(y)) if weighted else np.ones(len(y))
    ours = QuantileRegressor(0.8, alpha).fit(X, y, weights if weighted else None)
    theirs = linear_model.QuantileRegressor(quantile=0.8, alpha=alpha, solver="highs").fit(X, y, weights)
    ours_mean, theirs_mean = (
        mean_pinball_loss(y, m.predict(X), alpha=0.8, sample_weight=weights) + alpha * np.abs(m.coef_).sum()
        for m in (ours, theirs))
    assert ours_mean == pytest.approx(theirs_mean, rel=1e-6)
    assert_brackets(ours, theirs_mean * weights.sum())
    assert np.array_equal(ours.coef_ != 0, np.abs(theirs.coef_) > 1e-9)


def test_several_quantiles_cover_their_shares_and_never_cross():
    X, y = load_diabetes(return_X_y=True)
    model = QuantileRegressor([0.1, 0.5, 0.9]).fit(X, y)
    np.testing.assert_allclose((y[:, None] <= model.predict(X)).mean(axis=0), [0.1, 0.5, 0.9], atol=0.03)
    assert (np.diff(model.predict(-50 * X)) >= 0).all()


def test_clime_column_by_column(rng):
    X = rng.normal(size=(200, 6)).cumsum(axis=1) * [1, 10, 100, 1, 1, 1]
    model, S = CLIME(0.1).fit(X), np.corrcoef(X.T)
    columns = [
        linprog(np.ones(12), A_ub=np.block([[S, -S], [-S, S]]), b_ub=np.r_[0.1 + unit, 0.1 - unit]) for unit in np.eye(6)]
    assert_brackets(model, sum(column.fun for column in columns))
    omega = np.array([column.x[:6] - column.x[6:] for column in columns])
    smaller = np.where(np.abs(omega) <= np.abs(omega.T), omega, omega.T)
    np.testing.assert_allclose(model.precision_ * np.outer(X.std(0), X.std(0)), smaller, atol=1e-6)


def test_clime_scores_as_scikit_learn_does(rng):
    X, held_out = rng.normal(size=(2, 100, 4))
    want = EmpiricalCovariance().fit(X).score(held_out)
    assert CLIME(1e-8).fit(X).score(scipy.sparse.csr_matrix(held_out)) == pytest.approx(want, rel=1e-6)


def test_nmf_finds_planted_anchors(rng):
    anchors = rng.random((4, 12))
    X = np.vstack([rng.dirichlet(np.ones(4), 30) @ anchors, anchors])
    model = SeparableNMF(4).fit(X)
    assert list(model.anchors_) == [30, 31, 32, 33]
    np.testing.assert_array_equal(model.components_, anchors)
    np.testing.assert_allclose(model.inverse_transform(model.transform(X)), X, atol=1e-8)
    other = rng.random((5, 12))
    np.testing.assert_allclose(model.transform(other), [nnls(anchors.T, row)[0] for row in other], atol=1e-8)


@pytest.fixture
def spikes(rng):
    x = np.zeros(256)
    x[rng.choice(256, 6, replace=False)] = rng.normal(size=6)
    return x


@pytest.mark.parametrize("layout", [np.asarray, scipy.sparse.csc_matrix])
def test_basis_pursuit_recovers_a_signal(layout, spikes, rng):
    A = rng.normal(size=(60, 256))
    x, summary = basis_pursuit(layout(A), A @ spikes, return_summary=True)
    np.testing.assert_allclose(x, spikes, atol=1e-6)
    assert summary["bound"] <= np.abs(spikes).sum() * (1 + 1e-12) and summary["gap"] <= 1e-4


def test_basis_pursuit_with_noise_and_weights(rng):
    A, b, weights = rng.normal(size=(10, 30)), rng.normal(size=10), 1 + rng.random(30)
    best = linprog(weights, A_ub=np.r_[A, -A], b_ub=np.r_[b + 0.1, 0.1 - b])
    assert weights @ basis_pursuit(A, b, 0.1, weights=weights, nonnegative=True) == pytest.approx(best.fun, rel=1e-4)


def test_basis_pursuit_through_transforms(spikes, rng):
    rows = rng.choice(256, 80, replace=False)
    for kind, forward in [("dct", scipy.fft.dct), ("fourier", scipy.fft.fft)]:
        x = basis_pursuit(Transform(kind, rows, 256), forward(spikes, norm="ortho")[rows])
        np.testing.assert_allclose(x, spikes, atol=1e-6)
    picture = scipy.fft.idctn(spikes.reshape(8, 32), norm="ortho")
    recovered = basis_pursuit(Transform("identity", rows, (8, 32), basis="dct"), picture.ravel()[rows])
    np.testing.assert_allclose(recovered, picture, atol=1e-6)


def test_total_variation_fills_a_gap_between_equal_neighbours():
    steps, rows = np.repeat([1.0, 4.0], 8), np.array([0, 3, 7, 8, 12, 15])
    recovered = basis_pursuit(Transform("identity", rows, 16, basis="tv"), steps[rows], tol=1e-7, reweight=1)
    np.testing.assert_allclose(recovered, steps, atol=1e-5)
