"""Sparse signal recovery."""
from __future__ import annotations

from dataclasses import dataclass
from typing import Literal, overload

import numpy as np
from numpy.typing import ArrayLike
from sklearn.utils import check_array

from ._binary import Job, Option, start_job
from ._settings import solver_options
from ._types import Floats, Matrix, Seed, Solver, Summary

NoiseNorm = Literal["linf", "l1", "dantzig"]


@dataclass(frozen=True)
class Transform:
    """Some rows, counted from 0, of an orthonormal transform, which is applied without forming its matrix.

    `shape` is the signal's length, or a picture's height and width. The signal is sparse in `basis`.
    """

    kind: Literal["identity", "hadamard", "dct", "fourier"]
    rows: ArrayLike
    shape: int | tuple[int, int]
    basis: Literal["none", "dct", "haar", "db4", "tv", "shifted-dct"] = "none"


@overload
def basis_pursuit(
    A: Matrix | Transform, b: ArrayLike, noise: float | None = ..., *, noise_norm: NoiseNorm | None = ...,
    sigma: float | None = ..., nonnegative: bool = ..., weights: ArrayLike | None = ..., debias: bool = ...,
    solver: Solver = ..., tol: float = ..., time_limit: float | None = ..., n_jobs: int | None = ...,
    random_state: Seed = ..., verbose: bool = ..., reweight: int = ..., return_summary: Literal[False] = ...,
) -> Floats: ...


@overload
def basis_pursuit(
    A: Matrix | Transform, b: ArrayLike, noise: float | None = ..., *, noise_norm: NoiseNorm | None = ...,
    sigma: float | None = ..., nonnegative: bool = ..., weights: ArrayLike | None = ..., debias: bool = ...,
    solver: Solver = ..., tol: float = ..., time_limit: float | None = ..., n_jobs: int | None = ...,
    random_state: Seed = ..., verbose: bool = ..., reweight: int = ..., return_summary: Literal[True],
) -> tuple[Floats, Summary]: ...


def basis_pursuit(
    A: Matrix | Transform, b: ArrayLike, noise: float | None = None, *, noise_norm: NoiseNorm | None = None,
    sigma: float | None = None, nonnegative: bool = False, weights: ArrayLike | None = None, debias: bool = False,
    solver: Solver = "auto", tol: float = 1e-4, time_limit: float | None = None, n_jobs: int | None = None,
    random_state: Seed = None, verbose: bool = False, reweight: int = 0, return_summary: bool = False,
) -> Floats | tuple[Floats, Summary]:
    """Returns the signal x of least weighted l1 norm for which Ax = b, or ||Ax - b|| <= noise.

    Parameters
    ----------
    A, b : a dense or sparse matrix or a `Transform`, and a measurement per row. Fourier ones may be complex.
    noise_norm : "linf", the default; "l1"; or "dantzig", the largest entry of A.T @ (Ax - b).
    sigma : the deviation of Gaussian noise. It picks the bound and implies `debias`.
    debias : whether to refit x by least squares on its support.
    reweight : how many more solves follow, each with weights that fall as the last one's coefficients grow.
    return_summary : whether to return the command's summary too, with "objective", "bound" and "gap".

    The other parameters are those of `L1SVC`.
    """
    measurements = np.asarray(b)
    if measurements.ndim != 1:
        raise ValueError(f"b has the shape {measurements.shape}; give a vector with one value per row of A")
    with start_job() as job:
        sensing = _put_transform(job, A, measurements) if isinstance(A, Transform) else _put_matrix(job, A, measurements)
        summary = job.run(["bp", "recover", "b", "--signal", "x.npy"], [
            *sensing,
            Option("--noise", "noise", noise),
            Option("--noise-norm", "noise_norm", noise_norm),
            Option("--sigma", "sigma", sigma),
            Option("--nonnegative", "nonnegative", nonnegative or None),
            Option("--debias", "debias", debias or None),
            Option("--reweight", "reweight", reweight or None),
            job.put_option("--weights", "weights", None if weights is None else np.ravel(weights).astype(np.float64)),
            *solver_options(solver, tol, time_limit, n_jobs, random_state),
        ], verbose)
        signal: Floats = np.load(job.folder / "x.npy").reshape(A.shape if isinstance(A, Transform) else -1)
    return (signal, summary) if return_summary else signal


def _put_matrix(job: Job, A: Matrix, measurements: ArrayLike) -> list[Option]:
    job.put("b", check_array(measurements, ensure_2d=False, dtype=np.float64, input_name="b"))
    matrix = check_array(A, accept_sparse="csr", dtype=(np.float64, np.float32), input_name="A")
    return [job.put_option("--matrix", "A", matrix)]


def _put_transform(job: Job, transform: Transform, measurements: ArrayLike) -> list[Option]:
    rows, values = np.asarray(transform.rows), np.asarray(measurements)
    if rows.shape != values.shape:
        raise ValueError(f"the transform has {rows.size} rows and b has {values.size} values; give one for each row")
    parts = [values.real, values.imag] if np.iscomplexobj(values) else [values]
    job.put("b", np.column_stack([rows, *parts]).astype(np.float64))
    sides = np.atleast_1d(transform.shape)
    return [
        Option("--transform", "kind", transform.kind),
        Option("--basis", "basis", transform.basis),
        Option("--length" if len(sides) == 1 else "--shape", "shape", "x".join(map(str, sides))),
    ]
