"""Seeded jobs from several clients, for tests that harm the daemons meanwhile."""

import contextlib
import itertools
import random
import threading
from concurrent.futures import ThreadPoolExecutor

import requests

from tests.support.daemon import PATIENCE, until
from tests.support.tables import as_csv, blobs

CLIENTS = 3

# More clusters than groups, so that the labels depend on every detail. The last takes two chunks.
TABLES = [as_csv(blobs(rows=100 + 70 * seed, seed=seed)) for seed in range(9)]
TABLES.append(TABLES[0].replace(b"\n", b"," + b"text " * 2200 + b"\n"))
PARAMS = {"clusters": 5, "method": "paper"}


class Load:
    """Clients that submit as a careful one would: with a key, and again until acknowledged."""

    def __init__(self, daemons, seed, pause=0, timeout=PATIENCE):
        self.daemons = daemons
        self.seed, self.pause, self.timeout = seed, pause, timeout
        self.acknowledged = {}
        self.stopping = threading.Event()

    def try_once(self, choose, key, table):
        options = {"params": PARAMS, "headers": {"Idempotency-Key": key}, "timeout": self.timeout}
        try:
            reply = choose.choice(self.daemons).post("/v1/jobs", table, **options)
        except requests.RequestException:
            return None
        assert reply.status_code in (202, 429, 503), reply.text
        return reply.status_code == 202 and reply.json()["id"]

    def run_client(self, number):
        choose = random.Random(f"{self.seed} {number}")
        for turn in itertools.count():
            if self.stopping.wait(self.pause):
                return
            which = choose.randrange(len(TABLES))
            arguments = (choose, f"{number}-{turn}", TABLES[which])
            self.acknowledged[until(lambda given=arguments: self.try_once(*given))] = which

    @contextlib.contextmanager
    def running(self):
        with ThreadPoolExecutor(CLIENTS) as pool:
            clients = [pool.submit(self.run_client, number) for number in range(CLIENTS)]
            try:
                yield
            finally:
                self.stopping.set()
                for client in clients:
                    client.result()

    def await_more(self, count):
        wanted = len(self.acknowledged) + count
        until(lambda: len(self.acknowledged) >= wanted, "jobs to be acknowledged")

    def expect_labels(self, expected):
        """Every acknowledged job must end with the labels of its table."""
        for daemon, (job_id, which) in zip(
            itertools.cycle(self.daemons), self.acknowledged.items()
        ):
            job = daemon.wait(job_id)
            assert job["status"] == "succeeded", job
            assert job["result"]["labels"] == expected[which]
