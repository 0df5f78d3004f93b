"""Runs the Python and R snippets of the manual."""
import contextlib
import io
import os
import re
import shutil
import subprocess
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest
from scipy.optimize import linear_sum_assignment

from sparselp._binary import find_binary

PROJECT = Path(os.environ.get("SPARSELP_MANUAL", Path(__file__).parents[2]))


def snippets(page, language):
    found = re.findall(rf"^```{language}\n(.*?)^```", (PROJECT / page).read_text(encoding="utf-8"), re.M | re.S)
    assert found
    return "\n".join(found)


@pytest.mark.parametrize("page", ["README.md", "docs/python.md"])
def test_python_snippets_prove_their_fits(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    names = {}
    estimators, _, _ = snippets(page, "python").partition("import cvxpy")
    exec(estimators, names)
    assert names["svm"].status_ == "optimal"


def test_readme_solves_its_cvxpy_model():
    pytest.importorskip("cvxpy", reason="the snippet needs CVXPY, which is optional and not installed")
    source, names = snippets("README.md", "python"), {}
    exec(source[source.index("import cvxpy"):], names)
    assert names["problem"].status == "optimal" and names["w"].value.min() > -1e-6


@pytest.fixture
def workplace(tmp_path, monkeypatch):
    """An empty working directory, with the binary on PATH."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PATH", os.path.dirname(find_binary()), prepend=os.pathsep)


def test_spectrum_snippet_recovers_its_picture(workplace):
    exec(snippets("docs/bp.md", "python"), {})


@pytest.mark.skipif(not shutil.which("awk"), reason="the tutorial's table is made by awk, which is not installed")
def test_tutorial_constrains_the_model_that_its_commands_saved(workplace, capsys):
    pytest.importorskip("cvxpy", reason="the page needs CVXPY, which is optional and not installed")
    page = "docs/tutorial.md"
    Path("pumps.awk").write_text(snippets(page, "awk pumps.awk"))
    prose = re.sub(r"^```.*?^```", "", (PROJECT / page).read_text(encoding="utf-8"), flags=re.M | re.S)
    for command in re.findall(r"^    (.+)", prose, re.M):
        # The choice of lambda, and so what the page shows, depends on the threads.
        command = command.replace("--cv", "--threads 2 --cv")
        subprocess.run(re.sub("^l1svm", "sparselp l1svm", command), shell=True, check=True)
    exec(snippets(page, "python"), {})
    printed = capsys.readouterr().out.splitlines()
    assert len(printed) == 3 and set(printed) <= set(snippets(page, "text").splitlines())


@pytest.fixture(scope="module")
def gallery():
    """The variables that the page on CVXPY leaves, and what it has printed."""
    pytest.importorskip("cvxpy", reason="the page needs CVXPY, which is optional and not installed")
    names = {}
    with contextlib.redirect_stdout(io.StringIO()) as printed:
        exec(snippets("docs/cvxpy.md", "python"), names)
    return SimpleNamespace(**names, printed=printed.getvalue())


def test_cvxpy_page_prints_what_it_shows(gallery):
    shown = set(snippets("docs/cvxpy.md", "text").splitlines()) - {""}
    assert shown <= set(gallery.printed.splitlines())


@pytest.mark.parametrize("name", ["robust", "fair", "smooth", "portfolio", "transport"])
def test_cvxpy_models_reach_clarabels_optimum(gallery, name):
    problem = getattr(gallery, name)
    # A solve of the same variables would replace the values that the other tests read.
    data, chain, inverse = problem.get_problem_data("CLARABEL", solver_opts={})
    reference = chain.invert(chain.solve_via_data(problem, data), inverse)
    assert (problem.status, problem.solver_stats.solver_name) == ("optimal", "SPARSELP")
    assert problem.value == pytest.approx(reference.opt_val, rel=1e-5, abs=1e-6)


def test_regression_ignores_its_outliers(gallery):
    np.testing.assert_allclose(gallery.w.value[:3], [3, -2, 1], atol=1e-5)


def test_classifier_accepts_both_groups_alike(gallery):
    def disparity(chosen):
        return abs(chosen[gallery.group].mean() - chosen[~gallery.group].mean())

    assert disparity(gallery.accepted) < 0.1 and disparity(gallery.labels > 0) > 0.3
    assert np.mean(gallery.accepted == (gallery.labels > 0)) > 0.65
    assert gallery.parity.dual_value > 0


def test_trend_follows_the_truth_with_few_bends(gallery):
    assert np.abs(gallery.trend.value - gallery.truth).max() < 0.5
    assert 2 <= len(gallery.bends) <= 15


def test_portfolio_is_safer_than_equal_shares(gallery):
    def cvar(holdings):
        return -np.sort(gallery.returns @ holdings)[:100].mean()

    assert gallery.portfolio.value == pytest.approx(cvar(gallery.holdings.value))
    assert gallery.portfolio.value < cvar(np.full(30, 1 / 30)) / 2
    assert all(np.max(rule.violation()) < 1e-6 for rule in gallery.rules)


def test_transport_is_the_best_assignment_and_its_potentials_prove_it(gallery):
    np.testing.assert_array_equal(gallery.plan.value.argmax(axis=1), linear_sum_assignment(gallery.distances)[1])
    leaving, arriving = -gallery.leaves.dual_value, -gallery.arrives.dual_value
    assert (leaving[:, None] + arriving - gallery.distances).max() < 1e-5
    assert leaving.mean() + arriving.mean() == pytest.approx(gallery.transport.value, rel=1e-5)


@pytest.mark.skipif(not shutil.which("Rscript"), reason="R is not installed")
def test_r_snippet_trains_and_predicts(tmp_path):
    path = os.pathsep.join([os.path.dirname(find_binary()), os.environ["PATH"]])
    (tmp_path / "manual.R").write_text(snippets("docs/python.md", "r"))
    done = subprocess.run(["Rscript", "manual.R"], cwd=tmp_path, env={**os.environ, "PATH": path}, capture_output=True)
    assert done.returncode == 0, done.stderr
