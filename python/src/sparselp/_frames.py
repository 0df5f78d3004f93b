"""Turns a raw pandas or polars table into the features of a model that the command trained on such a table."""
from __future__ import annotations

import math
import sys
import warnings
from typing import TYPE_CHECKING, cast

import numpy as np
from numpy.typing import NDArray

from ._dates import read_days
from ._types import Floats, Matrix, Model

if TYPE_CHECKING:
    import pandas
    import polars

# The distinct cells of a column, and each row's place among them, which is -1 for a missing cell.
Levels = tuple[list[object], NDArray[np.intp]]


class _PandasTable:
    def __init__(self, frame: pandas.DataFrame) -> None:
        self._frame = frame.rename(columns=str)
        self.names: set[str] = set(self._frame.columns)
        self.rows = len(frame)

    def numbers(self, name: str) -> Floats:
        values: Floats = self._frame[name].to_numpy(dtype=np.float64, na_value=math.nan)
        return values

    def levels(self, name: str) -> Levels:
        codes, cells = self._frame[name].factorize()
        return list(cells), codes


class _PolarsTable:
    def __init__(self, frame: polars.DataFrame) -> None:
        self._frame = frame
        self.names: set[str] = set(frame.columns)
        self.rows = len(frame)

    def numbers(self, name: str) -> Floats:
        return np.asarray(self._frame[name].cast(float).to_numpy(), dtype=np.float64)

    def levels(self, name: str) -> Levels:
        places: dict[object, int] = {}
        # Only NaN differs from itself.
        codes = [-1 if cell is None or cell != cell else places.setdefault(cell, len(places)) for cell in self._frame[name]]
        return list(places), np.array(codes, dtype=np.intp)


def encode_frame(X: Matrix, model: Model) -> Matrix:
    """Finds columns by name, and encodes categories, dates and means as the command does. Other input is left as it is."""
    if "columns" not in model:
        return X
    readers: dict[str, type[_PandasTable] | type[_PolarsTable]] = {"pandas": _PandasTable, "polars": _PolarsTable}
    for module, reader in readers.items():
        library = sys.modules.get(module)
        if library is not None and isinstance(X, library.DataFrame):
            return cast(Matrix, library.DataFrame(_features(reader(X), model)))
    return X


def _features(table: _PandasTable | _PolarsTable, model: Model) -> dict[str, Floats]:
    encoding = model.get("encoding", {})
    header = encoding.get("header", [])
    features: dict[str, Floats] = {}
    for category in encoding.get("categories", []) if header else []:
        name = header[category["column"] - 1]
        if name in table.names:
            features.update(_indicators(name, table.levels(name), category["values"]))
    dates = {header[dated["column"] - 1]: dated for dated in encoding.get("dates", []) if header}
    means = dict(zip(header, encoding.get("means", []))) if encoding.get("fill") else {}
    used = {feature.get("name") for feature in model["features"]}
    for name in model["columns"]:
        if name in table.names:
            if name in dates:
                cells, codes = table.levels(name)
                values = np.array([*read_days(name, cells, dates[name]), math.nan])[codes]
            else:
                values = table.numbers(name)
            features[name] = np.where(np.isnan(values), means.get(name, math.nan), values)
        elif name in used and name not in features:
            raise ValueError(f"X has no column for {name!r}, which the model uses; name the columns as in training")
    unused = np.zeros(table.rows)
    return {name: features.get(name, unused) for name in model["columns"]}


def _indicators(name: str, levels: Levels, values: list[str]) -> dict[str, Floats]:
    cells, codes = levels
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
