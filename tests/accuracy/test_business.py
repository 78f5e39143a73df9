"""Tables as people have them, which have no true classes."""

import numpy as np
import pandas
import pytest

from tests.accuracy.scoring import ari, codes, fit, labels_of, shared_files


def business(name):
    [path] = shared_files(f"business/{name}.csv")
    return pandas.read_csv(path)


def last_week():
    return business("rfm_weeks").query("week == 10").drop(columns="week")


def explained(values, labels):
    """The mean share of a column's variance that the clusters explain."""
    values = pandas.DataFrame(values).reset_index(drop=True)
    return (values.groupby(labels).transform("mean").var() / values.var()).mean()


def test_segments_explain_churn_that_they_did_not_see():
    table = business("telco")
    labels = labels_of(fit(table, "--ignore", "Churn", "--clusters", 4))
    assert explained((table["Churn"] == "Yes").astype(float), labels) >= 0.17


def test_classes_that_cut_a_continuum_are_not_called_clear():
    assert fit(business("telco"), "--ignore", "Churn")["result"]["structure"]["verdict"] == "weak"


def test_segments_explain_the_logged_amounts():
    table = last_week()
    logged = np.log1p(table[["recency", "frequency", "monetary"]].clip(lower=0))
    assert explained(logged, labels_of(fit(table, "--clusters", 4))) >= 0.63


@pytest.mark.parametrize("name", ["telco", "wholesale", "mall", "week"])
def test_segments_are_few_and_none_holds_most_rows(name):
    table = last_week() if name == "week" else business(name).drop(columns="Churn", errors="ignore")
    result = fit(table)["result"]
    assert 2 <= result["clusters"] <= 12 and max(result["sizes"]) <= 0.7 * len(table)
    assert len(set(result["names"])) == result["clusters"]


def test_the_mall_has_five_segments():
    assert fit(business("mall").iloc[:, -2:], "--goal", "segments")["result"]["clusters"] == 5


def test_districts_are_compact_and_no_larger_than_asked():
    table = business("houston").dropna()
    labels = labels_of(fit(table, "--max-size", 5000))
    inner = table.clip(table.quantile(0.01), table.quantile(0.99), axis=1)
    assert np.bincount(labels).max() <= 5000 and explained(inner, labels) >= 0.9


def test_the_earth_is_not_split_at_the_date_line():
    table = business("quakes")[["Latitude", "Longitude"]]
    labels = labels_of(fit(table))
    fiji = table["Latitude"].between(-26, -20)
    west, east = (labels[fiji & (sign * table["Longitude"] > 179.5)] for sign in (1, -1))
    assert np.bincount(west).argmax() == np.bincount(east).argmax()


def planted(seed=200, rows=900):
    """Three classes, which show in three categories and two amounts."""
    rng = np.random.default_rng(seed)
    truth = rng.integers(3, size=rows)

    def category(levels):
        return np.where(
            rng.uniform(size=rows) < 0.85, truth % levels, rng.integers(levels, size=rows)
        )

    table = {"plan": category(3), "region": category(3), "member": category(2)}
    table |= {
        name: np.exp(truth + rng.normal(0, 0.5, rows)).round(2) for name in ("spend", "visits")
    }
    return pandas.DataFrame(table), truth + 1


def test_the_spelling_of_a_category_changes_nothing():
    table, truth = planted()
    labels = labels_of(fit(table))
    words = table.assign(
        plan=np.array(["basic", "plus", "top"])[table["plan"]],
        region=np.array(["west", "north", "east"])[table["region"]],
        member=table["member"].astype(bool),
    )
    assert ari(truth, labels) >= 0.9 and ari(labels + 1, labels_of(fit(words))) == 1


def test_independent_columns_do_not_cut_the_clusters():
    table, truth = planted()
    rng, rows = np.random.default_rng(0), len(table)
    idle = table.assign(
        coin=rng.choice(["heads", "tails"], rows),
        shop=[f"shop {number}" for number in rng.integers(50, size=rows)],
        large=rng.uniform(0, 1e7, rows),
    )
    assert ari(truth, labels_of(fit(idle))) >= ari(truth, labels_of(fit(table))) - 0.03


def test_rows_with_gaps_get_a_label():
    table, truth = planted()
    table.loc[::3, ["plan", "spend"]] = np.nan
    job = fit(table)
    assert None not in job["result"]["labels"] and ari(truth, labels_of(job)) >= 0.8
    assert "missing_values" in codes(job)


def test_importance_overrides_the_weights_and_a_lone_column_is_warned_of():
    table, _ = planted()
    table["coin"] = np.random.default_rng(0).choice(["heads", "tails"], len(table))
    job = fit(table, "--importance", "coin:20", "--clusters", 2)
    assert ari(table["coin"].factorize()[0] + 1, labels_of(job)) == 1
    assert "repeats_column" in codes(job)
