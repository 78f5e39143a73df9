"""Parquet and Arrow, as each program writes them, hold the cells and give the result of CSV."""

import csv
import datetime as dt
import gzip
import io
import tempfile
import uuid
from decimal import Decimal
from pathlib import Path

import duckdb
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pyarrow.parquet as pq
import pytest

from tests.input.forms import CLEAN, ROWS, form, reasons_of, saved, warnings_of, zipped


def parquet(table, **options):
    return saved(lambda file: pq.write_table(table, file, **options))


def ipc(table, new=pa.ipc.new_file, rows=None, **options):
    def write(file):
        with new(file, table.schema, options=pa.ipc.IpcWriteOptions(**options)) as writer:
            writer.write_table(table, max_chunksize=rows)

    return saved(write)


def by_duckdb(table, options="COMPRESSION snappy"):
    with tempfile.TemporaryDirectory() as folder, duckdb.connect() as database:
        database.register("source", table)
        database.execute(f"COPY source TO '{folder}/t' (FORMAT parquet, {options})")
        return Path(folder, "t").read_bytes()


def by_polars(table, method, **options):
    return saved(lambda file: getattr(pl.from_arrow(table), method)(file, **options))


def cells_of(kith, data, **params):
    """The columns as Kith read them, by name."""
    names, *rows = csv.reader(io.StringIO(kith.labeled(data, escape="false", **params).decode()))
    return {name: list(cells) for name, cells in zip(names[:-2], zip(*rows))}


def customers():
    random = np.random.default_rng(3)
    kind = np.arange(ROWS) % 3
    return CLEAN.assign(
        customer_id=random.permutation(ROWS) + 2**60,
        plan=pd.Categorical(np.array(["basic", "plus", "größt"])[kind]),
        city=[None if row % 11 == 0 else ["Köln", "Oslo"][row % 3 == 0] for row in range(ROWS)],
        active=kind > 0,
        visits=pd.array([None if row == 4 else 9 * k + row % 4 for row, k in enumerate(kind)]),
        price=[Decimal(int(cents)) / 100 for cents in 900 * kind + random.integers(1, 99, ROWS)],
        joined=pd.date_range("2024-01-13 09:30", periods=ROWS, freq="37h"),
        embedding=[(np.eye(4)[k] + random.integers(0, 9, 4) / 64).tolist() for k in kind],
    )


CUSTOMERS = customers()
TABLE = pa.Table.from_pandas(CUSTOMERS)

WRITERS = {
    "pandas": lambda table: saved(table.to_pandas(types_mapper=pd.ArrowDtype).to_parquet),
    **{
        f"pyarrow {codec}": lambda table, codec=codec: parquet(table, compression=codec)
        for codec in ["none", "gzip", "zstd", "lz4", "brotli"]
    },
    "pyarrow small pages": lambda table: parquet(
        table,
        row_group_size=20,
        data_page_size=1,
        write_batch_size=3,
        dictionary_pagesize_limit=24,
        write_page_checksum=True,
    ),
    "pyarrow pages of version 2": lambda table: parquet(
        table, data_page_version="2.0", use_dictionary=False, store_decimal_as_integer=True
    ),
    "pyarrow for old Spark": lambda table: parquet(
        table, use_deprecated_int96_timestamps=True, use_compliant_nested_type=False
    ),
    "Polars": lambda table: by_polars(table, "write_parquet"),
    "Polars lz4": lambda table: by_polars(table, "write_parquet", compression="lz4"),
    "DuckDB": by_duckdb,
    "DuckDB version 2": lambda table: by_duckdb(table, "COMPRESSION zstd, PARQUET_VERSION v2"),
    "Feather": lambda table: ipc(table, compression="lz4"),
    "Feather zstd in batches": lambda table: ipc(table, rows=7, compression="zstd"),
    "Feather from Polars": lambda table: by_polars(table, "write_ipc"),
    "Feather from Polars lz4": lambda table: by_polars(table, "write_ipc", compression="lz4"),
    "stream": lambda table: ipc(table, pa.ipc.new_stream, rows=16),
    "stream from Polars": lambda table: by_polars(table, "write_ipc_stream"),
}


@pytest.fixture(scope="module")
def assert_as_csv(fit):
    expected = fit.job(CUSTOMERS.to_csv(index=False))
    assert expected["result"]["clusters"] > 1
    assert {"plan", "active", "price", "embedding[3]"} < set(expected["input"]["columns"])

    def check(data):
        job = fit.job(data)
        assert job["input"]["columns"] == expected["input"]["columns"]
        assert reasons_of(job) == reasons_of(expected)
        assert warnings_of(job).keys() == warnings_of(expected).keys()
        assert job["result"]["labels"] == expected["result"]["labels"]
        assert job["result"]["eigenvalues"] == expected["result"]["eigenvalues"]

    return check


@pytest.mark.parametrize("name", WRITERS)
def test_a_file_gives_the_result_of_csv(assert_as_csv, name):
    assert_as_csv(WRITERS[name](TABLE))


@pytest.mark.parametrize("wrap", [gzip.compress, lambda data: form(("name=file", data))])
def test_a_wrapped_file(assert_as_csv, wrap):
    assert_as_csv(wrap(saved(CUSTOMERS.to_parquet)))
    assert_as_csv(wrap(saved(CUSTOMERS.to_feather)))


def times(unit, zone=None):
    moments = [dt.datetime(1969, 12, 31, 23, 59, 59), dt.datetime(2000, 2, 29, 9, 5)]
    return pa.array(moments, pa.timestamp(unit, zone)), [str(moment) for moment in moments]


def decimals(kind, *texts):
    return pa.array(map(Decimal, texts), kind), list(texts)


def integers(kind):
    limits = np.iinfo(kind)
    return pa.array([limits.min, limits.max], kind), [str(limits.min), str(limits.max)]


LONG = "a text too long to lie in its view"
COLUMNS = {
    **{kind: integers(kind) for kind in ["int8", "int16", "int32", "int64"]},
    **{kind: integers(kind) for kind in ["uint8", "uint16", "uint32", "uint64"]},
    "float": (pa.array([0.1, float("nan")], pa.float32()), ["0.1", ""]),
    "double": (pa.array([1 / 3, -1e300]), [str(1 / 3), "-1e+300"]),
    "boolean": (pa.array([True, False]), ["true", "false"]),
    "text": (pa.array([LONG, "Köln"]), [LONG, "Köln"]),
    "large": (pa.array([LONG, ""], pa.large_string()), [LONG, ""]),
    "bytes": (pa.array([b"ab", b"c"]), ["ab", "c"]),
    "category": (pa.array([LONG, "b"]).dictionary_encode(), [LONG, "b"]),
    "cents": decimals(pa.decimal128(7, 2), "-12345.67", "0.3"),
    "amount": decimals(pa.decimal128(18, 4), "-0.0001", "12345678901.2345"),
    "spark": decimals(pa.decimal128(38, 18), "-123456.789", "0.1"),
    "serial": decimals(pa.decimal128(38, 0), "9007199254740993", "-1"),
    "day": (pa.array([dt.date(1, 1, 1), dt.date(2100, 3, 1)]), ["0001-01-01", "2100-03-01"]),
    "clock": (pa.array([dt.time(0), dt.time(23, 5, 1, 250)]), ["00:00:00", "23:05:01.000250"]),
    **{unit: times(unit) for unit in ["s", "ms", "us", "ns"]},
    "zoned": times("us", "Europe/Oslo"),
    "tags": (pa.array([["a", "b"], []]), ["[a, b]", ""]),
    "ragged": (pa.array([[1, 2, 3], [4]]), ["[1, 2, 3]", "[4]"]),
}
NESTED = {
    "list": pa.array([[1.5, None], [3, 4]]),
    "fixed": pa.array([[1, 2], [3, 4]], pa.list_(pa.float32(), 2)),
    "at": pa.array([{"x": 1, "in": {"y": "a"}}, {"x": None, "in": None}]),
    "stops": pa.array([[{"km": 1}, {"km": 2}], []]),
}
SPREAD = {
    "list[0]": ["1.5", "3"],
    "list[1]": ["", "4"],
    "fixed[0]": ["1", "3"],
    "fixed[1]": ["2", "4"],
    "at.x": ["1", ""],
    "at.in.y": ["a", ""],
    "stops.km[0]": ["1", ""],
    "stops.km[1]": ["2", ""],
}


def assert_cells(kith, write, arrays, texts):
    """Each array's two values, and nulls, are dealt out over the rows."""
    picks = [[0, 1, None][pick] for pick in np.random.default_rng(1).integers(0, 3, ROWS)]
    table = pa.table({"x": CLEAN.rate, **{name: arrays[name].take(picks) for name in arrays}})
    cells = cells_of(kith, write(table), columns="x")
    del cells["x"]
    assert cells == {
        name: ["" if pick is None else texts[name][pick] for pick in picks] for name in texts
    }


@pytest.mark.parametrize("name", [name for name in WRITERS if name != "pandas"])
def test_every_type_keeps_its_value(kith, name):
    arrays = {column: array for column, (array, _) in COLUMNS.items()}
    texts = {column: cells for column, (_, cells) in COLUMNS.items()}
    if "Polars" in name:  # It keeps times of day in nanoseconds.
        texts["clock"] = ["00:00:00", "23:05:01.000250000"]
    assert_cells(kith, WRITERS[name], arrays | NESTED, texts | SPREAD)


@pytest.mark.parametrize("write", [parquet, ipc])
def test_rarer_types(kith, write):
    ids = [uuid.UUID(int=1), uuid.UUID(int=2**127 + 171)]
    columns = {
        "half": (pa.array(np.array([0.5, -2], "f2")), ["0.5", "-2"]),
        "wide": decimals(pa.decimal256(70, 30), "-1.25", "1e+30"),
        "uuid": (pa.array([one.bytes for one in ids], pa.binary(16)), list(map(str, ids))),
        "nothing": (pa.nulls(2), ["", ""]),
        "fraction": (
            pa.array([-1, 1500], pa.timestamp("ms")),
            ["1969-12-31 23:59:59.999", "1970-01-01 00:00:01.500"],
        ),
    }
    if write is ipc:
        columns["wait"] = pa.array([1500, -60000], pa.duration("ms")), ["1.5", "-60"]
    assert_cells(kith, write, *({name: columns[name][i] for name in columns} for i in (0, 1)))


@pytest.mark.parametrize(
    "encoding, names",
    [
        ("DELTA_BINARY_PACKED", ["int32", "int64", "uint64", "us"]),
        ("DELTA_LENGTH_BYTE_ARRAY", ["text", "large"]),
        ("DELTA_BYTE_ARRAY", ["text", "large", "spark"]),
        ("BYTE_STREAM_SPLIT", ["float", "double", "int32", "spark"]),
        ("RLE", ["boolean"]),
    ],
)
def test_every_encoding(kith, encoding, names):
    def write(table):
        return parquet(table, use_dictionary=False, column_encoding=dict.fromkeys(names, encoding))

    assert_cells(kith, write, *({name: COLUMNS[name][i] for name in names} for i in (0, 1)))


@pytest.mark.parametrize("name", ["pandas", "Polars", "DuckDB version 2", "Feather from Polars"])
def test_many_rows_in_many_pages(kith, name):
    random = np.random.default_rng(2)
    rows = 9000
    numbers = pd.array(random.integers(-(2**40), 2**40, rows))
    numbers[random.random(rows) < np.linspace(-1, 1, rows)] = None
    days = pd.Timestamp("1890-01-01") + pd.to_timedelta(random.integers(0, 90000, rows), "D")
    table = pd.DataFrame(
        {"x": np.arange(rows) % 2, "n": numbers, "word": [f"w{n}" for n in numbers], "day": days}
    )
    cells = cells_of(kith, WRITERS[name](pa.Table.from_pandas(table)), columns="x")
    assert cells["n"] == ["" if pd.isna(n) else str(n) for n in numbers]
    assert cells["word"] == list(table.word) and cells["day"] == list(map(str, days))


@pytest.mark.parametrize("write", [parquet, ipc])
def test_columns_that_hold_no_cells_are_left_out_with_a_warning(kith, assert_clean, write):
    table = pa.table(
        {
            "attributes": pa.array([[("a", 1)]] * ROWS, pa.map_(pa.string(), pa.int8())),
            "picture": [b"\x89PNG\xff"] * ROWS,
            "grid": [[[1, 2], [3, 4]]] * ROWS,
            **CLEAN,
        }
    )
    job = kith.job(write(table))
    assert set(reasons_of(job).values()) == {"empty"}
    assert '"attributes' in warnings_of(job)["unread_column"]
    assert_clean(job)


def test_the_row_labels_of_pandas_are_not_clustered(kith, assert_clean):
    job = kith.job(saved(CLEAN.set_axis(np.arange(ROWS) ** 2 % 101 * 1.5).to_parquet))
    assert reasons_of(job) == {"__index_level_0__": "identifier"}
    assert_clean(job)


def test_a_zipped_folder_is_one_table(kith, assert_clean):
    parts = {
        f"t/city={city}/part-{part}.parquet": saved(CLEAN[first:end].to_parquet)
        for city, part, first, end in [
            ("b%2Fc", 0, 30, ROWS),
            ("a", 10, 20, 30),
            ("a", 9, 0, 20),
        ]
    }
    folder = zipped({**parts, "t/_SUCCESS": b"", "t/.part-0.parquet.crc": b"crc"})
    assert_clean(kith.job(folder))
    assert cells_of(kith, folder)["city"] == ["a"] * 30 + ["b/c"] * (ROWS - 30)
    assert "t/z.parquet" in kith.refusal(zipped({**parts, "t/z.parquet": parquet(TABLE)}))


def flipped(data, at):
    return data[:at] + bytes([data[at] ^ 1]) + data[at + 1 :]


PLAIN = pa.Table.from_pandas(CLEAN)
FAULTS = {
    "Parquet file is damaged: it is cut short": parquet(PLAIN)[:-9],
    "checksum": flipped(parquet(PLAIN, write_page_checksum=True), 99),
    "encrypted": parquet(PLAIN).replace(b"PAR1", b"PARE"),
    "no data rows": parquet(PLAIN[:0]),
    "Arrow data is damaged: it is cut short": ipc(PLAIN)[:-9],
    "damaged: it is cut short": ipc(PLAIN, pa.ipc.new_stream)[:-99],
    '"inf" in row 3': parquet(pa.table({"x": [1, 2, float("inf")]})),
}


@pytest.mark.parametrize("words", FAULTS)
def test_a_fault_is_named(kith, words):
    assert words in kith.refusal(FAULTS[words])


@pytest.mark.parametrize("write", [parquet, lambda table: ipc(table, compression="zstd")])
def test_limits_hold_for_what_is_unpacked(kith, write):
    zeros = write(pa.table({"x": np.zeros(200_000)}))
    repeated = pa.DictionaryArray.from_arrays(np.zeros(2000, "i1"), ["long " * 200])
    for data in zeros, write(pa.table({"x": np.arange(2000), "text": repeated})):
        assert len(data) < 100_000
        assert "--max-bytes" in kith.refusal(data, max_bytes=1_000_000)
    assert "--max-rows" in kith.refusal(zeros, max_rows=199_999)
    assert "--max-columns" in kith.refusal(write(TABLE), max_columns=len(TABLE.columns))


def test_a_text_may_start_like_a_binary_format(kith, assert_clean):
    for name in "PAR1", "PARENT", "ARROW1":
        assert_clean(kith.job(CLEAN.rename(columns={"größe": name}).to_csv(index=False)))
