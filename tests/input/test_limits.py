"""Each limit admits what is at it and names itself past it, in every format."""

import gzip
import json

import numpy as np
import pyarrow as pa
import pytest

from tests.input.forms import CLEAN, ROWS, saved, zipped

FORMATS = {
    "csv": CLEAN.to_csv(index=False).encode(),
    "records": CLEAN.to_json(orient="records").encode(),
    "columns": CLEAN.to_json().encode(),
    "xlsx": saved(lambda file: CLEAN.to_excel(file, index=False)),
    "npy": saved(lambda file: np.save(file, CLEAN.values)),
}


@pytest.mark.parametrize("name", FORMATS)
def test_rows_and_columns(kith, name):
    data = FORMATS[name]
    assert kith.job(data, max_rows=ROWS, max_columns=3)["input"]["rows"] == ROWS
    assert f"limit of {ROWS - 1} rows" in kith.refusal(data, max_rows=ROWS - 1)
    assert "limit of 2 columns" in kith.refusal(data, max_columns=2)


def test_bytes_count_after_unpacking(kith):
    csv, workbook = FORMATS["csv"], FORMATS["xlsx"]
    for packed in gzip.compress(csv), zipped({"t": csv}), pa.compress(csv, "zstd", asbytes=True):
        assert kith.job(packed, max_bytes=len(csv))["input"]["rows"] == ROWS
        assert "--max-bytes" in kith.refusal(packed, max_bytes=len(csv) - 1)
    assert "--max-bytes" in kith.refusal(gzip.compress(b"1\n" * 50_000) * 40, max_bytes=1_000_000)
    assert "--max-bytes" in kith.refusal(workbook, max_bytes=len(workbook))


def test_depth(kith):
    def nested(depth):
        return "[" * depth + "1, 2" + "]" * depth

    assert kith.job(nested(32))["input"]["rows"] == 1
    assert "limit of 32" in kith.refusal(nested(33))
    assert "limit of 2" in kith.refusal(nested(3), max_json_depth=2)
    assert "nested deeper" in kith.refusal('{"a":' * 100_000)


def test_the_default_number_of_columns(kith):
    assert "limit of 20000 columns" in kith.refusal(("1," * 20_000 + "2\n") * 3)


def test_a_small_file_cannot_spread_into_a_huge_table(kith):
    sparse = json.dumps([{f"k{key}": 1 for key in range(5000)}] + [{}] * 20_000)
    assert "20001 rows of 5000 columns" in kith.refusal(sparse)
    names = "name,v\n" + "".join(f"n{row},{row % 7}\n" for row in range(1001))
    assert "1001 categories" in kith.refusal(names, categorical="name")
