"""kill -9 at seeded random moments under load: every acknowledged job still ends with the labels of
an undisturbed run. `make soak` sets more rounds."""

import itertools
import os
import random
import signal
import time

import pytest

from tests.support.daemon import until
from tests.support.load import PARAMS, TABLES, Load
from tests.support.postgres import Postgres
from tests.support.stores import PostgresStore, SqliteStore
from tests.support.tables import blobs

ROUNDS = int(os.environ.get("KITH_SOAK_ROUNDS", "4"))
SEED = int(os.environ.get("KITH_SOAK_SEED", "1"))

# A job that is running at three deaths is rightly failed as their cause, so the kills spare those.
ON_THEIR_LAST_TRY = "SELECT count(*) FROM jobs WHERE crashes >= 2 AND finished_at IS NULL"


def try_to_kill(victim, store):
    """It is frozen first, or it might take up such a job between the question and the kill."""
    victim.process.send_signal(signal.SIGSTOP)
    if store.sql(ON_THEIR_LAST_TRY) != "0":
        victim.process.send_signal(signal.SIGCONT)
        return False
    victim.kill()
    return True


def soak(daemons, store, disturb=lambda round_number: None):
    expected = [daemons[0].cluster(table, **PARAMS)["result"]["labels"] for table in TABLES]
    choose = random.Random(SEED)
    load = Load(daemons, SEED)
    with load.running():
        for round_number in range(ROUNDS):
            victim = choose.choice(daemons)
            load.await_more(1)
            time.sleep(choose.uniform(0, 0.08))
            while not try_to_kill(victim, store):
                until(lambda: store.sql(ON_THEIR_LAST_TRY) == "0")
            victim.start()
            disturb(round_number)

    load.expect_labels(expected)
    assert int(store.sql("SELECT count(*) FROM jobs")) == len(load.acknowledged) + len(TABLES)
    interrupted = store.sql("SELECT count(*) FROM jobs WHERE crashes > 0")
    print(f"{ROUNDS} kills, {len(load.acknowledged)} jobs, {interrupted} killed while running")


FLAGS = ("--workers", 2, "--threads", 1, "--max-queue", 20, "--log-level", "warning")


def test_one_daemon(start_daemon, tmp_path):
    store = SqliteStore(tmp_path / "store")
    soak([start_daemon(*store.flags, *FLAGS)], store)
    assert store.sql("PRAGMA integrity_check") == "ok"


@pytest.mark.parametrize("restarts_database", [False, True], ids=["steady", "restarted"])
def test_three_replicas(start_daemon, request, restarts_database):
    postgres = Postgres() if restarts_database else request.getfixturevalue("postgres")
    if restarts_database:
        request.addfinalizer(postgres.close)

    def disturb(round_number):
        if restarts_database and round_number % 50 == min(ROUNDS // 2, 25) - 1:
            postgres.stop()
            postgres.start()

    store = PostgresStore(postgres, lease="1s")
    soak([start_daemon(*store.flags, *FLAGS) for _ in range(3)], store, disturb)


@pytest.mark.skipif("KITH_SOAK_HUGE" not in os.environ, reason="1.1 GiB of data: `make soak`")
def test_data_larger_than_a_field_of_postgresql(start_daemon, postgres):
    kith = start_daemon(*PostgresStore(postgres).flags)
    note = b"word " * 40_000
    rows = (b"%f,%f,%s\n" % (*row, note) for row in blobs(rows=6000))
    job = kith.wait(kith.submit(itertools.chain([b"x,y,note\n"], rows)))
    assert job["result"]["labels"] == [row % 3 for row in range(6000)]
    with kith.get(f"/v1/jobs/{job['id']}/labels?format=csv", stream=True) as table:
        assert sum(piece.count(b"w") for piece in table.iter_content(2**20)) == 6000 * 40_000
