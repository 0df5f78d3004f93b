import numpy as np
import pytest
import scipy.optimize
import scipy.sparse

from sparselp import linprog


@pytest.mark.parametrize("seed", range(20))
def test_every_field_is_scipys(seed):
    rng = np.random.default_rng(seed)
    A, inside = rng.normal(size=(12, 9)), rng.random(9)
    problem = dict(
        c=rng.normal(size=9), A_ub=A[3:], b_ub=A[3:] @ inside + rng.random(9), A_eq=scipy.sparse.coo_matrix(A[:3]),
        b_eq=A[:3] @ inside, bounds=[(0, 2)] * 7 + [(None, 3), (-1, None)])
    ours, theirs = linprog(**problem), scipy.optimize.linprog(**problem)
    assert (ours.status, ours.success) == (theirs.status, theirs.success) == (0, True)
    assert ours.bound <= theirs.fun + 1e-9
    for name in "x", "fun", "slack", "con":
        np.testing.assert_allclose(ours[name], theirs[name], atol=1e-4)
    for name in "ineqlin", "eqlin", "lower", "upper":
        np.testing.assert_allclose(ours[name].marginals, theirs[name].marginals, atol=1e-4)
        np.testing.assert_allclose(ours[name].residual, theirs[name].residual, atol=1e-4)


def test_a_conflict_and_a_ray_are_named():
    result = linprog([1, 1, 1], [[0, 0, 1], [0, 1, 0]], [9, 2], [[1, 1, 0]], [4], bounds=[(0, 1), (0, None), (0, None)])
    assert (result.status, result.conflict.ineqlin, result.conflict.eqlin, result.conflict.variables) == (2, [1], [0], [0])
    assert result.conflict.size == pytest.approx(1 / 6)
    assert "A_ub[1], A_eq[0], bounds[0] cannot hold together" in result.message
    result = linprog([1, -1], [[1, 0]], [1])
    assert (result.status, result.ray, result.x) == (3, [1], None)


def test_totals_that_were_rounded_to_float32_are_accepted(rng):
    supply, demand = (np.float32(share / share.sum()) for share in (rng.random(7), rng.random(9)))
    A = np.vstack([np.kron(np.eye(7), np.ones(9)), np.kron(np.ones(7), np.eye(9))])
    problem = dict(c=rng.random(63), A_eq=A, b_eq=np.r_[supply, demand])
    assert linprog(**problem).fun == pytest.approx(scipy.optimize.linprog(**problem).fun, abs=1e-5)
    assert "feasibility=" in linprog(**problem, options={"feasibility": 0}).message


def test_a_limit_keeps_the_best_point(rng):
    result = linprog(-rng.random(30), rng.random((30, 30)), np.ones(30), options={"maxiter": 2})
    assert (result.status, result.nit, result.x.shape) == (1, 2, (30,))


@pytest.mark.parametrize("arguments, message", [
    (dict(integrality=1), "no integer programs"),
    (dict(options={"tol": 2}), "for tol"),
    (dict(A_ub=[[1, np.nan]], b_ub=[1]), "A_ub has an entry"),
    (dict(method="newton"), "lpadmm"),
])
def test_what_cannot_be_done_is_refused(arguments, message):
    with pytest.raises(ValueError, match=message):
        linprog([1, 1], **arguments)
