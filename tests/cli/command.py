"""Runs the real binary's command line."""

import json
import os
import subprocess
from pathlib import Path

import numpy as np

ROOT = Path(__file__).parents[2]
BINARY = os.environ.get("KITH_BINARY", ROOT / "build/kith")
RINGS, CUSTOMERS, SENSORS = (
    ROOT / f"examples/{name}.csv" for name in ("rings", "customers", "sensors")
)


def kith(*arguments, stdin=b""):
    data = stdin.encode() if isinstance(stdin, str) else stdin
    command = [BINARY, *(a if isinstance(a, bytes) else str(a) for a in arguments)]
    env = {"KITH_ENCODER": "none"} | os.environ
    return subprocess.run(command, input=data, capture_output=True, timeout=120, env=env)


def strict_json(text):
    """Refuses NaN, infinities and bytes that are not UTF-8."""

    def finite(number):
        assert np.isfinite(float(number)), number
        return float(number)

    return json.loads(text.decode(), parse_constant=finite, parse_float=finite)


def cluster(table, *flags, command="cluster"):
    """The job for a path, or for the text of a table."""
    if isinstance(table, Path):
        done = kith(command, table, *flags)
    else:
        done = kith(command, "-", *flags, stdin=table)
    assert (done.returncode, done.stderr) == (0, b"")
    return strict_json(done.stdout)


def fit(table, *flags):
    return cluster(table, *flags, command="fit")


def refusal(table, *flags, status=1, command="cluster"):
    """The one line that explains why the text of a table is refused."""
    done = kith(command, "-", *flags, stdin=table)
    assert (done.returncode, done.stdout) == (status, b""), done.stderr
    assert done.stderr.startswith(b"kith: ") and done.stderr.count(b"\n") == 1, done.stderr
    return done.stderr.decode()


def blobs(sizes=(50, 40, 30), columns=2, seed=0):
    """Far-apart blobs along the diagonal, and the blob of each row."""
    truth = np.repeat(np.arange(len(sizes)), sizes)
    noise = np.random.default_rng(seed).normal(size=(len(truth), columns))
    return noise + 30 * truth[:, None], truth.tolist()


def as_csv(rows, header=None):
    header = header or [f"x{i + 1}" for i in range(len(rows[0]))]
    return "".join(",".join(map(str, row)) + "\n" for row in [header, *rows])
