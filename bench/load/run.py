"""The daemon under load, beside scikit-learn. Everything runs on this machine, over loopback.

A full run on SQLite rewrites the figures in docs/operating.md.
"""

import argparse
import contextlib
import http.client
import itertools
import json
import os
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import sklearn
from threadpoolctl import threadpool_limits

from bench.common import data, page
from bench.load import peer
from tests.support.daemon import BINARY, Daemon, until
from tests.support.postgres import Postgres, free_port
from tests.support.tables import as_npy

TABLE = "paper/ring238"
QUERY = "/v1/cluster?clusters=3"
KITH_QUERY = QUERY + "&ignore=label"
OPEN_QUERY = "/v1/cluster?ignore=label"
RELEASE = os.environ.get("KITH_RELEASED_BINARY", str(data.ROOT / "build/released/fast/kith"))
CLIENTS = 64
WORKERS = page.CORES
SECONDS = 20
PAGE = data.ROOT / "docs" / "operating.md"


@dataclass(frozen=True)
class Figure:
    what: str
    measured: str

    def row(self) -> list[str]:
        return [self.what, self.measured]


@dataclass(frozen=True)
class Flood:
    statuses: dict[str, int]
    broken: int
    seconds: float

    @property
    def rate(self) -> float:
        return self.statuses.get("200", 0) / self.seconds

    def replies(self) -> str:
        counts = [f"{count:,} × {status}" for status, count in sorted(self.statuses.items())]
        return ", ".join([*counts, f"{self.broken} broken"])


def times_ms(call: Callable[[], object], count: int, pause: float = 0) -> list[float]:
    call()
    times = []
    for _ in range(count):
        time.sleep(pause)
        began = time.perf_counter()
        call()
        times.append((time.perf_counter() - began) * 1000)
    return times


def caller(port: int, method: str, path: str, body: bytes | None = None) -> Callable[[], None]:
    connection = http.client.HTTPConnection("127.0.0.1", port)

    def call() -> None:
        connection.request(method, path, body)
        reply = connection.getresponse()
        text = reply.read()
        assert reply.status == 200, text

    return call


def spread(times: list[float]) -> str:
    return f"median {statistics.median(times):.2f} ms, p99 {np.percentile(times, 99):.2f} ms"


@contextlib.contextmanager
def running_kith(options: argparse.Namespace, binary: str = BINARY) -> Iterator[Daemon]:
    """With its default settings, so each job is on disk before it is answered."""
    with contextlib.ExitStack() as cleanup:
        folder = cleanup.enter_context(tempfile.TemporaryDirectory(dir=data.ROOT / "build"))
        flags = []
        if options.postgres:
            postgres = cleanup.enter_context(contextlib.closing(Postgres(fsync=True)))
            flags = ["--database", postgres.create_database()]
        kith = Daemon(folder, "--workers", WORKERS, *flags, binary=binary)
        cleanup.callback(kith.stop)
        yield kith


def fastest_peer() -> tuple[str, str]:
    """The solver and the way of assigning labels whose call takes the least time."""
    points = data.load(TABLE).points

    def median(setting: tuple[str, str]) -> float:
        return statistics.median(times_ms(lambda: peer.spectral(points, 3, *setting), 20))

    with threadpool_limits(1):
        return min(itertools.product(peer.SOLVERS, peer.ASSIGNMENTS), key=median)


def flood(url: str, seconds: int, each_second: Callable[[], None] = lambda: None) -> Flood:
    """Posts the table from CLIENTS connections, each as soon as its last answer has come."""
    script = Path(__file__).with_name("post.lua")
    load = f"-t1 -c{CLIENTS} -d{seconds}s --timeout 60s".split()
    command = ["wrk", *load, "-s", str(script), url, "--", str(data.path_of(TABLE))]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as wrk:
        for _ in range(seconds):
            time.sleep(1)
            each_second()
        return Flood(**json.loads(wrk.communicate()[0].splitlines()[-1]))


@contextlib.contextmanager
def running_peer(solver: str, assign: str) -> Iterator[int]:
    port = free_port()
    arguments = f"bench.load.peer:app --port {port} --workers {WORKERS} --no-access-log".split()
    settings = {"PEER_SOLVER": solver, "PEER_ASSIGN": assign, "OMP_NUM_THREADS": "1"}
    with (
        tempfile.NamedTemporaryFile("w") as log,
        subprocess.Popen(
            [sys.executable, "-m", "uvicorn", *arguments], env=os.environ | settings, stderr=log
        ) as server,
    ):
        try:
            until(lambda: Path(log.name).read_text().count("startup complete") == WORKERS)
            yield port
        finally:
            server.terminate()


def flat_memory(each_second: list[float]) -> Figure:
    peaks = [part.max() / 2**20 for part in np.array_split(each_second, 4)]
    return Figure(
        "Kith's most memory in each quarter of the load",
        ", ".join(f"{peak:.0f}" for peak in peaks) + " MiB",
    )


def beside(name: str, ours: float, theirs: float) -> Figure:
    return Figure(name, f"{theirs:.0f}, so Kith does {ours / theirs:.2f} times as many")


def rate_of(options: argparse.Namespace, binary: str, query: str) -> float:
    with running_kith(options, binary) as kith:
        return flood(kith.url + query, options.seconds).rate


def throughput(options: argparse.Namespace) -> Iterator[Figure]:
    memory: list[float] = []
    with running_kith(options) as kith:
        ours = flood(
            kith.url + KITH_QUERY,
            options.seconds,
            lambda: memory.append(kith.metrics()["process_resident_memory_bytes"]),
        )
    solver, assign = fastest_peer()
    with running_peer(solver, assign) as port:
        theirs = flood(f"http://127.0.0.1:{port}{QUERY}", options.seconds)
    assert theirs.statuses.keys() == {"200"}, f"the peer failed: {theirs}"

    released = rate_of(options, RELEASE, KITH_QUERY)
    searching = [rate_of(options, binary, OPEN_QUERY) for binary in (BINARY, RELEASE)]
    yield Figure("Jobs a second with C given", f"{ours.rate:.0f}")
    yield beside(f"The peer, with `{solver}` and `{assign}`", ours.rate, theirs.rate)
    yield beside("Kith 0.1.0", ours.rate, released)
    yield Figure("Jobs a second with C unknown", f"{searching[0]:.0f}")
    yield beside("Kith 0.1.0", *searching)
    yield Figure("Kith's replies", ours.replies())
    yield flat_memory(memory)


def polls(options: argparse.Namespace) -> Iterator[Figure]:
    with running_kith(options) as kith:
        jobs = [kith.occupy() for _ in range(WORKERS)]
        times = times_ms(caller(kith.port, "GET", f"/v1/jobs/{jobs[0]}"), 500, pause=0.002)
        assert kith.metrics()["kith_workers_busy"] == WORKERS
        began = time.perf_counter()
        kith.cancel(jobs[0])
        kith.await_metric("kith_workers_busy", WORKERS - 1)
        cancel_ms = (time.perf_counter() - began) * 1000
    yield Figure("A poll while every worker is busy", spread(times))
    yield Figure("From a cancel to a free worker", f"{cancel_ms:.0f} ms")


def large_job(options: argparse.Namespace) -> Iterator[Figure]:
    table = as_npy(data.moons(1_000_000).points)
    with running_kith(options) as kith:
        began = time.perf_counter()
        text = kith.post("/v1/cluster", table, stream=True).content
        seconds = time.perf_counter() - began
        job = json.loads(text)
        call = caller(kith.port, "POST", f"/v1/jobs/{job['id']}/predict", b"[[0.5, 0.25]]")
        times = times_ms(call, 500)
    own = job["result"]["timings_ms"]["total"] / 1000
    yield Figure(
        "A million rows of two columns, from upload to labels",
        f"{seconds:.2f} s, of which {own:.2f} s read and cluster them",
    )
    yield Figure("Predicting one row against that job, once warm", spread(times))


PARTS = {"throughput": throughput, "polls": polls, "large": large_job}


def report(figures: list[Figure], seconds: int) -> str:
    setting = (
        f"Measured on {page.machine()}, with scikit-learn {sklearn.__version__}: "
        f"{CLIENTS} clients and {WORKERS} workers, for {seconds} s a side."
    )
    table = page.table(["what", "measured"], map(Figure.row, figures))
    return f"{setting}\n\n{table}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", nargs="+", choices=list(PARTS), default=list(PARTS))
    parser.add_argument("--seconds", type=int, default=SECONDS, help="of load, for each side")
    parser.add_argument("--postgres", action="store_true", help="instead of SQLite")
    options = parser.parse_args()
    if options.seconds < 4:
        parser.error("--seconds is at least 4, one for each quarter")
    figures = [figure for part in options.only for figure in PARTS[part](options)]
    text = report(figures, options.seconds)
    print(text)
    if options == parser.parse_args([]):
        page.rewrite(PAGE, {"load": text})


if __name__ == "__main__":
    main()
