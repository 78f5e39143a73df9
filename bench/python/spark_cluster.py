"""A Spark of one master and two workers on loopback, and a table to give it."""

import contextlib
import os
import signal
import socket
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

import pyspark
from pyspark.sql import DataFrame, SparkSession, functions

HOST = "127.0.0.1"
WORKERS = 2
HEAP_BYTES = 480 << 20  # of the driver and of each executor; Spark takes no less than 450 MiB
COLUMNS, GROUPS = 10, 10
FEATURES = [f"x{column}" for column in range(COLUMNS)]


def _free_port() -> int:
    with socket.create_server((HOST, 0)) as probe:
        return int(probe.getsockname()[1])


@contextlib.contextmanager
def _daemon(folder: Path, kind: str, *arguments: str) -> Iterator[subprocess.Popen[bytes]]:
    launcher = Path(pyspark.__file__).parent / "bin/spark-class"
    main = f"org.apache.spark.deploy.{kind.lower()}.{kind}"
    with (folder / f"{kind}.log").open("ab") as log:
        process = subprocess.Popen(
            [launcher, main, "--host", HOST, "--webui-port", "0", *arguments],
            stdout=log,
            stderr=log,
            start_new_session=True,
        )
    try:
        yield process
    finally:
        os.killpg(process.pid, signal.SIGKILL)
        process.wait()


@contextlib.contextmanager
def cluster(folder: Path) -> Iterator[SparkSession]:
    """All of it ends with the block. Its logs and its scratch files go in `folder`."""
    os.environ.update(
        SPARK_HOME=str(Path(pyspark.__file__).parent),
        SPARK_LOCAL_IP=HOST,
        SPARK_LOCAL_DIRS=str(folder),
        SPARK_DAEMON_MEMORY="200m",
        SPARK_DAEMON_JAVA_OPTS="-XX:TieredStopAtLevel=1",
        SPARK_MASTER_OPTS="-Dspark.master.rest.enabled=false",
        PYSPARK_PYTHON=sys.executable,
    )
    port = _free_port()
    url, heap = f"spark://{HOST}:{port}", f"{HEAP_BYTES >> 20}m"
    with contextlib.ExitStack() as running:
        running.enter_context(_daemon(folder, "Master", "--port", str(port)))
        for number in range(WORKERS):
            flags = ["--cores", "1", "--memory", heap, "--work-dir", f"{folder}/work{number}"]
            running.enter_context(_daemon(folder, "Worker", *flags, url))
        settings = {
            "spark.driver.host": HOST,
            "spark.driver.memory": heap,
            "spark.executor.memory": heap,
            "spark.executorEnv.PYTHONPATH": os.environ.get("PYTHONPATH", ""),
            "spark.executorEnv.KITH_LIBRARY": os.environ.get("KITH_LIBRARY", ""),
            "spark.cores.max": WORKERS,
            "spark.scheduler.minRegisteredResourcesRatio": 1,
            "spark.scheduler.maxRegisteredResourcesWaitingTime": "180s",
            "spark.hadoop.parquet.block.size": 16 << 20,
            "spark.sql.warehouse.dir": str(folder / "warehouse"),
            "spark.ui.enabled": False,
            "spark.ui.showConsoleProgress": False,
        }
        builder = SparkSession.builder.master(url).config(map=settings)
        yield running.enter_context(builder.getOrCreate())


def write_table(spark: SparkSession, rows: int, path: Path) -> DataFrame:
    """Gaussians that touch, sorted by group, so that no partition has seen them all."""
    group = (functions.col("id") * GROUPS / rows).cast("int")
    cells = [
        (functions.randn(column) + (group == column).cast("int") * 5).alias(name)
        for column, name in enumerate(FEATURES)
    ]
    spark.range(rows, numPartitions=8).select("id", *cells).write.parquet(str(path))
    return spark.read.parquet(str(path))
