"""Mixed load on the image, in 512 MB. A full run rewrites its figures in docs/operating.md."""

import argparse
import statistics

import numpy as np

from bench.common import page
from bench.load import mixed
from tests.support.daemon import ROOT
from tests.support.docker import Container

SECONDS = 120


def spread(times: list[float]) -> str:
    return f"median {statistics.median(times):.1f} ms, p99 {np.percentile(times, 99):.1f} ms"


def report(outcome: mixed.Outcome, kills: int, seconds: int) -> str:
    ends = [end for _, end in outcome.heavy.elements()]
    slowdown = statistics.median(outcome.small_job_ms) / statistics.median(outcome.idle_job_ms)
    rows = [
        ["Processes killed for memory", str(kills)],
        [
            "The first key's requests",
            ", ".join(f"{ends.count(end)} × {end}" for end in sorted(set(ends))),
        ],
        ["`/readyz`", spread(outcome.ready_ms)],
        ["A poll", spread(outcome.poll_ms)],
        ["The second key's job, on the idle daemon", spread(outcome.idle_job_ms)],
        [
            "The same under the load",
            f"{spread(outcome.small_job_ms)}: {slowdown:.1f} times the median",
        ],
    ]
    table = page.table(["what", "measured"], rows)
    return f"Measured on {page.machine()}, for {seconds} s.\n\n{table}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seconds", type=int, default=SECONDS)
    seconds = parser.parse_args().seconds
    with Container("--memory=512m", "--memory-swap=512m") as kith:
        outcome = mixed.measure(kith.port, seconds)
        text = report(outcome, kith.memory_kills(), seconds)
    for (kind, end), count in sorted(outcome.heavy.items()):
        print(f"{kind}: {count} × {end}")
    print(text)
    if seconds == SECONDS:
        page.rewrite(ROOT / "docs/operating.md", {"container": text})


if __name__ == "__main__":
    main()
