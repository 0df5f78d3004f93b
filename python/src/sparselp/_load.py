"""Opens a model file as an estimator."""
from __future__ import annotations

import json
from pathlib import Path

from ._nmf import SeparableNMF
from ._quantile import QuantileRegressor
from ._svm import L1SVC
from ._types import FilePath, Model, Scale

_NEWEST_VERSIONS = {"sparselp-l1svm": 3, "sparselp-quantile": 2, "sparselp-nmf": 1}


def load(path: FilePath) -> L1SVC | QuantileRegressor | SeparableNMF:
    """Returns the fitted estimator of a file from `l1svm train`, `quantile train`, `nmf fit` or `save`."""
    content = Path(path).read_bytes()
    try:
        model: Model = json.loads(content)
        kind, version = model["format"], int(model["version"])
        newest = _NEWEST_VERSIONS.get(kind)
        if newest is not None and version <= newest:
            return _estimator_of(model)
    except (ValueError, LookupError, TypeError) as fault:
        raise ValueError(f"{path} is no whole sparselp model ({fault!r}); give a file that -o or save wrote") from fault
    if newest is None:
        raise ValueError(f"{path} has the format {kind}, which has no estimator; use the command that wrote it")
    raise ValueError(f"{path} has version {version} of its format, and this package reads up to {newest}; upgrade it")


def _estimator_of(model: Model) -> L1SVC | QuantileRegressor | SeparableNMF:
    indices = [model["index_base"] - 1, *(feature["index"] for feature in model["features"]), model["last_index"] + 1]
    if indices != sorted(set(indices)):
        raise ValueError("its features are out of order or range")
    scale: Scale = "maxabs" if any("scale" in feature for feature in model["features"]) else "none"
    estimator: L1SVC | QuantileRegressor | SeparableNMF
    if model["format"] == "sparselp-l1svm":
        estimator = L1SVC(float(model["lambda"]), model["intercept"], scale=scale)
        scores = len(model["classes"]) if len(model["classes"]) > 2 else 1
    elif model["format"] == "sparselp-quantile":
        quantiles, scores = model["quantiles"], len(model["quantiles"])
        alpha = model["lambda"] / model["total_weight"]
        estimator = QuantileRegressor(
            quantiles if scores > 1 else quantiles[0], alpha, fit_intercept=model["intercept"], scale=scale)
    else:
        scores = len(model["anchors"])
        estimator = SeparableNMF(scores, method="lp" if "training" in model else "spa")
    lists = [feature["weights"] for feature in model["features"]] + [model.get("intercepts", [0.0] * scores)]
    if any(len(weights) != scores for weights in lists):
        raise ValueError(f"its features and intercepts do not each have {scores} numbers")
    if isinstance(estimator, (L1SVC, QuantileRegressor)):
        _restore_structure(estimator, model)
    estimator._adopt(model)
    return estimator


def _restore_structure(estimator: L1SVC | QuantileRegressor, model: Model) -> None:
    """Sets the parameters that the file keeps. It counts the groups, but does not list them."""
    structure, names = model.get("structure", {}), model.get("columns", [])
    estimator.penalty = "group" if structure.get("groups") else "l1"
    estimator.fused = structure.get("fused", 0.0) / model.get("total_weight", 1)
    estimator.increasing, estimator.decreasing = (
        [names.index(name) if name in names else int(name) - model["index_base"] for name in listed
         if name in names or name.isdigit()] or None
        for listed in (structure.get("increasing", []), structure.get("decreasing", [])))
    if isinstance(estimator, QuantileRegressor):
        estimator.non_crossing = structure.get("non_crossing", False)
