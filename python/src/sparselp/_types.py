"""The arrays that the package takes, and the JSON that the binary writes."""
from __future__ import annotations

import os
from typing import Literal, Protocol, TypedDict, Union

import numpy as np
from numpy.typing import ArrayLike, NDArray


class SparseMatrix(Protocol):
    """Any of SciPy's sparse matrices and arrays."""

    def tocsr(self) -> SparseMatrix: ...


Floats = NDArray[np.float64]
Matrix = Union[ArrayLike, SparseMatrix]
FilePath = Union[str, "os.PathLike[str]"]
Seed = Union[int, np.random.RandomState, None]
Solver = Literal["auto", "alcd", "alcd-primal", "alcd-dual", "lpadmm", "ipm", "ipm-sketch", "ipm-cg", "simplex"]
Scale = Literal["none", "maxabs", "standard"]


class Proof(TypedDict):
    status: str
    solver: str
    objective: float | None
    bound: float | None


class Search(TypedDict):
    lambdas: list[float]
    scores: list[float | None]
    standard_errors: list[float | None]
    chosen_score: float | None


# "lambda" is a keyword, so no class body can declare it.
_Penalised = TypedDict("_Penalised", {"lambda": float}, total=False)


class PathPoint(Proof, _Penalised, total=False):
    gap: float | None
    rank: int
    relative_error: float


class Summary(Proof, _Penalised, total=False):
    """What the command prints with --json."""

    gap: float | None
    violation: float
    iterations: int
    nonzeros: int
    seconds: dict[str, float]
    cv: Search
    ridge: float
    relative_error: float
    path: list[PathPoint]


class Conflict(TypedDict, total=False):
    rows: list[int]
    variables: list[int]
    size: float
    minimal: bool
    constraints: dict[int, list[int]]


class ProgramSummary(Summary, total=False):
    """That of solvelp, with rows and variables by their numbers from 0."""

    reason: str
    strict: bool
    structure: dict[str, int | str]
    conflict: Conflict
    accepted_conflict: float
    ray: list[int]
    ray_variables: dict[int, list[int]]
    message: str


class Feature(TypedDict, total=False):
    index: int
    name: str
    scale: float
    weights: list[float]


class Category(TypedDict):
    column: int
    values: list[str]


class DateColumn(TypedDict, total=False):
    column: int
    day_first: bool
    month_first: bool


class Encoding(TypedDict, total=False):
    width: int
    header: list[str]
    categories: list[Category]
    dates: list[DateColumn]
    means: list[float]
    fill: bool


class Structure(TypedDict, total=False):
    groups: int
    fused: float
    increasing: list[str]
    decreasing: list[str]
    non_crossing: bool


class Coefficient(TypedDict):
    """An estimate with its interval. The last three are None where the data does not determine them."""

    quantile: float
    name: str
    estimate: float
    std_error: float | None
    lower: float | None
    upper: float | None


class Errors(TypedDict, total=False):
    level: float
    resamples: int
    coefficients: list[Coefficient]
    collinear: list[str]


class Model(_Penalised, total=False):
    """A model file of any kind."""

    format: str
    version: int
    training: Proof
    index_base: int
    last_index: int
    columns: list[str]
    encoding: Encoding
    features: list[Feature]
    intercept: bool
    intercepts: list[float]
    classes: list[str]
    quantiles: list[float]
    total_weight: float
    anchors: list[int]
    structure: Structure
    errors: Errors
