"""Runs Kith. Benchmarks start from the repository's root, as `python -m bench.…`."""

import json
import os
import re
import subprocess
import tempfile
from collections.abc import Iterator, Mapping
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


def flags(params: Mapping[str, object]) -> list[str]:
    """Each entry is a flag, as in `max_clusters=20` or `threads=1`; None leaves it out."""
    given = {name: value for name, value in params.items() if value is not None}
    return [word for name in given for word in ("--" + name.replace("_", "-"), str(given[name]))]


def run_file(
    command: str, path: Path, params: Mapping[str, object], launcher: tuple[str, ...] = ()
) -> Run:
    """`launcher` is a command to start Kith through, such as one that measures it."""
    words = [*launcher, str(BINARY), command, str(path), *flags(params)]
    done = subprocess.run(words, capture_output=True, check=False)
    if done.returncode != 0:
        raise KithError((done.stderr or done.stdout).decode(errors="replace"))
    return Run(json.loads(done.stdout))


def cluster_file(path: Path, launcher: tuple[str, ...] = (), **params: object) -> Run:
    return run_file("cluster", path, params, launcher)


def run_array(command: str, points: np.ndarray, params: Mapping[str, object]) -> Run:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "points.npy"
        np.save(path, points)
        return run_file(command, path, params)


def fit(points: np.ndarray, **params: object) -> Run:
    """`kith fit` on an array."""
    return run_array("fit", points, params)


def cluster(points: np.ndarray, **params: object) -> Run:
    """`kith cluster` on an array."""
    return run_array("cluster", points, params)


@contextmanager
def daemon() -> Iterator[HTTPConnection]:
    """A connection to a new daemon on loopback, which logs only errors and ends with the block."""
    with tempfile.TemporaryDirectory() as folder:
        flags = ["--listen", "127.0.0.1:0", "--data", folder, "--log-level", "error"]
        with subprocess.Popen(
            [str(BINARY), "serve", *flags], stdout=subprocess.PIPE, text=True
        ) as process:
            try:
                ports = (re.search(r":(\d+)/v\d/cluster", line) for line in process.stdout or ())
                port = next(filter(None, ports), None)
                if not port:
                    raise KithError("The daemon did not start; its error is above.")
                with closing(HTTPConnection("127.0.0.1", int(port[1]))) as connection:
                    yield connection
            finally:
                process.kill()


def read_reply(connection: HTTPConnection) -> bytes:
    """The body of a reply, which must have the status 200."""
    reply = connection.getresponse()
    if reply.status != 200:
        raise KithError(f"{reply.status}: {reply.read().decode()}")
    return reply.read()


def post(connection: HTTPConnection, target: str, body: bytes) -> dict[str, Any]:
    connection.request("POST", target, body)
    return json.loads(read_reply(connection))
