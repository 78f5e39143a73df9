"""Which job runs when, and which is refused."""

import re
from concurrent.futures import ThreadPoolExecutor

from tests.support.daemon import until
from tests.support.tables import SMALL, SMALL_LABELS, TWO_KEYS, as_csv, blobs, endless
from tests.support.wire import problem_of


def again(kith, source, key=None):
    """Another endless job, without another upload."""
    return kith.submit(**endless() | {"data": None}, source=source, key=key)


def test_a_small_job_and_every_poll_pass_the_large_ones(kith, busy):
    queued = again(kith, busy)
    assert kith.cluster(SMALL)["result"]["labels"] == SMALL_LABELS
    assert [kith.get(path).status_code for path in ("/healthz", "/readyz")] == [200, 200]
    assert [kith.job(job)["status"] for job in (busy, queued)] == ["running", "queued"]
    kith.cancel(queued)


def test_keys_take_turns_and_each_has_a_bounded_queue_of_its_own(start):
    kith = start("--max-queue", 3, env=TWO_KEYS, key="ann")
    running = kith.occupy()
    anns = [again(kith, running) for _ in range(3)]
    refused = kith.post("/v1/jobs", SMALL)
    assert problem_of(refused) == (429, "queue_full") and int(refused.headers["Retry-After"]) > 0

    bobs = kith.submit(**endless(), key="bob")
    kith.cancel(running)
    kith.await_status(anns[0], "running")
    kith.cancel(anns[0])
    kith.await_status(bobs, "running", key="bob")
    assert kith.job(anns[1])["status"] == "queued"


def test_a_job_waits_for_memory_and_one_that_could_never_fit_is_refused(start, store):
    kith = start("--workers", 2)
    first = kith.occupy()
    needed = int(kith.metrics()["kith_memory_reserved_bytes"])
    second = again(kith, first)
    kith.await_status(second, "running")
    kith.stop()

    kith.start("--memory", needed * 3 // 2)
    kith.await_status(first, "running")
    assert kith.cluster(SMALL)["status"] == "succeeded"
    assert kith.job(second)["status"] == "queued"
    kith.cancel(first)
    kith.await_status(second, "running")
    kith.stop()

    kith.start("--memory", needed - 2**20)
    refused = kith.post("/v1/jobs", params=endless() | {"data": None, "source": first})
    assert problem_of(refused) == (413, "memory_limit")
    wanted, limit = map(float, re.findall(r"([\d.]+) MiB", refused.json()["detail"]))
    assert wanted > limit and abs(limit - (needed / 2**20 - 1)) < 0.1
    assert kith.wait(second)["error"]["code"] == "memory_limit"


def test_a_job_is_failed_at_the_time_limit(start):
    kith = start("--job-timeout", "100ms")
    arguments = endless()
    reply = kith.post("/v1/cluster", arguments.pop("data"), params=arguments)
    assert problem_of(reply) == (413, "time_limit")
    job = kith.get(reply.headers["Location"]).json()
    assert (job["status"], job["error"]) == ("failed", reply.json())
    assert problem_of(kith.get(f"/v1/jobs/{job['id']}/labels")) == (409, "job_failed")


def test_jobs_that_run_side_by_side_get_the_labels_of_one_alone(start):
    kith = start("--workers", 3)
    tables = [as_csv(blobs(rows=60 + seed, seed=seed)) for seed in range(6)]

    def labels(table):
        return kith.cluster(table, clusters=5)["result"]["labels"]

    alone = [labels(table) for table in tables]
    with ThreadPoolExecutor(12) as pool:
        assert list(pool.map(labels, tables * 8)) == alone * 8
    until(lambda: kith.metrics()["kith_jobs_succeeded_total"] == 54)
