import json

import numpy as np
import pandas as pd
import pytest
from sklearn.datasets import dump_svmlight_file, load_iris

import sparselp
from sparselp import L1SVC, QuantileRegressor, SeparableNMF


@pytest.fixture
def houses(rng, tmp_path):
    table = pd.DataFrame({
        "id": [f"h{i}" for i in range(80)], "town": rng.choice(["Ayr", "Bude", "Cork"], 80),
        "zone": rng.choice([1, 2, np.nan], 80), "area": rng.uniform(40, 200, 80), "garden": rng.random(80) < 0.5,
    })
    table["price"] = 2 * table.area + 50 * (table.town == "Cork") + 30 * (table.zone == 2) + 9 * table.garden
    table.loc[::9, "area"] = np.nan
    table.to_csv(tmp_path / "houses.csv", index=False)
    return table


def test_a_model_of_a_raw_table_predicts_from_a_raw_frame(houses, command, tmp_path):
    command("quantile", "train", "houses.csv", "--categorical", "zone", "--missing", "mean", "--quantile", "0.2,0.8",
            "--lambda", "0.4", "-o", "m.json")
    model = sparselp.load(tmp_path / "m.json")
    assert (model.quantile, model.alpha) == ([0.2, 0.8], 0.4 / 80)
    want = np.loadtxt(command("quantile", "predict", "m.json", "houses.csv"))
    np.testing.assert_allclose(model.predict(houses[houses.columns[::-1]]), want, rtol=1e-12)
    with pytest.warns(UserWarning, match="Deal"):
        model.predict(houses.assign(town="Deal"))
    with pytest.raises(ValueError, match="no column for 'area'"):
        model.predict(houses.drop(columns="area"))
    model.save(tmp_path / "again.json")
    assert json.loads((tmp_path / "again.json").read_text()) == json.loads((tmp_path / "m.json").read_text())


@pytest.mark.parametrize("zero_based", [False, True])
def test_a_model_of_libsvm_text_loads(zero_based, command, tmp_path):
    X, y = load_iris(return_X_y=True)
    dump_svmlight_file(X, y, str(tmp_path / "iris.svm"), zero_based=zero_based)
    summary = command("l1svm", "train", "iris.svm", "--intercept", "-c", "4", "-o", "m.json", "--json")
    model = sparselp.load(tmp_path / "m.json")
    assert (model.lam, model.fit_intercept, model.objective_) == (0.25, True, summary["objective"])
    assert model.gap_ == pytest.approx(summary["gap"])
    assert model.predict(X).tolist() == [int(label) for label in command("l1svm", "predict", "m.json", "iris.svm")]


@pytest.mark.parametrize("names", [["007", "08", "9"], ["b", "é", "a"], [3, -1, 10], [2.0, 0.0, 1.0], [True, False, True]])
def test_the_command_predicts_with_a_saved_classifier(names, command, tmp_path):
    X, y = load_iris(return_X_y=True, as_frame=True)
    y = np.array(names)[y]
    model = L1SVC(fit_intercept=True).fit(X, y)
    model.save(tmp_path / "m.json")
    X[X.columns[::-1]].to_csv(tmp_path / "iris.csv", index=False)
    spelt = [str(label).removesuffix(".0") for label in model.predict(X)]
    assert command("l1svm", "predict", "m.json", "iris.csv") == spelt
    assert sparselp.load(tmp_path / "m.json").predict(X).tolist() == model.predict(X).tolist()


def test_the_command_uses_a_saved_regression_and_saved_anchors(command, tmp_path):
    X, y = load_iris(return_X_y=True)
    np.save(tmp_path / "X.npy", X)
    regression, anchors = QuantileRegressor(alpha=0.01).fit(X, y), SeparableNMF(3).fit(X)
    regression.save(tmp_path / "q.json")
    anchors.save(tmp_path / "a.json")
    predicted = np.loadtxt(command("quantile", "predict", "q.json", "X.npy"))
    np.testing.assert_allclose(predicted, regression.predict(X), atol=1e-12)
    weights = np.loadtxt(command("nmf", "transform", "a.json", "X.npy")[1:], delimiter=",")
    np.testing.assert_array_equal(sparselp.load(tmp_path / "a.json").transform(X), weights)


@pytest.mark.parametrize("damage, message", [
    (lambda text: text[:-20], "no whole sparselp model"),
    (lambda text: "[]", "no whole sparselp model"),
    (lambda text: text.replace('"version": 2', '"version": 4'), "upgrade"),
    (lambda text: text.replace("l1svm", "erm"), "no estimator"),
    (lambda text: text.replace('"last_index": 4', '"last_index": 1'), "out of order or range"),
    (lambda text: text.replace('"0", "1", "2"', '"0", "1"'), "each have 1 numbers"),
])
def test_a_file_that_is_no_usable_model_is_refused(damage, message, tmp_path):
    path = tmp_path / "m.json"
    L1SVC().fit(*load_iris(return_X_y=True)).save(path)
    path.write_text(damage(path.read_text()))
    with pytest.raises(ValueError, match=message):
        sparselp.load(path)
