"""Estimators whose fit is a model file, which the commands read too."""
from __future__ import annotations

import json
import os
import uuid
from pathlib import Path

import numpy as np
from sklearn.utils.validation import check_is_fitted

from ._binary import Job
from ._estimator import Estimator
from ._frames import encode_frame
from ._types import FilePath, Floats, Matrix, Model

MODEL_FILE = "model.json"


class SavedEstimator(Estimator):
    _model: Model

    def save(self, path: FilePath) -> None:
        """Writes the model file that the commands and `load` read. It is replaced whole or not at all."""
        check_is_fitted(self)
        target = Path(os.path.realpath(path))
        draft = target.with_name(f".{target.name}.{uuid.uuid4().hex}")
        try:
            with open(draft, "x", encoding="utf-8") as file:
                json.dump(self._model, file, ensure_ascii=False, allow_nan=False)
                file.write("\n")
                file.flush()
                os.fsync(file.fileno())
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)

    def _read_fit(self, job: Job, file: FilePath = MODEL_FILE) -> Model:
        """Returns the job's model, with the names of the features, which arrays do not carry."""
        model: Model = json.loads((job.folder / file).read_bytes())
        names = list(getattr(self, "feature_names_in_", ()))
        if names and len(set(names)) == len(names):
            model["columns"] = names
            if "encoding" in model:
                model["encoding"]["header"] = names
            for feature in model["features"]:
                feature["name"] = names[feature["index"] - 1]
            _rename(model, {str(number): name for number, name in enumerate(names, 1)})
        return model

    def _adopt(self, model: Model) -> None:
        """Sets the fitted attributes that a model file holds."""
        self._model = model
        self.n_features_in_ = model["last_index"] - model["index_base"] + 1
        if "columns" in model:
            self.feature_names_in_ = np.array(model["columns"], dtype=object)
        if "training" in model:
            self._keep_proof(model["training"])

    def _weights(self, rows: int) -> Floats:
        weights = np.zeros((rows, self.n_features_in_))
        for feature in self._model["features"]:
            weights[:, feature["index"] - self._model["index_base"]] = feature["weights"]
        return weights

    def _check_new_data(self, X: Matrix) -> Floats:
        check_is_fitted(self)
        # Only the command fits a model on a raw table. One fitted here is as strict about columns as scikit-learn.
        return self._check_matrix(X if hasattr(self, "summary_") else encode_frame(X, self._model), reset=False)


def _rename(model: Model, names: dict[str, str]) -> None:
    """Puts names in place of the numbers by which the optional fields list features."""
    structure, errors = model.get("structure", {}), model.get("errors", {})
    for listed in structure.get("increasing", []), structure.get("decreasing", []), errors.get("collinear", []):
        listed[:] = [names.get(number, number) for number in listed]
    for coefficient in errors.get("coefficients", []):
        coefficient["name"] = names.get(coefficient["name"], coefficient["name"])
