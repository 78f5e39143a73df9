"""A store that is full, damaged, read-only, frozen or unsuitable."""

import resource

import pytest

from tests.support.daemon import run_kith, until
from tests.support.postgres import Postgres, run_sql
from tests.support.stores import PostgresStore
from tests.support.tables import SMALL, SMALL_LABELS, as_csv, blobs
from tests.support.wire import problem_of


def test_a_large_stored_job_can_be_read_on_a_full_disk(start_daemon):
    kith = start_daemon()
    table = as_csv(blobs(rows=30_000))
    job = kith.cluster(table, method="paper", clusters=3)["id"]
    paths = [f"/v1/jobs/{job}{view}" for view in ("", "/labels?format=csv", "/embedding")]
    before = [kith.get(path).content for path in paths]
    kith.stop()
    kith.start("--log-level", "none")
    resource.prlimit(kith.process.pid, resource.RLIMIT_FSIZE, (2**16, resource.RLIM_INFINITY))
    assert problem_of(kith.post("/v1/jobs", table)) == (503, "storage_full")
    assert [kith.get(path).content for path in paths] == before


def test_a_flipped_bit_in_stored_input_is_an_error(start, store):
    kith = start()
    job = kith.cluster(SMALL)["id"]
    flipped = bytearray(SMALL)
    flipped[SMALL.index(b".") + 1] ^= 1
    store.sql(
        f"UPDATE chunks SET bytes = {store.literal(flipped)}"
        " WHERE blob_id = (SELECT data_blob FROM jobs)"
    )
    assert problem_of(kith.get(f"/v1/jobs/{job}/labels?format=csv")) == (500, "damaged_data")
    assert problem_of(kith.post("/v1/jobs", params={"source": job})) == (500, "damaged_data")
    assert kith.job(job)["result"]["labels"] == SMALL_LABELS


def test_a_damaged_sqlite_file_fails_the_readiness_probe(start_daemon, sqlite):
    kith = start_daemon(*sqlite.flags)
    kith.cluster(SMALL)
    kith.stop()
    size = int(sqlite.sql("PRAGMA page_size"))
    page = int(sqlite.sql("SELECT rootpage FROM sqlite_schema WHERE name = 'jobs'"))
    kith.start()
    assert kith.get("/readyz").status_code == 200
    with (sqlite.folder / "kith.db").open("r+b") as file:
        file.seek((page - 1) * size)
        file.write(b"\xff" * size)
    until(lambda: kith.get("/readyz").status_code == 503)
    assert kith.get("/healthz").status_code == 200
    until(
        lambda: "damaged" in kith.log_file.read_text() or "malformed" in kith.log_file.read_text()
    )


@pytest.fixture
def own_postgres():
    server = Postgres()
    yield server
    server.close()


def test_a_standby_fails_the_readiness_probe_until_it_is_promoted(start_daemon, own_postgres):
    store = PostgresStore(own_postgres)
    kith = start_daemon("--database", store.url + "&target_session_attrs=any")
    own_postgres.stop()
    (own_postgres.folder / "data/standby.signal").touch()
    own_postgres.start()
    assert kith.get("/v1/jobs").status_code == 200
    assert problem_of(kith.get("/readyz")) == (503, "store_unavailable")
    store.sql("SELECT pg_promote()")
    until(lambda: kith.get("/readyz").status_code == 200)


def test_a_frozen_postgresql_gives_an_error_in_time(start_daemon, own_postgres):
    kith = start_daemon("--database", own_postgres.create_database() + "&connect_timeout=1")
    job = kith.cluster(SMALL)
    with own_postgres.frozen():
        assert problem_of(kith.get(f"/v1/jobs/{job['id']}")) == (503, "store_unavailable")
        assert [kith.get(path).status_code for path in ("/readyz", "/healthz")] == [503, 200]
    until(lambda: kith.get("/readyz").status_code == 200)
    assert kith.job(job["id"]) == job


def test_a_database_that_cannot_hold_every_name_is_refused_at_start(postgres, tmp_path):
    run_sql(postgres.url("postgres"), "CREATE DATABASE western ENCODING LATIN1 TEMPLATE template0")
    refused = run_kith("serve", "--listen", 0, "--database", postgres.url("western"), cwd=tmp_path)
    assert refused.returncode == 1 and "LATIN1" in refused.stderr and "UTF8" in refused.stderr
