"""Runs SciPy's own common tests of linprog, from the installed package, on ours."""
import pytest

import sparselp

suite = pytest.importorskip("scipy.optimize.tests.test_linprog", reason="SciPy is installed without its tests")

NOT_APPLICABLE = {
    "test_callback": "there is no callback, as with SciPy's own default method",
    "test_integrality_without_highs": "integer variables are refused, and not dropped with a warning",
}


class TestCommon(suite.LinprogCommonTests):
    # The tests expect of this name what we do too: no x without an optimum, and sparse matrices.
    method = "highs-ipm"
    # With presolve, some also count the iterations that SciPy's own would leave.
    options = {"presolve": False}

    test_dual_feasibility = suite.LinprogHiGHSTests.test_dual_feasibility
    test_complementary_slackness = suite.LinprogHiGHSTests.test_complementary_slackness

    @pytest.fixture(autouse=True)
    def ours(self, monkeypatch, request):
        if reason := NOT_APPLICABLE.get(request.node.originalname):
            pytest.skip(reason)
        monkeypatch.setattr(suite, "linprog", sparselp.linprog)
