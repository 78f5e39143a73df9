"""Times Kith and its peers by one rule: the best of a few runs, fewer when they are long."""

import http.client
import json
import queue
import re
import subprocess
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np

from bench.common import data, kith, scores

RUNS = 5
REPEAT_SECONDS = 12  # after this much, no further run starts
SOLVERS = ("scikit-learn AMG", "scikit-learn LOBPCG", "scikit-learn ARPACK")


@dataclass
class Timing:
    data: str
    rows: int
    program: str
    seconds: float
    stopped: bool = False  # at `seconds`, so the true time is longer
    megabytes: float | None = None
    ari: float | None = None
    details: dict[str, Any] = field(default_factory=dict)  # Kith's stages and graph


@dataclass(frozen=True)
class Job:
    """A set that is saved for the programs to read."""

    dataset: data.LabeledSet
    path: Path

    def timing(self, program: str, seconds: float, **rest: Any) -> Timing:
        return Timing(self.dataset.name, len(self.dataset.points), program, seconds, **rest)


def save(dataset: data.LabeledSet, folder: Path) -> Job:
    np.save(folder / "points.npy", dataset.points)
    return Job(dataset, folder / "points.npy")


def run_kith(job: Job, params: dict[str, int | str]) -> tuple[kith.Run, float]:
    """A run in a new process, and its peak megabytes. C is given unless `params` has it."""
    peak_file = job.path.with_name("peak")
    launcher = ("/usr/bin/time", "--format=%M", f"--output={peak_file}")
    run = kith.cluster_file(job.path, launcher, **{"clusters": job.dataset.classes, **params})
    return run, int(peak_file.read_text()) * 1024 / 1e6


def best_of(job: Job, program: str, measured: list[tuple[kith.Run, float]]) -> Timing:
    runs = [run for run, _ in measured]
    best = min(runs, key=lambda run: run.seconds)
    details = {key: best.result[key] for key in ("timings_ms", "graph", "clusters")}
    details["cols"] = job.dataset.points.shape[1]
    details["least_read_ms"] = min(run.result["timings_ms"]["read"] for run in runs)
    ari = scores.ari(job.dataset.truth, best.labels)
    megabytes = max(peak for _, peak in measured)
    return job.timing(program, best.seconds, megabytes=megabytes, ari=ari, details=details)


def time_kith(job: Job, program: str = "Kith", **params: int | str) -> Timing:
    measured: list[tuple[kith.Run, float]] = []
    while len(measured) < RUNS and sum(run.seconds for run, _ in measured) < REPEAT_SECONDS:
        measured.append(run_kith(job, params))
    return best_of(job, program, measured)


def time_in_turns(job: Job, programs: dict[str, dict[str, int | str]]) -> list[Timing]:
    """Compares Kith with itself: each gets all the runs, and the machine's slow spells alike."""
    rounds = [[run_kith(job, params) for params in programs.values()] for _ in range(RUNS)]
    return [best_of(job, name, [turn[i] for turn in rounds]) for i, name in enumerate(programs)]


@contextmanager
def child(command: list[str]) -> Iterator["queue.Queue[str | None]"]:
    """Runs a command for the length of the block. Its lines of output end with None."""
    lines: queue.Queue[str | None] = queue.Queue()
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True, cwd=data.ROOT) as process:

        def relay() -> None:
            for line in process.stdout or ():
                lines.put(line)
            lines.put(None)

        reader = threading.Thread(target=relay)
        reader.start()
        try:
            yield lines
        finally:
            process.kill()
            reader.join()


def run_peer(job: Job, name: str, limit: float, runs: int = RUNS) -> list[dict[str, float]]:
    """The runs that ended within the limit. The answer is left beside the job's file."""
    output = job.path.with_name("answer")
    arguments = [name, job.path, job.dataset.classes, runs, output]
    reports: list[dict[str, float]] = []
    with child([sys.executable, "-m", "bench.speed.peer", *map(str, arguments)]) as lines:
        line = lines.get()
        while line and len(reports) < runs and sum(r["seconds"] for r in reports) < REPEAT_SECONDS:
            try:
                # The extra second is for saving the answer, and lets a near tie finish.
                line = lines.get(timeout=limit + 1)
            except queue.Empty:
                break
            reports += [json.loads(line)] if line else []
    if not line:
        raise RuntimeError(f"{name} failed on {job.dataset.name}; its error is above.")
    return reports


def time_peer(job: Job, name: str, limit: float) -> Timing:
    labels = job.path.with_name("answer.npy")
    labels.unlink(missing_ok=True)
    reports = run_peer(job, name, limit)
    if not reports:
        return job.timing(name, limit, stopped=True)
    ari = scores.ari(job.dataset.truth, np.load(labels)) if labels.exists() else None
    seconds = min(report["seconds"] for report in reports)
    return job.timing(name, seconds, megabytes=reports[0]["megabytes"], ari=ari)


def time_solvers(job: Job, limit: float) -> list[Timing]:
    """scikit-learn with each solver, which is stopped once it is slower than the best so far."""
    timings = []
    for name in SOLVERS:
        timings.append(time_peer(job, name, limit))
        limit = min(limit, timings[-1].seconds)
    return timings


def time_solvers_on_one_graph(job: Job, limit: float) -> list[Timing]:
    """The same, for data whose neighbour search takes minutes: it is run once and added to each."""
    graph = time_peer(job, "scikit-learn graph", threading.TIMEOUT_MAX / 2)
    path = job.path.with_name("answer.npz")
    timings = time_solvers(Job(job.dataset, path), limit)
    for timing in timings:
        timing.seconds += graph.seconds
        if timing.megabytes and graph.megabytes:
            timing.megabytes = max(timing.megabytes, graph.megabytes)
    return timings


def fastest(timings: list[Timing]) -> Timing:
    return min(timings, key=lambda timing: (timing.seconds, timing.stopped))


def round_trips(target: str, body: bytes, count: int, folder: Path) -> list[float]:
    """The seconds of each POST to a new daemon on loopback, up to its parsed reply."""
    command = [str(kith.BINARY), "serve", "--listen", "127.0.0.1:0", "--data", str(folder / "data")]
    with child(command) as lines:
        ports = (re.search(r":(\d+)/v1/cluster", line) for line in iter(lines.get, None))
        port = next(filter(None, ports), None)
        if not port:
            raise kith.KithError("The daemon did not start; its error is above.")
        connection = http.client.HTTPConnection("127.0.0.1", int(port[1]))
        seconds = []
        for _ in range(count):
            began = time.perf_counter()
            connection.request("POST", target, body)
            reply = json.load(connection.getresponse())
            seconds.append(time.perf_counter() - began)
            if reply.get("status") != "succeeded":
                raise kith.KithError(json.dumps(reply))
        connection.close()
    return seconds
