"""What reports, pivot tables and other programs put around a table, and into its cells."""

import csv
import io

import numpy as np
import pandas as pd
import pytest

from tests.input.forms import CLEAN, ROWS, reasons_of, saved, warnings_of

PLAIN = CLEAN.to_csv(index=False)


def shops(rows, names, seed=0, decimals=0):
    random = np.random.default_rng(seed)
    values = 200 + 400 * (np.arange(rows) % 2)[:, None] + 60 * random.random((rows, len(names)))
    table = pd.DataFrame(values.round(decimals) if decimals else values.astype(int), columns=names)
    table.insert(0, "shop", [f"s{row}" for row in range(rows)])
    return table


def excel(table):
    return saved(lambda file: table.to_excel(file, index=False))


HEADED = {
    "months": shops(14, range(1, 13)),
    "quarters": shops(200, range(1, 5)),
    "two halves": shops(9, [1, 2]),
    "sizes": shops(30, [36, 38, 40, 44, 48]),
    "months of two years": shops(30, [202311, 202312, 202401, 202402, 202403], decimals=1),
    "years that fall": shops(12, [2024, 2023, 2022]),
    "wavelengths among the values": shops(30, np.arange(400, 404, 0.5), decimals=2).iloc[:, 1:],
    "above dates": shops(9, [300, 500]).assign(shop=pd.date_range("2024-03-01", periods=9)),
}


@pytest.mark.parametrize("name", HEADED)
def test_numbers_as_names_are_told_from_data(kith, name):
    table = HEADED[name]
    for data in table.to_csv(index=False), excel(table):
        job = kith.job(data)
        assert job["input"]["rows"] == len(table) and "header_guessed" in warnings_of(job)
    assert kith.job(table.to_csv(index=False, header=False))["input"]["rows"] == len(table)


def with_total(table, label, **others):
    total = {"shop": label, **table.iloc[:, 1:].sum().round(1), **others}
    return pd.concat([table, pd.DataFrame([total])], ignore_index=True)


SALES = shops(20, ["sales", "visits"], decimals=2)
TOTALS = {
    "French": with_total(SALES, "Total général").to_csv(index=False),
    "Russian with decimal commas": with_total(SALES, "Итог").to_csv(
        index=False, sep=";", decimal=","
    ),
    "German in a workbook": excel(with_total(SALES, "Gesamtergebnis")),
    "no label": with_total(SALES, "").to_csv(index=False),
    "a sum and a mean": with_total(SALES, "Alle", visits=SALES.visits.mean()).to_csv(index=False),
    "one column": with_total(SALES[["shop", "sales"]], "Yhteensä").to_csv(index=False),
    "money": with_total(SALES, "All").to_csv(index=False, float_format="${:,.2f}".format),
    "many rows": with_total(shops(900, ["a", "b"]), "Razem").to_csv(index=False),
}


@pytest.mark.parametrize("name", TOTALS)
def test_a_last_row_that_adds_up_is_a_total(kith, name):
    job = kith.job(TOTALS[name])
    labels = job["result"]["labels"]
    assert labels[-1] is None and None not in labels[:-1] and "total_skipped" in warnings_of(job)


def test_a_large_last_row_is_no_total(kith):
    large = with_total(SALES, "Flagship")
    large.iloc[-1, 1:] *= 1.01
    for data in large.to_csv(index=False), "n,v\na,1\nb,2\nc,3\nd,6\n":
        assert None not in kith.job(data)["result"]["labels"]


KINDS = shops(8, ["amount"], decimals=1)


@pytest.mark.parametrize(
    "first", [KINDS, shops(11, ["a", "b", "c"]), shops(300, ["amount"], decimals=1)]
)
@pytest.mark.parametrize("second", [shops(2, ["amount"]), shops(40, ["v", "w", "x", "y"])])
def test_the_first_of_stacked_tables_is_read(kith, first, second):
    text = "By kind\n\n{}\nBy site\n\n{}".format(*(t.to_csv(index=False) for t in (first, second)))
    cells = pd.DataFrame(map(dict, map(enumerate, csv.reader(io.StringIO(text)))))
    sheet = saved(lambda file: cells.to_excel(file, index=False, header=False))
    for data in text, cells.to_csv(index=False, header=False), sheet:
        job = kith.job(data)
        assert job["input"]["rows"] == len(first)
        assert job["input"]["columns"] == list(first)[1:]
        assert f" {len(first) + 5}." in warnings_of(job)["table_follows"]


def test_details_of_an_export_are_no_table(kith, assert_clean):
    assert_clean(kith.job("Device,probe\nGain,2\nRate,100\nRuns,5\n\n" + PLAIN))


LISTS = {
    "pandas": lambda row: str(row.tolist()),
    "NumPy": lambda row: np.array2string(row, max_line_width=20),
    "PostgreSQL": lambda row: "{" + ",".join(map(str, row)) + "}",
}


@pytest.mark.parametrize("name", LISTS)
@pytest.mark.parametrize("sep", ",;\t")
def test_lists_in_cells_are_spread_out(kith, assert_clean, name, sep):
    table = pd.DataFrame({"id": range(ROWS), "v": map(LISTS[name], CLEAN.values), "note": "a"})
    job = kith.job(table.to_csv(index=False, sep=sep))
    assert job["input"]["columns"] == ["v[0]", "v[1]", "v[2]"]
    assert_clean(job)


def test_a_list_may_be_missing_but_not_of_another_length(kith):
    table = pd.DataFrame({"x": CLEAN.rate, "v": map(LISTS["pandas"], CLEAN.values)})
    table.loc[[0, 7], "v"] = [None, "[]"]
    labels = kith.job(table.to_csv(index=False), columns="v")["result"]["labels"]
    assert [row for row, label in enumerate(labels) if label is None] == [0, 7]
    table.loc[9, "v"] = "[1, 2]"
    assert reasons_of(kith.job(table.to_csv(index=False))) == {"v": "text"}


@pytest.mark.parametrize("sep, inside", [(",", "a;b;c;"), (";", "a,b,c,d"), ("\t", "a|b|c")])
def test_rows_that_all_leave_off_their_last_cells(kith, assert_clean, sep, inside):
    rows = CLEAN.assign(note=inside).to_csv(index=False, sep=sep, quoting=csv.QUOTE_ALL)
    job = kith.job(rows.replace("\n", f'{sep}"Approve"{sep}"Reject"\n', 1))
    assert reasons_of(job) == {"note": "text", "Approve": "empty", "Reject": "empty"}
    assert "short_rows" in warnings_of(job)
    assert_clean(job)
