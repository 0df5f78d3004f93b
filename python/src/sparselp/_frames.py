"""Turns a raw pandas table into the features of a model that the command trained on such a table."""
from __future__ import annotations

import math
import sys
import warnings
from typing import TYPE_CHECKING, cast

import numpy as np

from ._types import Floats, Matrix, Model

if TYPE_CHECKING:
    from pandas import DataFrame, Series


def encode_frame(X: Matrix, model: Model) -> Matrix:
    """Finds columns by name, encodes categories and fills in means as the command does. Other input is left as it is."""
    pandas = sys.modules.get("pandas")
    if pandas is None or not isinstance(X, pandas.DataFrame) or "columns" not in model:
        return X
    frame: DataFrame = X.rename(columns=str)
    encoding = model.get("encoding", {})
    header = encoding.get("header", [])
    features: dict[str, Floats] = {}
    for category in encoding.get("categories", []) if header else []:
        name = header[category["column"] - 1]
        if name in frame:
            features.update(_indicators(name, frame[name], category["values"]))
    means = dict(zip(header, encoding.get("means", []))) if encoding.get("fill") else {}
    used = {feature.get("name") for feature in model["features"]}
    for name in model["columns"]:
        if name in frame:
            values = frame[name].to_numpy(dtype=np.float64, na_value=math.nan)
            features[name] = np.where(np.isnan(values), means.get(name, math.nan), values)
        elif name in used and name not in features:
            raise ValueError(f"X has no column for {name!r}, which the model uses; name the columns as in training")
    unused = np.zeros(len(frame))
    return cast(Matrix, pandas.DataFrame({name: features.get(name, unused) for name in model["columns"]}))


def _indicators(name: str, column: Series, values: list[str]) -> dict[str, Floats]:
    codes, cells = column.factorize()
    places = {_meaning(value): place for place, value in enumerate(values)}
    places.update({value: place for place, value in enumerate(values)})
    found = [places.get(str(cell).strip(), places.get(_meaning(str(cell)), -1)) for cell in cells]
    if unknown := [cell for cell, place in zip(cells, found) if place < 0]:
        warnings.warn(f"column {name!r} has categories that the model does not know, which count as none: {unknown[:12]}")
    # A missing cell has the code -1, and so takes the last entry.
    place_of_row = np.array([*found, -1])[codes]
    return {f"{name}={value}": (place_of_row == place).astype(np.float64) for place, value in enumerate(values)}


def _meaning(text: str) -> str | float:
    """pandas reads the category 3 as 3.0 in a column with a missing cell."""
    try:
        return float(text)
    except ValueError:
        return text
