"""Sparse linear programs solved to a proved optimum: estimators, linprog, and in sparselp.cvxpy a solver for CVXPY."""
from ._basis_pursuit import Transform, basis_pursuit
from ._clime import CLIME
from ._linprog import linprog
from ._load import load
from ._nmf import SeparableNMF
from ._quantile import QuantileRegressor, QuantileRegressorCV
from ._svm import L1SVC, L1SVCCV
from ._types import Summary

__all__ = [
    "CLIME", "L1SVC", "L1SVCCV", "QuantileRegressor", "QuantileRegressorCV", "SeparableNMF", "Summary", "Transform",
    "basis_pursuit", "linprog", "load",
]
