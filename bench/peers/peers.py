"""peers.py TASK ARGUMENT... times one of the Python peers, and prints its figures."""
import json
import os
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]


def seconds(work: Callable[[], object]) -> float:
    times: list[float] = []
    while len(times) < 5 and sum(times) < 3:
        began = time.perf_counter()
        work()
        times.append(time.perf_counter() - began)
    return statistics.median(times)


def tall(path: str) -> list[float]:
    """NumPy's load with conversion to float64, and one product with the array as it is stored."""
    stored = np.load(path)
    weights = np.ones(stored.shape[1], dtype=stored.dtype)
    return [seconds(lambda: np.load(path).astype(np.float64)), seconds(lambda: stored @ weights)]


def read_table(path: str) -> tuple[Floats, Floats]:
    import pandas
    table = pandas.read_csv(path)
    features = pandas.get_dummies(table.iloc[:, :-1], drop_first=True)
    return np.ascontiguousarray(features, dtype=np.float64), table.iloc[:, -1].to_numpy(np.float64)


def quantile(path: str, tau: str) -> list[float]:
    from sklearn.linear_model import QuantileRegressor
    X, y = read_table(path)
    return [seconds(lambda: QuantileRegressor(quantile=float(tau), alpha=0, solver="highs").fit(X, y))]


def objectives(path: str, alpha: str) -> list[float]:
    """The seconds and the objective of scikit-learn's QuantileRegressor and of ours, on every twentieth row."""
    import sparselp
    from sklearn.linear_model import QuantileRegressor
    X, y = (values[::20] for values in read_table(path))
    figures = []
    for model in QuantileRegressor(alpha=float(alpha), solver="highs"), sparselp.QuantileRegressor(alpha=float(alpha)):
        figures.append(seconds(lambda: model.fit(X, y)))
        figures.append(np.abs(y - model.predict(X)).mean() / 2 + float(alpha) * np.abs(model.coef_).sum())
    return figures


def overhead(rows: str, columns: str) -> list[float]:
    """The seconds of numpy.save, of reading and solving, and of all else in the command and in L1SVC.fit."""
    import sparselp
    rng = np.random.default_rng(1)
    X = rng.normal(size=(int(rows), int(columns)))
    y = (X[:, :5].sum(axis=1) + rng.normal(size=len(X)) > 0).astype(int)
    command = [os.environ["SPARSELP_BINARY"], "l1svm", "train", "X.npy", "--labels", "y.npy", "-o", "m.json", "--json", "-q"]
    model, runs = sparselp.L1SVC(), []
    for _ in range(9):
        with tempfile.TemporaryDirectory() as folder:
            np.save(os.path.join(folder, "y.npy"), y)
            began = time.perf_counter()
            np.save(os.path.join(folder, "X.npy"), X)
            saved = time.perf_counter()
            printed = subprocess.run(command, cwd=folder, check=True, capture_output=True).stdout
            ran = time.perf_counter()
        cleaned = time.perf_counter()
        model.fit(X, y)
        fitted = time.perf_counter()
        # The solves are the same, so leaving each one's own time out removes most of the noise.
        inside, fit_inside = (sum(summary["seconds"].values()) for summary in (json.loads(printed), model.summary_))
        runs.append([saved - began, inside, ran - saved - inside, fitted - cleaned - fit_inside])
    return [statistics.median(times) for times in zip(*runs)]


def topics(path: str, rank: str) -> list[float]:
    from sklearn.datasets import load_svmlight_file
    from sklearn.decomposition import NMF
    counts = load_svmlight_file(path)[0]
    return [seconds(lambda: NMF(int(rank), random_state=1).fit(counts))]


def coherence(path: str, rank: str, summary: str) -> list[float]:
    """scikit-learn's seconds on tf-idf, and the mean NPMI of the top ten words of its topics and of a summary's."""
    from sklearn.datasets import load_svmlight_file
    from sklearn.decomposition import NMF
    from sklearn.feature_extraction.text import TfidfTransformer
    counts = load_svmlight_file(path, zero_based=False)[0]
    present, model = (counts > 0).astype(np.float64).tocsc(), NMF(int(rank), random_state=1)

    def npmi(words: NDArray[np.intp]) -> float:
        both = (present[:, words].T @ present[:, words]).toarray() / counts.shape[0]
        first, second = np.triu_indices(len(words), 1)
        joint = both[first, second] + 1e-12
        return float(np.mean(np.log(joint / (both[first, first] * both[second, second])) / -np.log(joint)))

    taken = seconds(lambda: model.fit(TfidfTransformer().fit_transform(counts)))
    with open(summary, encoding="utf-8") as file:
        ours = [npmi(np.array(topic["columns"]) - 1) for topic in json.load(file)["topics"]]
    return [taken, float(np.mean([npmi(np.argsort(-row)[:10]) for row in model.components_])), float(np.mean(ours))]


def spectra(path: str, output: str) -> list[float]:
    """Writes the true spectra of a scene in a MATLAB file as rows."""
    import scipy.io
    np.save(output, scipy.io.loadmat(path)["M"].T)
    return [0]


def inpaint(picture_path: str, mask_path: str) -> list[float]:
    """SPGL1's seconds and objective."""
    from PIL import Image
    from scipy.fft import dctn, idctn
    from scipy.sparse.linalg import LinearOperator
    from spgl1 import spg_bp
    picture, known = np.asarray(Image.open(picture_path), dtype=np.float64), np.asarray(Image.open(mask_path)) > 0

    def spread(values: Floats) -> Floats:
        canvas = np.zeros(picture.shape)
        canvas[known] = values
        return np.ravel(dctn(canvas, norm="ortho"))

    sensing = LinearOperator(
        (known.sum(), known.size), lambda x: idctn(x.reshape(picture.shape), norm="ortho")[known], spread, dtype=np.float64)
    began = time.perf_counter()
    coefficients = spg_bp(sensing, picture[known])[0]
    return [time.perf_counter() - began, np.abs(coefficients).sum()]


if __name__ == "__main__":
    print(*globals()[sys.argv[1]](*sys.argv[2:]))
