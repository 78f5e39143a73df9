"""Stores that the first release wrote. store1/ holds a dump of each engine's, with one job that has
succeeded and one that is queued, and the replies that the release gave for the first."""

import gzip
import json
import subprocess
from pathlib import Path

import pytest

from tests.support.postgres import programs
from tests.support.stores import PostgresStore, SqliteStore
from tests.support.tables import SMALL, SMALL_LABELS
from tests.support.wire import problem_of

STORE1 = Path(__file__).parent / "store1"


def unpack(name):
    return gzip.decompress((STORE1 / name).read_bytes())


@pytest.fixture
def released(store):
    """Fills the store, and gives the release's replies."""
    if isinstance(store, SqliteStore):
        store.folder.mkdir()
        (store.folder / "kith.db").write_bytes(unpack("sqlite.db.gz"))
        return json.loads(unpack("sqlite.json.gz"))
    psql = [programs() / "psql", "-Xq", "-v", "ON_ERROR_STOP=1", "-d", store.url]
    subprocess.run(psql, input=unpack("postgres.sql.gz"), check=True, capture_output=True)
    return json.loads(unpack("postgres.json.gz"))


def holds(whole, part):
    if not isinstance(part, dict):
        return whole == part
    return all(name in whole and holds(whole[name], value) for name, value in part.items())


def test_a_store_of_the_first_release_opens_whole(released, start):
    kith = start()
    job = released["job"]["id"]
    assert holds(kith.job(job), released["job"])
    assert kith.get(f"/v1/jobs/{job}/labels?format=csv").text == released["csv"]
    assert kith.post(f"/v1/jobs/{job}/predict", SMALL).json()["labels"] == SMALL_LABELS
    assert kith.wait(released["queued"])["result"]["labels"] == SMALL_LABELS
    assert kith.cluster(source=job)["result"]["labels"] == SMALL_LABELS


def test_a_flipped_bit_in_stored_input_is_an_error(start, store):
    kith = start()
    job = kith.cluster(SMALL)["id"]
    flipped = bytearray(SMALL)
    flipped[-2] ^= 1
    literal = f"x'{flipped.hex()}'" if isinstance(store, SqliteStore) else f"'\\x{flipped.hex()}'"
    store.sql(f"UPDATE chunks SET bytes = {literal} WHERE blob_id = (SELECT data_blob FROM jobs)")
    assert problem_of(kith.get(f"/v1/jobs/{job}/labels?format=csv")) == (500, "damaged_data")
    assert problem_of(kith.post(f"/v1/cluster?source={job}")) == (500, "damaged_data")
    assert kith.job(job)["result"]["labels"] == SMALL_LABELS


def test_a_replica_of_the_first_release_cannot_claim_a_newer_job(start_daemon, postgres):
    store = PostgresStore(postgres)
    kith = start_daemon(*store.flags)
    kith.cluster(SMALL)
    kith.stop()
    claim = "UPDATE jobs SET status = 'running' RETURNING status"
    assert store.sql(claim) == ""
    store.sql("UPDATE jobs SET store_version = 1")
    assert store.sql(claim) == "running"
