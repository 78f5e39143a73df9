"""Crashes, shutdowns, a full disk, and the store's version."""

import resource
import signal
from concurrent.futures import ThreadPoolExecutor

import pytest

from tests.support.daemon import run_kith, until
from tests.support.stores import PostgresStore, SqliteStore
from tests.support.tables import SMALL, SMALL_LABELS, as_npy, blobs, endless
from tests.support.wire import head, problem_of, read_reply


def test_a_job_that_takes_three_daemons_down_is_failed_and_its_neighbour_is_not(start, store):
    kith = start("--workers", 2, "--threads", 1)
    finished = kith.cluster(SMALL)
    culprit, neighbour = kith.occupy(), kith.occupy()
    for running in (2, 1, 1):
        kith.kill()
        store.sql("UPDATE jobs SET lease_until = 0")
        kith.start()
        kith.await_metric("kith_workers_busy", running)
        assert kith.metrics()["kith_jobs_running"] == running
    job = kith.job(culprit)
    assert (job["status"], job["error"]["code"]) == ("failed", "crashed")
    assert kith.job(neighbour)["status"] == "running"
    assert kith.job(finished["id"]) == finished


def test_sigterm_refuses_jobs_answers_waiters_and_hands_running_jobs_back(start, store):
    kith = start("--shutdown-timeout", "10m", "--threads", 1)
    running = kith.occupy()
    with ThreadPoolExecutor() as pool:
        params = endless() | {"data": None, "source": running}
        submitter = pool.submit(kith.post, "/v1/cluster", params=params)
        waiter = pool.submit(kith.wait, running)
        kith.await_metric("kith_http_waiting_requests", 2)
        kith.process.terminate()
        until(lambda: kith.get("/readyz").status_code == 503)
        assert problem_of(kith.post("/v1/jobs", SMALL)) == (503, "shutting_down")
        assert kith.job(running)["status"] == "running"
        kith.process.send_signal(signal.SIGINT)
        assert waiter.result()["status"] == "queued"
        assert submitter.result().status_code == 202
    kith.expect_exit()
    assert store.sql("SELECT count(*) FROM jobs WHERE status = 'queued' AND crashes = 0") == "2"
    kith.start()
    kith.await_status(running, "running")


def test_neither_a_long_job_nor_a_stalled_upload_holds_up_the_exit(start_daemon):
    kith = start_daemon("--shutdown-timeout", "1s", "--idle-timeout", "10m", "--threads", 1)
    job = kith.occupy()
    with kith.connect() as stalled, kith.connect() as waiting:
        stalled.sendall(head("POST /v1/jobs", "Content-Length: 100") + b"1,2")
        waiting.sendall(head(f"GET /v1/jobs/{job}", "Prefer: wait=600"))
        kith.await_metric("kith_http_waiting_requests", 1)
        kith.process.terminate()
        # On a machine too slow to tidy up in time, it exits all the same, and says so.
        if kith.process.wait(30) == 0:
            assert read_reply(waiting)[1]["status"] == "queued"
        else:
            assert kith.process.returncode == 1


def test_a_full_disk_gives_a_clear_error_and_harms_nothing(start_daemon, tmp_path):
    store = SqliteStore(tmp_path / "store")
    kith = start_daemon(*store.flags)
    kept = kith.cluster(SMALL)
    unlimited = resource.prlimit(kith.process.pid, resource.RLIMIT_FSIZE)
    resource.prlimit(kith.process.pid, resource.RLIMIT_FSIZE, (2**19, unlimited[1]))

    spooled = kith.post("/v1/jobs", as_npy(blobs(columns=3000)))
    assert problem_of(spooled) == (503, "storage_full")
    accepted = []
    while (reply := kith.post("/v1/jobs", SMALL)).status_code == 202:
        accepted.append(reply.json()["id"])
        assert len(accepted) < 1000
    assert problem_of(reply) == (503, "storage_full")
    assert kith.job(kept["id"]) == kept

    resource.prlimit(kith.process.pid, resource.RLIMIT_FSIZE, unlimited)
    assert kith.cluster(SMALL)["result"]["labels"] == SMALL_LABELS
    for job in map(kith.wait, accepted):
        if job["status"] == "failed":
            assert job["error"]["code"] == "storage_full"
            job = kith.cluster(source=job["id"])
        assert job["result"]["labels"] == SMALL_LABELS
    assert store.sql("PRAGMA integrity_check") == "ok"


@pytest.mark.parametrize(("asked", "used"), [("off", "on"), ("remote_apply", "remote_apply")])
def test_postgresql_is_made_to_wait_for_its_disk(start_daemon, postgres, asked, used):
    store = PostgresStore(postgres)
    kith = start_daemon(*store.flags, env={"PGOPTIONS": f"-c synchronous_commit={asked}"})
    store.sql("ALTER TABLE jobs ADD used TEXT DEFAULT current_setting('synchronous_commit')")
    kith.submit(SMALL)
    assert store.sql("SELECT used FROM jobs") == used


def test_a_store_from_a_newer_version_is_refused_untouched(start, store, tmp_path):
    kith = start()
    job = kith.cluster(SMALL)
    kith.stop()
    store.set_version(99)
    before = store.snapshot()
    refused = run_kith("serve", "--listen", 0, *store.flags, cwd=tmp_path)
    assert refused.returncode == 1 and "version 99" in refused.stderr
    assert store.snapshot() == before
    store.set_version(1)  # A step that the store has had is not made again.
    kith.start()
    assert kith.job(job["id"]) == job


def test_a_damaged_result_is_an_error_and_not_a_crash(start, store):
    kith = start()
    job = kith.cluster(SMALL)["id"]
    kith.stop()
    store.sql("UPDATE chunks SET bytes = substr(bytes, 1, 200)")
    kith.start()
    assert kith.get(f"/v1/jobs/{job}/labels").status_code == 500
    assert kith.delete(f"/v1/jobs/{job}").status_code == 204


def test_retention_deletes_only_jobs_that_ended_long_enough_ago(start, store):
    kith = start("--retention", "1h", "--threads", 1)
    old, recent, running = kith.cluster(SMALL)["id"], kith.cluster(SMALL)["id"], kith.occupy()
    store.sql(
        "UPDATE jobs SET created_at = created_at / 2, finished_at = finished_at / 2"
        f" WHERE id <> '{recent}'"
    )
    until(lambda: kith.get(f"/v1/jobs/{old}").status_code == 404)
    assert [job["id"] for job in kith.get("/v1/jobs").json()["jobs"]] == [recent, running]
    until(lambda: store.sql("SELECT count(DISTINCT blob_id) FROM chunks") == "3")


def test_two_daemons_cannot_share_a_sqlite_folder(start_daemon):
    second = run_kith("serve", "--listen", 0, "--data", start_daemon().data)
    assert second.returncode == 1 and "Another daemon" in second.stderr
