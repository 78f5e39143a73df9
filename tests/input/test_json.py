"""JSON in every shape gives the result of the clean file."""

import json

import pandas as pd
import pytest

from tests.input.forms import CLEAN, MIXED, ROWS, reasons_of

VALUES = CLEAN.values.tolist()
RECORDS = CLEAN.to_dict("records")
NAMED_ROWS = CLEAN.set_axis([f"row {row}" for row in range(ROWS)])
EMBEDDINGS = [{"id": f"doc{row}", "embedding": values} for row, values in enumerate(VALUES)]
ORIENTS = ["columns", "index", "records", "split", "table", "values"]

SHAPES = {
    **{f"pandas {orient}": CLEAN.to_json(orient=orient) for orient in ORIENTS},
    **{f"pandas {orient}, named rows": NAMED_ROWS.to_json(orient=orient) for orient in ORIENTS},
    **{
        f"pandas {orient}, numbered columns": pd.DataFrame(VALUES).to_json(orient=orient)
        for orient in ORIENTS
    },
    **{
        f"pandas {orient}, mixed": MIXED.to_json(orient=orient, date_format="iso")
        for orient in ORIENTS[:-1]
    },
    "pandas split without an index": CLEAN.to_json(orient="split", index=False),
    "pandas lines": MIXED.to_json(orient="records", lines=True, date_format="iso"),
    "lines of arrays": "\r\n".join(map(json.dumps, VALUES)),
    "a header row": json.dumps([list(CLEAN), *VALUES]),
    "an object of columns": json.dumps(CLEAN.to_dict("list"), indent=2),
    "numbers as strings": json.dumps(CLEAN.astype(str).to_dict("records")),
    "keys in any order": json.dumps(
        [dict(sorted(row.items(), reverse=i % 2 == 0)) for i, row in enumerate(RECORDS)]
    ),
    "nested arrays": json.dumps(EMBEDDINGS),
    "nested arrays by column": json.dumps({"id": list(range(ROWS)), "embedding": VALUES}),
    "nested objects": json.dumps([{"kind": None, "at": row} for row in RECORDS]),
    "UTF-16": json.dumps({"data": RECORDS}, ensure_ascii=False).encode("utf-16"),
}


@pytest.mark.parametrize("name", SHAPES)
def test_shape_reads_as_the_clean_file(kith, assert_clean, name):
    assert_clean(kith.job(SHAPES[name]))


@pytest.mark.parametrize(
    "data",
    [
        VALUES,
        RECORDS,
        CLEAN.to_dict("list"),
        CLEAN.to_dict("split"),
        CLEAN.to_csv(index=False),
    ],
    ids=["arrays", "records", "columns", "split", "csv"],
)
def test_an_envelope_carries_parameters(kith, data):
    job = kith.job(json.dumps({"clusters": 2, "data": data, "ignore": [3], "name": None}))
    assert job["result"]["clusters"] == 2
    assert list(reasons_of(job).values()) == ["ignored"]


def test_columns_beside_data_selects_unless_it_names_every_cell(kith):
    assert kith.job(json.dumps({"data": VALUES, "columns": [1, 3]}))["input"]["columns"] == [
        "1",
        "3",
    ]
    job = kith.job(json.dumps({"data": VALUES, "columns": ["a", "b", "c"]}))
    assert job["input"]["columns"] == ["a", "b", "c"]


def test_a_nested_array_is_chosen_by_its_key(kith, assert_clean):
    rows = [{**row, "year": 1990 + i * i} for i, row in enumerate(EMBEDDINGS)]
    job = kith.job(json.dumps(rows), columns="embedding")
    assert job["input"]["columns"] == [f"embedding[{i}]" for i in range(3)]
    assert_clean(job)


def test_null_nan_and_absent_keys_are_missing(kith):
    rows = [dict(row) for row in RECORDS]
    rows[1]["rate"], rows[2]["rate"] = None, float("nan")
    del rows[3]["balance"]
    labels = kith.job(json.dumps(rows))["result"]["labels"]
    assert [row for row, label in enumerate(labels) if label is None] == [1, 2, 3]


def test_a_backslash_inside_a_character_is_blamed_on_the_encoding(kith, assert_clean):
    table = CLEAN.set_axis(["表", "b", "c"], axis=1)
    lines = table.to_json(orient="records", lines=True, force_ascii=False).encode("cp932")
    assert "not UTF-8" in kith.refusal(lines)
    assert "not UTF-8" in kith.refusal('{"name": "表", "data": [[1], [2]]}'.encode("cp932"))
    job = kith.job(lines, encoding="cp932")
    assert job["input"]["columns"] == ["表", "b", "c"]
    assert_clean(job)


@pytest.mark.parametrize("text", ["[[1, 2], [3, 4],\n]", '{"x": [1, 2],\n}'])
def test_a_trailing_comma_is_named(kith, text):
    assert "line 2: a comma stands before" in kith.refusal(text)
