"""Times what Python adds to a job, and rewrites the figures in docs/python.md."""

import statistics
import subprocess
import sys
import time
from pathlib import Path
from typing import Any

import kith
import numpy as np
import pandas

from bench.common import page

PAGE = Path(__file__).parents[2] / "docs/python.md"
ROWS, COLUMNS, RUNS = 1_000_000, 10, 3


def import_seconds() -> float:
    code = (
        "import numpy, time; t = time.perf_counter(); import kith; print(time.perf_counter() - t)"
    )
    return statistics.median(
        float(subprocess.check_output([sys.executable, "-c", code])) for _ in range(RUNS)
    )


def call_ratio(table: Any) -> float:
    """The whole call, over the `timings_ms.total` of the job inside it."""
    estimator = kith.Kith()
    began = time.perf_counter()
    estimator.fit(table)
    seconds = time.perf_counter() - began
    return float(1000 * seconds / estimator.job_["result"]["timings_ms"]["total"])


def main() -> None:
    array = np.random.default_rng(0).normal(size=(ROWS, COLUMNS))
    array[np.arange(ROWS), np.arange(ROWS) % COLUMNS] += 10
    tables = {"an array": array, "a pandas frame": pandas.DataFrame(array).add_prefix("x")}
    lines = [["`import kith`, after NumPy", f"{1000 * import_seconds():.0f} ms"]]
    for name, table in tables.items():
        ratio = statistics.median(call_ratio(table) for _ in range(RUNS))
        lines.append(
            [f"`fit` on {name} of {ROWS:,} × {COLUMNS}", f"{ratio:.2f} × the job's own time"]
        )
    figures = f"{page.table(['step', 'takes'], lines)}\n\nMedians of {RUNS}, on {page.machine()}."
    print(figures)
    page.rewrite(PAGE, {"calls": figures})


if __name__ == "__main__":
    main()
