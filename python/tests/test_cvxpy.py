import numpy as np
import pytest

cp = pytest.importorskip("cvxpy")

from cvxpy.tests.solver_test_helpers import StandardTestLPs  # noqa: E402

from sparselp.cvxpy import SparseLP  # noqa: E402

NOT_APPLICABLE = {
    "test_lp_7": "it is for SDPA in multiple precision, which it imports",
    "test_lp_bound_attr": "it requires BOUNDED_VARIABLES, with which CVXPY 1.9.2 derives wrong bounds",
}


@pytest.mark.parametrize("name", [name for name in vars(StandardTestLPs) if name.startswith("test_")])
def test_cvxpys_standard_cases(name):
    if name.startswith("test_mi_"):
        with pytest.raises(cp.SolverError, match="mixed-integer"):
            getattr(StandardTestLPs, name)(SparseLP())
    elif name in NOT_APPLICABLE:
        pytest.skip(NOT_APPLICABLE[name])
    else:
        getattr(StandardTestLPs, name)(SparseLP())


def test_values_duals_and_statistics_follow_a_parameter(rng):
    X, y = rng.normal(size=(40, 5)), rng.normal(size=40)
    w, budget = cp.Variable(5, bounds=[-0.1, 1]), cp.Parameter(nonneg=True)
    limits = [cp.norm1(w) <= budget, cp.sum(w) == 0.05]
    problem = cp.Problem(cp.Maximize(7 - cp.sum_largest(cp.abs(X @ w - y), 9)), limits)
    for budget.value in 0.1, 0.2:
        want = [problem.solve(solver=cp.CLARABEL), *w.value, *(limit.dual_value for limit in limits)]
        problem.solve(solver=SparseLP(), tol=1e-8, time_limit=30)
        np.testing.assert_allclose([problem.value, *w.value, *(limit.dual_value for limit in limits)], want, atol=1e-5)
        statistics = problem.solver_stats
        assert (problem.status, statistics.solver_name) == (cp.OPTIMAL, "SPARSELP")
        assert statistics.num_iters > 0 < statistics.solve_time
        assert statistics.extra_stats["bound"] == pytest.approx(-problem.value)


def test_a_conflict_names_its_constraints_and_a_ray_its_variables():
    x, z = cp.Variable(3, name="x"), cp.Variable(name="z")
    floor, ceiling = x >= [0, 1, 2], x[2] + x[0] <= 1
    problem = cp.Problem(cp.Minimize(cp.norm1(x)), [z == 1, floor, ceiling])
    assert (problem.solve(solver=SparseLP()), problem.status) == (np.inf, cp.INFEASIBLE)
    assert problem.solver_stats.extra_stats["conflict"]["constraints"] == {floor.id: [0, 2], ceiling.id: [0]}
    problem = cp.Problem(cp.Minimize(cp.sum(x) + z), [floor])
    assert (problem.solve(solver=SparseLP()), problem.status) == (-np.inf, cp.UNBOUNDED)
    assert problem.solver_stats.extra_stats["message"] == "Unbounded along z."


@pytest.mark.filterwarnings("ignore:Solution may be inaccurate")
def test_a_limit_and_verbose(rng, capsys):
    w = cp.Variable(8)
    problem = cp.Problem(cp.Minimize(cp.norm1(rng.normal(size=(50, 8)) @ w - 1)))
    problem.solve(solver=SparseLP(), maxiter=2, algorithm="ipm", verbose=True)
    assert problem.status == cp.USER_LIMIT and w.value is not None
    assert "50 absolute losses on 8 weights" in capsys.readouterr().err


@pytest.mark.parametrize("atom", [cp.norm2, cp.sum_squares, cp.log_sum_exp])
def test_a_cone_and_an_unknown_option_are_refused(atom):
    x = cp.Variable(2)
    with pytest.raises(cp.SolverError, match="solves linear programs, and this model needs the cones (SOC|ExpCone)"):
        cp.Problem(cp.Minimize(atom(x - 1))).solve(solver=SparseLP())
    with pytest.raises(ValueError, match="no option eps; it takes"):
        cp.Problem(cp.Minimize(cp.norm1(x))).solve(solver=SparseLP(), eps=1)
