"""Runs Kith. Benchmarks start from the repository's root, as `python -m bench.…`."""

import json
import os
import re
import subprocess
import tempfile
from collections.abc import Iterator
from contextlib import closing, contextmanager
from dataclasses import dataclass
from http.client import HTTPConnection
from pathlib import Path
from typing import Any

import numpy as np

from bench.common.data import ROOT

BINARY = Path(os.environ.get("KITH_BINARY", ROOT / "build" / "kith"))


class KithError(RuntimeError):
    """A job failed. The message is what Kith printed."""


@dataclass(frozen=True)
class Run:
    job: dict[str, Any]

    @property
    def result(self) -> dict[str, Any]:
        return self.job["result"]

    @property
    def labels(self) -> np.ndarray:
        return np.array(self.result["labels"])

    @property
    def seconds(self) -> float:
        """From points in memory to labels."""
        timings = self.result["timings_ms"]
        return (timings["total"] - timings["read"]) / 1000


def cluster_file(path: Path, launcher: tuple[str, ...] = (), **params: object) -> Run:
    """Each keyword is a flag, as in `max_clusters=20` or `threads=1`; None leaves it out.

    `launcher` is a command to start Kith through, such as one that measures it.
    """
    command = [*launcher, str(BINARY), "cluster", str(path)]
    for name, value in params.items():
        if value is not None:
            command += ["--" + name.replace("_", "-"), str(value)]
    done = subprocess.run(command, capture_output=True, check=False)
    if done.returncode != 0:
        raise KithError((done.stderr or done.stdout).decode(errors="replace"))
    return Run(json.loads(done.stdout))


def cluster(points: np.ndarray, **params: object) -> Run:
    """Clusters an array, by way of a temporary .npy file."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "points.npy"
        np.save(path, points)
        return cluster_file(path, (), **params)


@contextmanager
def daemon() -> Iterator[HTTPConnection]:
    """A connection to a new daemon on loopback, which logs only errors and ends with the block."""
    with tempfile.TemporaryDirectory() as folder:
        flags = ["--listen", "127.0.0.1:0", "--data", folder, "--log-level", "error"]
        with subprocess.Popen(
            [str(BINARY), "serve", *flags], stdout=subprocess.PIPE, text=True
        ) as process:
            try:
                ports = (re.search(r":(\d+)/v1/cluster", line) for line in process.stdout or ())
                port = next(filter(None, ports), None)
                if not port:
                    raise KithError("The daemon did not start; its error is above.")
                with closing(HTTPConnection("127.0.0.1", int(port[1]))) as connection:
                    yield connection
            finally:
                process.kill()


def post(connection: HTTPConnection, target: str, body: bytes) -> dict[str, Any]:
    """The JSON of a reply, which must have the status 200."""
    connection.request("POST", target, body)
    reply = connection.getresponse()
    if reply.status != 200:
        raise KithError(f"{reply.status}: {reply.read().decode()}")
    return json.load(reply)
