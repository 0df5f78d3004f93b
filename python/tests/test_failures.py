import os
import signal
import subprocess
import sys

import numpy as np
import pytest
import scipy.sparse
from sklearn.datasets import load_digits
from sklearn.exceptions import ConvergenceWarning

from sparselp import CLIME, L1SVC, L1SVCCV, QuantileRegressor, SeparableNMF, basis_pursuit
from sparselp._binary import find_binary


def test_an_early_stop_warns_and_keeps_a_true_bound():
    X, y = load_digits(return_X_y=True)
    with pytest.warns(ConvergenceWarning, match="'limit', with a gap of"):
        stopped = L1SVC(time_limit=1e-6).fit(X, y)
    assert stopped.bound_ <= L1SVC().fit(X, y).objective_ < stopped.objective_


@pytest.mark.parametrize("estimator, message", [
    (L1SVC(-1), 'invalid argument "-1" for lam: it must be a positive number$'),
    (L1SVC(solver="newton"), "for solver: .*lpadmm"),
    (L1SVC(class_weight={5: 2}), r"the classes are \[0, 1\]"),
    (L1SVCCV(scoring="f1"), "give one of accuracy"),
    (QuantileRegressor(1.5), "quantile"),
    (QuantileRegressor([0.9, 0.1]), "ascending"),
    (CLIME(1e-3), r"infeasible at lambda 0.001.*\(ridge 0.1\)"),
    (SeparableNMF(50), "50"),
], ids=str)
def test_bad_input_is_a_value_error_that_names_parameters(estimator, message, rng):
    with pytest.raises(ValueError, match=message) as failure:
        estimator.fit(rng.random((8, 12)), np.arange(8) % 2)
    assert "--" not in str(failure.value)


@pytest.mark.parametrize("rows", [20, 200_000])
@pytest.mark.parametrize("layout", [np.asarray, np.float32, scipy.sparse.csr_matrix])
@pytest.mark.parametrize("estimator", [L1SVC(), QuantileRegressor()], ids=str)
def test_one_cell_that_is_not_finite_is_refused(estimator, layout, rows, rng):
    X = rng.random((rows, 3))
    for X[-7, 1], name in [(np.nan, "NaN"), (-np.inf, "infinity")]:
        with pytest.raises(ValueError, match=f"X contains {name}"):
            estimator.fit(layout(X), np.arange(rows) % 2)


def test_measurements_that_contradict_each_other():
    with pytest.raises(ValueError, match="no signal meets the measurements; allow for their error with noise"):
        basis_pursuit([[1.0, 1.0], [1.0, 1.0]], [1.0, 2.0])


def test_a_missing_binary_is_named(monkeypatch):
    monkeypatch.setenv("SPARSELP_BINARY", "no-such-program")
    with pytest.raises(FileNotFoundError, match="SPARSELP_BINARY is no-such-program"):
        L1SVC().fit([[0], [1]], [0, 1])


@pytest.mark.skipif(os.name != "posix", reason="needs a shell and signals")
def test_ctrl_c_ends_the_child_and_leaves_no_file(scratch, tmp_path):
    wrapper = tmp_path / "sparselp"
    wrapper.write_text(f'#!/bin/sh\necho $$ >&2\nexec "{find_binary()}" "$@"\n')
    wrapper.chmod(0o755)
    endless = (
        "import signal, sklearn.datasets, sparselp; signal.signal(signal.SIGINT, signal.default_int_handler);"
        "sparselp.L1SVC(solver='lpadmm', tol=1e-12, verbose=True).fit(*sklearn.datasets.load_digits(return_X_y=True))")
    environment = {**os.environ, "TMPDIR": str(scratch), "SPARSELP_BINARY": str(wrapper)}
    with subprocess.Popen([sys.executable, "-c", endless], stderr=subprocess.PIPE, text=True, env=environment) as python:
        child = int(python.stderr.readline())
        assert python.stderr.readline() and list(scratch.iterdir())
        python.send_signal(signal.SIGINT)
        assert "KeyboardInterrupt" in python.communicate(timeout=60)[1]
    with pytest.raises(ProcessLookupError):
        os.kill(child, 0)
    assert list(scratch.iterdir()) == []
