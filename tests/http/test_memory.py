"""Memory is counted as it is taken, and a job's process fails alone."""

import gzip
import os
import select
import signal

import pytest

from tests.support.daemon import IS_SANITIZED, PATIENCE, until
from tests.support.tables import SMALL, SMALL_LABELS, as_npy, blobs, categories, endless
from tests.support.wire import problem_of

MEBIBYTE = 2**20


@pytest.mark.parametrize(
    ("make_body", "params"),
    [
        (lambda: categories(rows=300_000), {"categorical": "kind"}),
        (lambda: gzip.compress(b"1,2\n3,4\n" * 125_000) * 400, {}),
    ],
    ids=["categories", "gzip members"],
)
def test_a_body_that_swells_is_refused_within_the_memory(start_daemon, make_body, params):
    kith = start_daemon("--memory", "32M")
    kith.cluster(SMALL)
    idle = kith.peak_resident_bytes()
    assert problem_of(kith.post("/v1/cluster", make_body(), params=params)) == (413, "memory_limit")
    assert IS_SANITIZED or kith.peak_resident_bytes() - idle < 48 * MEBIBYTE
    assert kith.cluster(SMALL)["result"]["labels"] == SMALL_LABELS
    kith.await_metric("kith_memory_used_bytes", 0)


def understate(kith, store, table, count, **params):
    """Stops the daemon with so many jobs queued, whose estimates say that they need nothing."""
    blocker = kith.occupy()
    jobs = [kith.submit(table, **params) for _ in range(count)]
    kith.stop()
    store.sql(f"UPDATE jobs SET status = 'canceled' WHERE id = '{blocker}'")
    store.sql("UPDATE jobs SET memory = 1")
    return jobs


def test_a_job_that_outgrows_all_memory_fails_and_the_daemon_lives(start_daemon, sqlite):
    kith = start_daemon(*sqlite.flags, "--workers", 1)
    [job] = understate(kith, sqlite, endless()["data"], 1)
    kith.start("--memory", "24M")
    error = kith.wait(job)["error"]
    assert (error["status"], error["code"]) == (413, "memory_limit")
    assert "24.0 MiB" in error["detail"]
    assert kith.cluster(SMALL)["result"]["labels"] == SMALL_LABELS


def test_jobs_that_fit_only_one_at_a_time_all_succeed(start_daemon, sqlite):
    kith = start_daemon(*sqlite.flags, "--workers", 1)
    table, params = as_npy(blobs(rows=21_000)), {"method": "paper", "clusters": 3}
    alone = kith.cluster(table, **params)
    [line] = until(lambda: [line for line in kith.log() if line["event"] == "job"])
    jobs = understate(kith, sqlite, table, 3, **params)
    kith.start("--workers", 3, "--memory", int(line["memory_bytes"] * 1.3))
    for job in jobs:
        assert kith.wait(job)["result"]["labels"] == alone["result"]["labels"]


def test_a_job_whose_process_keeps_dying_fails_and_harms_no_other(start):
    kith = start("--workers", 2, "--threads", 1)
    neighbour = kith.occupy()
    [spared] = until(kith.job_processes)
    started_at = kith.job(neighbour)["started_at"]
    culprit = kith.occupy()
    seen = {spared}

    def kill_the_next():
        [process] = until(lambda: kith.job_processes() - seen)
        seen.add(process)
        os.kill(process, signal.SIGKILL)

    kill_the_next()
    kill_the_next()
    kith.await_metric("kith_jobs_queued", 1)  # Its last try is made alone.
    assert kith.cluster(SMALL)["status"] == "succeeded"
    assert kith.job(neighbour)["started_at"] == started_at
    kith.cancel(neighbour)
    kill_the_next()
    assert kith.wait(culprit)["error"]["code"] == "crashed"


def test_a_jobs_process_ends_with_its_daemon(start_daemon):
    kith = start_daemon("--threads", 1)
    kith.occupy()
    [process] = until(kith.job_processes)
    with os.fdopen(os.pidfd_open(process)) as end:
        kith.kill()
        assert select.select([end], [], [], PATIENCE)[0]
