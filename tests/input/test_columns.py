"""Which columns are clustered, and what becomes of missing cells."""

import numpy as np
import pytest

from tests.input.forms import CLEAN, MIXED, ROWS, reasons_of, warnings_of

COUNT = np.arange(ROWS)
SHUFFLED = np.random.default_rng(1).permutation(ROWS)


def with_first(name, values):
    table = CLEAN.copy()
    table.insert(0, name, values)
    return table.to_csv(index=False)


def test_text_dates_and_identifiers_are_left_out_with_their_reasons(kith):
    job = kith.job(MIXED.assign(notes="").to_csv(index=False))
    reasons = {"customer_id": "identifier", "city": "text", "joined": "date", "notes": "empty"}
    assert reasons_of(job) == reasons
    assert job["warnings"] == []


@pytest.mark.parametrize(
    ("name", "values", "reason"),
    [
        ("n", COUNT + 1, "identifier"),
        ("ticket", COUNT + 5001, "identifier"),
        ("rank", SHUFFLED + 1, "identifier"),
        ("Unnamed: 0", SHUFFLED * 3, "identifier"),
        ("OrderID", SHUFFLED // 2 * 9, "identifier"),
        ("userid", SHUFFLED * 11, "identifier"),
        ("Invoice No", COUNT**2, "identifier"),
        ("zip", SHUFFLED * 97 + 10000, "identifier"),
        ("order_date", SHUFFLED % 28 + 20240101, "date"),
        ("created_at", SHUFFLED * 86400 + 1_700_000_000, "date"),
    ],
)
def test_numbers_that_name_rows_are_left_out(kith, assert_clean, name, values, reason):
    job = kith.job(with_first(name, values))
    assert reasons_of(job) == {name: reason}
    assert_clean(job)


@pytest.mark.parametrize(
    ("name", "values"),
    [
        ("age", COUNT // 2 + 18),
        ("income", COUNT**2 + 900),
        ("depth", COUNT * 5),
        ("x", COUNT),
        ("uric_acid", SHUFFLED * 3),
        ("refractive index", 1.3 + COUNT / 100),
        ("ID", COUNT / 4),
        ("time", SHUFFLED * 3),
    ],
)
def test_a_sorted_or_whole_measurement_is_kept(kith, name, values):
    assert kith.job(with_first(name, values))["input"]["columns"] == [name, *CLEAN]


def test_a_count_is_kept_if_asked_for_or_if_nothing_else_varies(kith):
    assert kith.job(with_first("id", COUNT), columns="id,rate")["input"]["columns"] == [
        "id",
        "rate",
    ]
    assert reasons_of(kith.job("".join(f"{row},7\n" for row in COUNT))) == {}


def test_a_class_column_draws_a_warning_unless_it_is_the_truth(kith, assert_clean):
    data = with_first("Target", COUNT % 3)
    assert "`truth`" in warnings_of(kith.job(data))["class_column"]
    job = kith.job(data, truth=" target ")
    assert job["warnings"] == [] and job["result"]["scores"]["ari"] == 1
    assert_clean(job)


def test_dates_that_lost_their_format_draw_a_warning(kith):
    data = with_first("joined", 44000 + COUNT * 37 % 1000)
    assert '"joined"' in warnings_of(kith.job(data))["date_column"]
    assert kith.job(data, columns="joined,rate")["warnings"] == []


def test_categories_become_columns(kith):
    data = with_first("Plan", np.array(["free", "None", "pro"])[COUNT % 3])
    job = kith.job(data, columns="plan", categorical="plan", clusters=3)
    assert job["input"]["columns"] == ["Plan=free", "Plan=None", "Plan=pro"]
    assert job["result"]["labels"] == list(COUNT % 3)


def test_an_unknown_column_is_refused_with_the_known_ones(kith):
    assert "größe, balance, rate" in kith.refusal(CLEAN.to_csv(index=False), ignore="rats")


def test_missing_cells_follow_the_parameter(kith):
    table = CLEAN.astype(object)
    table.loc[3:8, "rate"] = ["", "NA", "NaN", "null", "?", "#N/A"]
    data = table.to_csv(index=False)

    skipped = kith.job(data)
    complete = kith.job(CLEAN.drop(range(3, 9)).to_csv(index=False))["result"]["labels"]
    assert skipped["result"]["labels"] == complete[:3] + [None] * 6 + complete[3:]
    assert warnings_of(skipped)["missing_values"].startswith("6 cells")

    table.loc[3:8, "rate"] = CLEAN.rate.drop(range(3, 9)).median()
    filled = kith.job(table.to_csv(index=False))["result"]
    assert kith.job(data, missing="median")["result"]["eigenvalues"] == filled["eigenvalues"]

    assert '"rate" on line 5' in kith.refusal(data, missing="error")


def test_a_mostly_empty_column_costs_no_rows(kith, assert_clean):
    job = kith.job(with_first("bonus", np.where(COUNT % 4 == 0, 2.5, np.nan)))
    assert reasons_of(job) == {"bonus": "mostly_empty"}
    assert_clean(job)


def test_a_stray_word_is_reported_and_can_be_called_missing(kith):
    table = CLEAN.astype(object)
    table.loc[20, "balance"] = "unknown"
    data = table.to_csv(index=False)
    assert '"balance" holds "unknown" on line 22' in kith.refusal(data)
    assert kith.job(data, missing_values="unknown")["result"]["labels"][20] is None
