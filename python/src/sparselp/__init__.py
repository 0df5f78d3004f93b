"""scikit-learn estimators that solve sparse linear programs to a proved optimum."""
from ._basis_pursuit import Transform, basis_pursuit
from ._clime import CLIME
from ._load import load
from ._nmf import SeparableNMF
from ._quantile import QuantileRegressor
from ._svm import L1SVC, L1SVCCV
from ._types import Summary

__all__ = [
    "CLIME", "L1SVC", "L1SVCCV", "QuantileRegressor", "SeparableNMF", "Summary", "Transform", "basis_pursuit", "load",
]
