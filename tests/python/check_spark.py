"""`make test-spark`: kith.spark on a real Spark, with a table that fits in none of its parts."""

import os
import resource

import kith.spark
import pandas
import pytest
from pyspark.ml.linalg import Vectors
from sklearn.metrics import adjusted_rand_score

from bench.python import spark_cluster
from bench.python.spark_cluster import COLUMNS, HEAP_BYTES, WORKERS
from tests.support.tables import SMALL_LABELS, blobs

ROWS = 7_000_000
TABLE_BYTES = ROWS * (COLUMNS + 1) * 8


@pytest.fixture(scope="module")
def spark(tmp_path_factory):
    with spark_cluster.cluster(tmp_path_factory.mktemp("spark")) as session:
        yield session


def python_peak():
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss << 10


def peaks_of_workers(spark):
    """Spark keeps its Python workers between tasks, so these are the ones that did the work."""

    def peak(batches):
        used = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss << 10
        for batch in batches:
            yield pandas.DataFrame({"parent": os.getppid(), "peak": used}, batch.index)

    found = spark.range(64, numPartitions=64).mapInPandas(peak, "parent long, peak long")
    return found.toPandas().groupby("parent")["peak"].max()


def test_vectors_categories_weights_and_awkward_names(spark):
    rows = [
        (Vectors.dense(point), "abc"[group], 2, "kept")
        for point, group in zip(blobs(), SMALL_LABELS, strict=True)
    ]
    frame = spark.createDataFrame(rows, ["the.point", "kind", "times", "Cluster"]).repartition(6)
    fitted = kith.spark.fit(frame, 3, weight="times", ignore=["Cluster"])
    labelled = fitted.predictions.drop("the.point").toPandas()
    assert adjusted_rand_score(labelled["kind"], labelled["kith_cluster"]) == 1
    assert set(labelled["Cluster"]) == {"kept"} and len(fitted.estimator.names_) == 3
    assert fitted.transform(frame, 2).select("kith_cluster").distinct().count() == 2
    with pytest.raises(kith.KithError, match="nowhere"):
        kith.spark.fit(frame, columns=["nowhere"])


def test_a_table_larger_than_any_process_gets_the_answer_of_one_machine(spark, tmp_path):
    assert TABLE_BYTES > HEAP_BYTES
    table = spark_cluster.write_table(spark, ROWS, tmp_path / "table")
    fitted = kith.spark.fit(table)
    fitted.predictions.select("id", "cluster").write.parquet(str(tmp_path / "labels"))
    workers, driver = peaks_of_workers(spark), python_peak()
    print(
        f"MiB: table {TABLE_BYTES >> 20}, driver {driver >> 20}, workers {list(workers // 2**20)}"
    )
    assert len(workers) == WORKERS and max(*workers, driver) < HEAP_BYTES

    labels = pandas.read_parquet(tmp_path / "labels").sort_values("id")["cluster"]
    whole = pandas.read_parquet(tmp_path / "table")
    assert whole.pop("id").is_monotonic_increasing
    alone = kith.Kith().fit_predict(whole)
    truth = whole.index * spark_cluster.GROUPS // ROWS
    scores = [adjusted_rand_score(truth, found) for found in (labels, alone)]
    print(f"ARI: {scores[0]:.4f} on Spark, {scores[1]:.4f} on one machine")
    assert scores[0] > max(scores[1] - 0.01, 0.9)
