"""Times kith.spark.fit beside MLlib's k-means, and rewrites the figures in docs/python.md."""

import argparse
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import kith.spark
from pyspark.ml.clustering import KMeans
from pyspark.ml.feature import VectorAssembler
from pyspark.sql import DataFrame
from sklearn.metrics import adjusted_rand_score

from bench.common import page
from bench.python import spark_cluster
from bench.python.spark_cluster import FEATURES, GROUPS

PAGE = Path(__file__).parents[2] / "docs/python.md"
WARM_UP_ROWS = 50_000


def by_kith(table: DataFrame) -> DataFrame:
    return kith.spark.fit(table).predictions


def by_mllib(table: DataFrame) -> DataFrame:
    vectors = VectorAssembler(inputCols=FEATURES, outputCol="features").transform(table)
    return KMeans(k=GROUPS, seed=0, predictionCol="cluster").fit(vectors).transform(vectors)


def measure(method: Callable[[DataFrame], DataFrame], table: DataFrame, rows: int) -> list[str]:
    """From Parquet to a count of the rows in each group and cluster, which labels every row."""
    began = time.perf_counter()
    labelled = method(table).selectExpr(f"int(id * {GROUPS} / {rows}) as group", "cluster")
    counts = labelled.groupBy("group", "cluster").count().toPandas()
    seconds = time.perf_counter() - began
    pairs = counts.loc[counts.index.repeat(counts["count"])]
    return [f"{seconds:.0f} s", page.figure(adjusted_rand_score(pairs["group"], pairs["cluster"]))]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("rows", type=int, nargs="*", default=[1_000_000, 2_000_000, 4_000_000])
    lines: list[list[str]] = []
    with tempfile.TemporaryDirectory() as folder, spark_cluster.cluster(Path(folder)) as spark:
        for rows in [WARM_UP_ROWS, *parser.parse_args().rows]:
            table = spark_cluster.write_table(spark, rows, Path(folder) / f"table{len(lines)}")
            lines.append(
                [f"{rows:,}", *measure(by_kith, table, rows), *measure(by_mllib, table, rows)]
            )
            print(*lines[-1], sep="\t", flush=True)
    header = ["rows", "Kith, C unknown", "ARI", "MLlib's k-means, C given", "ARI"]
    page.rewrite(
        PAGE, {"spark": f"{page.table(header, lines[1:])}\n\nMeasured on {page.machine()}."}
    )


if __name__ == "__main__":
    main()
