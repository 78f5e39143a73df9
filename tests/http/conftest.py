"""A test that asks for `store`, or for a fixture built on it, runs on SQLite and on PostgreSQL."""

import pytest

from tests.support.daemon import Daemon
from tests.support.stores import PostgresStore, SqliteStore

KINDS = ["sqlite", "postgres"]


def make_store(request, folder):
    if request.param == "sqlite":
        return SqliteStore(folder / "store")
    return PostgresStore(request.getfixturevalue("postgres"))


@pytest.fixture(params=KINDS)
def store(request, tmp_path):
    return make_store(request, tmp_path)


@pytest.fixture
def sqlite(tmp_path):
    """For a test to which the kind of store makes no difference."""
    return SqliteStore(tmp_path / "store")


@pytest.fixture
def start(store, start_daemon):
    """Starts a daemon with one worker on the test's own empty store."""
    return lambda *flags, **options: start_daemon("--workers", 1, *store.flags, *flags, **options)


@pytest.fixture(scope="session", params=KINDS)
def kith(request, tmp_path_factory):
    """A daemon with one worker, for tests that leave it idle and do not mind others' jobs."""
    folder = tmp_path_factory.mktemp("kith")
    shared = Daemon(folder, "--workers", 1, *make_store(request, folder).flags)
    yield shared
    shared.stop()


@pytest.fixture
def busy(kith):
    """The id of a large job that occupies the worker of `kith`."""
    job = kith.occupy()
    yield job
    kith.delete(f"/v1/jobs/{job}")
    kith.await_metric("kith_workers_busy", 0)
