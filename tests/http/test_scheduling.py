"""Heavy requests: they hold nobody up, and stop when nobody wants them."""

import contextlib
import functools
import gzip
import select

import numpy as np
import pytest

from tests.support.daemon import until
from tests.support.tables import SMALL, SMALL_LABELS, TWO_KEYS, as_npy, blobs, endless
from tests.support.wire import head, read_reply

HEAVY = "kith_http_heavy_requests"
COLUMNS = 32


def digits(rows):
    return np.random.default_rng(rows).integers(0, 10, size=(rows, COLUMNS), dtype=np.uint8)


@functools.cache
def packed_rows():
    """Few bytes that unpack to 400,000 rows, each of which takes a long search."""
    table = np.tile(digits(500), (800, 1))
    table[:, :3] = np.arange(len(table))[:, None] // [500, 5000, 50000] % 10
    return gzip.compress(as_npy(table), 1)


@pytest.fixture
def kith(start):
    return start("--threads", 1, env=TWO_KEYS, key="ann")


@pytest.fixture
def job(kith):
    return kith.cluster(as_npy(digits(3000)), method="paper", clusters=2)["id"]


@contextlib.contextmanager
def predicting(kith, job, count):
    """Yields the connections of so many long predictions, once all are known to be heavy."""
    body = packed_rows()
    headers = ("Authorization: Bearer ann", f"Content-Length: {len(body)}")
    with contextlib.ExitStack() as stack:
        clients = [stack.enter_context(kith.connect()) for _ in range(count)]
        for client in clients:
            client.sendall(head(f"POST /v1/jobs/{job}/predict", *headers) + body)
        kith.await_metric(HEAVY, count)
        yield clients


def test_probes_polls_and_another_keys_work_pass_long_predictions(kith, job):
    bobs = kith.wait(kith.submit(SMALL, key="bob"), key="bob")["id"]
    with predicting(kith, job, 8) as clients:
        for path in ("/readyz", "/metrics", f"/v1/jobs/{job}"):
            assert kith.get(path).status_code == 200
        assert kith.get(f"/v1/jobs/{bobs}/plot.svg", key="bob").status_code == 200
        assert kith.post("/v1/cluster", SMALL, key="bob").json()["result"]["labels"] == SMALL_LABELS
        large = kith.post("/v1/jobs", as_npy(blobs(columns=1500)), key="bob")
        assert large.status_code == 202
        assert not select.select(clients, [], [], 0)[0], "a prediction was answered first"


def test_predictions_stop_when_their_clients_leave(kith, job):
    def outcomes():
        return [line.get("code") for line in kith.log() if "/predict" in line.get("path", "")]

    with predicting(kith, job, 5):
        pass
    kith.await_metric(HEAVY, 0)
    until(lambda: len(outcomes()) == 5)
    assert outcomes() == ["canceled"] * 5
    kith.await_metric("kith_memory_used_bytes", 0)


def test_predictions_stop_when_their_job_is_deleted(kith, job, start, store):
    deleter = start(env=TWO_KEYS, key="ann") if hasattr(store, "url") else kith
    with predicting(kith, job, 5) as clients:
        assert deleter.delete(f"/v1/jobs/{job}").status_code == 204
        assert [read_reply(client)[1]["code"] for client in clients] == ["job_not_found"] * 5


def test_a_job_of_many_clusters_does_not_pass_as_small(kith):
    kith.occupy()
    many = kith.submit(as_npy(blobs(rows=20_000)), clusters=1000)
    assert kith.cluster(SMALL)["status"] == "succeeded"
    assert kith.job(many)["status"] == "queued"


def test_a_job_that_passed_as_small_and_is_not_goes_back_to_the_queue(start_daemon, sqlite):
    kith = start_daemon(*sqlite.flags, "--workers", 1)
    first, second = kith.occupy(), kith.submit(**endless())
    sqlite.sql(f"UPDATE jobs SET is_small = 1 WHERE id = '{second}'")
    until(lambda: any(line.get("outcome") == "requeued" for line in kith.log()))
    assert kith.cluster(SMALL)["status"] == "succeeded"
    assert [kith.job(job)["status"] for job in (first, second)] == ["running", "queued"]


def test_the_most_threads_that_can_be_asked_for_give_the_same_labels(start_daemon, daemon):
    table = as_npy(blobs(rows=3000, columns=8))
    kith = start_daemon("--threads", 1024)
    assert kith.cluster(table)["result"]["labels"] == daemon.cluster(table)["result"]["labels"]
