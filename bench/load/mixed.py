"""Seeded load from two keys: ann sends the heaviest bodies known, and bob small jobs and polls."""

import contextlib
import gzip
import http.client
import json
import random
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass

import numpy as np

from tests.support.tables import as_csv, as_npy, blobs, categories

HEAVY_CLIENTS = 4
PATIENCES = (1, 5, 20)  # Seconds after which a heavy client leaves.
PAUSE = 0.02  # Between bob's calls.
SMALL_JOB = as_csv(blobs(rows=1000, columns=4))

Request = tuple[str, str, bytes | None]


@dataclass(frozen=True)
class Outcome:
    idle_job_ms: list[float]
    small_job_ms: list[float]
    ready_ms: list[float]
    poll_ms: list[float]
    heavy: Counter[tuple[str, str]]  # By kind, and by how it ended.


@dataclass(frozen=True)
class Caller:
    port: int
    key: str

    def call(self, request: Request, patience: float = 120) -> tuple[int, bytes]:
        connection = http.client.HTTPConnection("127.0.0.1", self.port, timeout=patience)
        with contextlib.closing(connection):
            connection.request(*request, headers={"Authorization": f"Bearer {self.key}"})
            reply = connection.getresponse()
            return reply.status, reply.read()

    def cluster(self, query: str, table: bytes) -> str:
        """The path of the finished job."""
        status, body = self.call(("POST", f"/v2/cluster?{query}", table))
        assert status == 200, body
        return f"/v2/jobs/{json.loads(body)['id']}"

    def times_ms(self, request: Request, seconds: float) -> list[float]:
        times, end = [], time.monotonic() + seconds
        while time.monotonic() < end:
            began = time.perf_counter()
            status, body = self.call(request)
            times.append((time.perf_counter() - began) * 1000)
            assert status == 200, body
            time.sleep(PAUSE)
        return times

    def heavy(self, request: Request, patience: float) -> str:
        """How it ended. A job is waited for, and then deleted."""
        try:
            status, body = self.call(request, patience)
        except TimeoutError:
            return "left"
        if status == 202:
            return self.await_job(f"/v2/jobs/{json.loads(body)['id']}", patience)
        return "200" if status == 200 else f"{status} {json.loads(body)['code']}"

    def await_job(self, path: str, patience: float) -> str:
        end = time.monotonic() + patience
        while True:
            job = json.loads(self.call(("GET", f"{path}?labels=false", None))[1])
            if job["finished_at"] or time.monotonic() > end:
                break
            time.sleep(0.2)
        self.call(("DELETE", path, None))
        if job["error"]:
            return f"{job['error']['status']} {job['error']['code']}"
        return "200" if job["finished_at"] else "left"


def heavy_requests(ann: Caller) -> dict[str, Request]:
    noise = np.random.default_rng(0)
    wide = noise.normal(size=(50_000, 30)).astype(np.float32)
    near_copies = np.repeat(wide, 4, axis=0) + noise.normal(0, 1e-4, (200_000, 30)).astype("f4")
    fitted = ann.cluster("method=paper&clusters=3", as_npy(wide[:20_000]))
    new_rows = gzip.compress(as_npy(np.tile(wide[:100], (4000, 1))))
    members = gzip.compress(b"1,2\n3,4\n" * 125_000) * 2400
    return {
        "categories": ("POST", "/v1/jobs?categorical=kind", categories(rows=900_000)),
        "gzip members": ("POST", "/v1/jobs", members),
        "near copies": ("POST", "/v1/jobs", as_npy(near_copies)),
        "a million rows": ("POST", "/v2/jobs", as_npy(blobs(rows=1_000_000))),
        "1000 clusters": ("POST", "/v1/jobs?clusters=1000", as_npy(blobs(rows=20_000))),
        "prediction": ("POST", f"{fitted}/predict", new_rows),
        "pairs": ("GET", f"{fitted}/pairs", None),
        "plot": ("GET", f"{fitted}/plot.svg", None),
    }


def send_heavy(
    ann: Caller, requests: dict[str, Request], seed: int, seconds: float
) -> Counter[tuple[str, str]]:
    """Each kind in turn, in a new order each round."""
    choose, end = random.Random(seed), time.monotonic() + seconds
    ends: Counter[tuple[str, str]] = Counter()
    kinds: list[str] = []
    while time.monotonic() < end:
        kinds = kinds or choose.sample(list(requests), len(requests))
        kind = kinds.pop()
        ends[kind, ann.heavy(requests[kind], choose.choice(PATIENCES))] += 1
    return ends


def measure(port: int, seconds: float) -> Outcome:
    ann, bob = Caller(port, "ann"), Caller(port, "bob")
    requests = heavy_requests(ann)
    small_job: Request = ("POST", "/v2/cluster", SMALL_JOB)
    timed: list[Request] = [
        small_job,
        ("GET", "/readyz", None),
        ("GET", bob.cluster("", SMALL_JOB), None),
    ]
    idle = bob.times_ms(small_job, seconds / 20)
    with ThreadPoolExecutor(HEAVY_CLIENTS + len(timed)) as pool:
        heavy = [
            pool.submit(send_heavy, ann, requests, seed, seconds) for seed in range(HEAVY_CLIENTS)
        ]
        jobs, probes, polls = pool.map(lambda request: bob.times_ms(request, seconds), timed)
        ends = sum((client.result() for client in heavy), Counter[tuple[str, str]]())
    return Outcome(idle, jobs, probes, polls, ends)
