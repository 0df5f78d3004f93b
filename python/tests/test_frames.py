import numpy as np
import pandas as pd
import pytest

import sparselp

SALES = "day,shop,sales\n13/01/2021,a,13\n14/01/2021,b,24\n15/01/2021,a,15\n,b,25\n17/01/2021,b,27\n16/01/2021,a,16\n"


@pytest.fixture
def model(command, tmp_path):
    (tmp_path / "sales.csv").write_text(SALES)
    command("quantile", "train", "sales.csv", "--dates", "day", "--missing", "mean", "--tol", "1e-9", "-o", "m.json")
    return sparselp.load(tmp_path / "m.json")


@pytest.mark.parametrize("day", [
    "2021-02-01", "01/02/2021", "1.2.2021", "20210201", "2021-02", "1 Feb 2021", "February 1st, 2021", "Feb 2021",
    "2021-02-01T02:00:00+02:00", "Mon, 01 Feb 2021 00:00:00 GMT", "2021-02-01 12:00 AM",
])
def test_dates_in_text_are_read_as_the_command_reads_them(day, model, command, tmp_path):
    frame = pd.DataFrame({"day": [day], "shop": ["a"]})
    frame.to_csv(tmp_path / "new.csv", index=False)
    assert model.predict(frame) == pytest.approx([32], abs=1e-4)
    assert float(command("quantile", "predict", "m.json", "new.csv")[0]) == pytest.approx(32, abs=1e-4)


def test_datetimes_are_days_and_missing_ones_the_mean(model):
    days = pd.to_datetime(["2021-02-01 13:00", None]).tz_localize("Europe/Paris")
    np.testing.assert_allclose(model.predict(pd.DataFrame({"day": days, "shop": ["a", "b"]})), [32.5, 25], atol=1e-4)
    with pytest.raises(ValueError, match="'soon' is no clear date"):
        model.predict(pd.DataFrame({"day": ["soon"], "shop": ["a"]}))


@pytest.mark.parametrize("parsed", [False, True])
def test_a_polars_table_is_taken_like_a_pandas_one(parsed, model, tmp_path):
    polars = pytest.importorskip("polars")
    table = polars.read_csv(tmp_path / "sales.csv", try_parse_dates=parsed)
    if parsed:
        table = table.with_columns(polars.col("shop").cast(polars.Categorical))
    np.testing.assert_allclose(model.predict(table), [13, 24, 15, 25, 27, 16], atol=1e-4)
    with pytest.raises(ValueError, match="no column for 'day'"):
        model.predict(table.drop("day"))
