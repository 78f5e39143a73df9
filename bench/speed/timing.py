"""Times Kith and its peers by one rule: the best of a few runs, fewer when they are long."""

import json
import os
import queue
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
REPEAT_SECONDS = 3  # after this much, no further run starts
SOLVERS = ("scikit-learn AMG", "scikit-learn LOBPCG", "scikit-learn ARPACK")
RELEASE = Path(os.environ.get("KITH_RELEASED_BINARY", data.ROOT / "build/released/fast/kith"))


@dataclass
class Timing:
    data: str
    program: str
    seconds: float
    stopped: bool = False  # at `seconds`, so the true time is longer
    ratio: float | None = None  # to the time that it is compared with
    figures: dict[str, float] = field(default_factory=dict)  # by the names of report.FIGURES


@dataclass(frozen=True)
class Job:
    """A set that is saved for the programs to read."""

    dataset: data.LabeledSet
    path: Path

    def timing(self, program: str, seconds: float, **rest: Any) -> Timing:
        return Timing(self.dataset.name, program, seconds, **rest)

    def judge(self, labels: np.ndarray) -> dict[str, float]:
        sizes = np.unique(labels[labels >= 0], return_counts=True)[1]
        figures = {"clusters": len(sizes), "smallest": int(min(sizes, default=0))}
        if self.dataset.classes == 1:
            return dict(figures)
        return figures | {"ARI": scores.ari(self.dataset.truth, labels)}


def save(dataset: data.LabeledSet, folder: Path) -> Job:
    np.save(folder / "points.npy", dataset.points)
    return Job(dataset, folder / "points.npy")


def wants_another(seconds: list[float]) -> bool:
    return len(seconds) < RUNS and sum(seconds) < REPEAT_SECONDS


def labels_in_order(result: dict[str, Any]) -> np.ndarray:
    """A graph's nodes come in the order in which its edges name them."""
    labels = np.array(result["labels"])
    return labels[np.argsort(np.array(result["ids"], dtype=int))] if result.get("ids") else labels


def time_process(job: Job, program: str, words: list[object]) -> tuple[Timing, dict[str, Any]]:
    """From the start of the process to its end. Also returns the JSON that it printed."""
    peak, output = job.path.with_name("peak"), job.path.with_name("output")
    command = ["/usr/bin/time", "--format=%M", f"--output={peak}", *map(str, words)]
    seconds: list[float] = []
    while wants_another(seconds):
        with output.open("wb") as file:
            began = time.perf_counter()
            done = subprocess.run(command, stdout=file, stderr=subprocess.PIPE, check=False)
            seconds.append(time.perf_counter() - began)
        if done.returncode != 0:
            raise kith.KithError(done.stderr.decode(errors="replace") or output.read_text())
    printed = json.loads(output.read_bytes())
    figures = job.judge(labels_in_order(printed.get("result", printed)))
    figures["peak MB"] = int(peak.read_text()) * 1024 / 1e6
    figures["file MB"] = job.path.stat().st_size / 1e6
    return job.timing(program, min(seconds), figures=figures), printed


def fit_command(job: Job, **params: object) -> list[object]:
    return [kith.BINARY, "fit", job.path, *kith.flags(params)]


def time_kith(job: Job, program: str = "Kith", **params: object) -> Timing:
    return time_process(job, program, fit_command(job, **params))[0]


def time_release(job: Job, program: str = "Kith 0.1.0", **params: object) -> Timing:
    if not RELEASE.is_file():
        raise FileNotFoundError(f"{RELEASE} is missing. `make bench` builds it.")
    return time_process(job, program, [RELEASE, "cluster", job.path, *kith.flags(params)])[0]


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
    """The runs that ended within the limit. The labels are left beside the job's file."""
    arguments = [name, job.path, job.dataset.classes, runs, job.path.with_name("answer")]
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
    figures = job.judge(np.load(labels)) if labels.exists() else {}
    figures["peak MB"] = reports[0]["megabytes"]
    return job.timing(name, min(report["seconds"] for report in reports), figures=figures)


def time_best_solver(job: Job, limit: float) -> Timing:
    """scikit-learn with each solver, which is stopped once it is slower than the best so far."""
    timings = []
    for name in SOLVERS:
        timings.append(time_peer(job, name, limit))
        limit = min(limit, timings[-1].seconds)
    return min(timings, key=lambda timing: (timing.seconds, timing.stopped))
