"""Runs `kith cluster` or `kith fit` on bytes, and holds the result of the clean table."""

import json
import os
import subprocess

import pytest

from tests.input.forms import CLEAN


class Kith:
    def __init__(self, verb):
        self.verb = verb

    def run(self, data, **params):
        flags = [f"--{name.replace('_', '-')}={value}" for name, value in params.items()]
        command = [os.environ.get("KITH_BINARY", "build/kith"), self.verb, "-", "--threads=1"]
        data = data.encode() if isinstance(data, str) else data
        environment = {**os.environ, "OPENBLAS_NUM_THREADS": "1"}
        return subprocess.run(command + flags, input=data, capture_output=True, env=environment)

    def output(self, data, **params):
        done = self.run(data, **params)
        assert done.returncode == 0, done.stderr.decode()
        return done.stdout

    def job(self, data, **params):
        return json.loads(self.output(data, **params))

    def labeled(self, data, **params):
        return self.output(data, format="csv", **params)

    def refusal(self, data, **params):
        done = self.run(data, **params)
        assert done.returncode in (1, 2) and done.stderr.startswith(b"kith: "), done
        return done.stderr.decode()


@pytest.fixture(scope="session")
def kith():
    return Kith("cluster")


@pytest.fixture(scope="session")
def fit():
    return Kith("fit")


@pytest.fixture(scope="session")
def assert_clean(kith):
    """Labels can survive a misread number, so the graph's eigenvalues must match too."""
    clean = kith.job(CLEAN.to_csv(index=False))["result"]
    assert clean["clusters"] > 1 and max(clean["eigenvalues"]) > 0

    def check(job):
        assert job["result"]["labels"] == clean["labels"]
        assert job["result"]["eigenvalues"] == pytest.approx(clean["eigenvalues"], abs=1e-5)

    return check
