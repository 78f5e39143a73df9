"""What a Spark worker does with its partition. `make test-spark` runs it on a real Spark."""

import kith
import numpy as np
import pyarrow
import pytest
from kith import _summaries
from kith._summaries import WEIGHT, Reducer, split_weights
from sklearn.metrics import adjusted_rand_score

SIZES = [12_000, 8000, 9900, 100]
GROUPS = np.repeat(np.arange(4), SIZES)
POINTS = np.random.default_rng(0).normal(size=(len(GROUPS), 3)) + 25 * np.eye(4, 3)[GROUPS]
TABLE = pyarrow.table(dict(zip("xyz", POINTS.T, strict=True)))


def summarize(table, size=600):
    return pyarrow.Table.from_batches(Reducer({}, size)(table.to_batches(max_chunksize=500)))


def test_merged_summaries_of_a_sorted_table_keep_every_group_and_its_weight(monkeypatch):
    monkeypatch.setattr(_summaries, "CHUNK_BYTES", 1)
    rows, weights = split_weights(summarize(TABLE))
    assert len(rows) < 700 and weights.sum() == pytest.approx(len(TABLE))
    estimator = kith.Kith(4).fit(rows, sample_weight=weights)
    assert adjusted_rand_score(GROUPS, estimator.predict(TABLE)) > 0.999


def test_a_small_partition_stands_for_itself():
    table = TABLE[:3].append_column(WEIGHT, [[2.0, 0.0, 5.0]])
    assert summarize(table) == table.take([0, 2])
    assert summarize(TABLE[:3])[WEIGHT].to_pylist() == [1, 1, 1]
    assert list(Reducer({}, 600)([])) == []


def test_a_column_that_counts_the_rows_is_found():
    table = TABLE[:500].append_column("n", [np.arange(500)])
    assert Reducer({}, 600).identifiers(table) == ["n"]
