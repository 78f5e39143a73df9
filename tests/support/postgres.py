"""A private PostgreSQL on a free loopback port, in a temporary folder."""

import contextlib
import itertools
import os
import secrets
import shutil
import signal
import socket
import subprocess
import tempfile
from pathlib import Path

from tests.support.daemon import PATIENCE, children_of, until


def programs():
    """Debian keeps the server's programs off the PATH."""
    found = sorted(Path("/usr/lib/postgresql").glob("*/bin/initdb")) or [shutil.which("initdb")]
    assert found[-1], "PostgreSQL is not installed; `make test` installs it"
    return Path(found[-1]).resolve().parent


def memory_folder():
    """Each test's database is hundreds of files, which a disk is slow to make and to remove."""
    folder = Path("/dev/shm")
    return folder if folder.is_dir() and shutil.disk_usage(folder).free > 2**32 else None


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


class Postgres:
    """Processes are killed here but never the machine, so by default it does without fsync."""

    def __init__(self, fsync=False):
        self.folder = Path(
            tempfile.mkdtemp(prefix="kith-postgres-", dir=None if fsync else memory_folder())
        )
        self.password = secrets.token_hex(8)
        self.port = free_port()
        self.fsync = fsync
        self._numbers = itertools.count()
        # PostgreSQL refuses to run as root.
        self._user = "nobody" if os.geteuid() == 0 else None
        (self.folder / "password").write_text(self.password)
        if self._user:
            shutil.chown(self.folder, self._user)
            shutil.chown(self.folder / "password", self._user)
        options = "-D data -U kith --auth=password --pwfile=password -E UTF8 --no-locale --no-sync"
        assert self._spawn("initdb", options).wait() == 0, (self.folder / "log").read_text()
        self.start()

    def _spawn(self, program, options):
        with (self.folder / "log").open("a") as log:
            command = [programs() / program, *options.split()]
            return subprocess.Popen(
                command, cwd=self.folder, user=self._user, stdout=log, stderr=log
            )

    def _is_ready(self):
        assert self.process.poll() is None, (self.folder / "log").read_text()
        probe = [programs() / "pg_isready", "-q", "-U", "kith", "-d", self.url("postgres")]
        return subprocess.run(probe).returncode == 0

    def start(self):
        self.process = self._spawn(
            "postgres",
            f"-D data -h 127.0.0.1 -p {self.port} -c unix_socket_directories="
            f" -c fsync={'on' if self.fsync else 'off'}",
        )
        until(self._is_ready, "PostgreSQL to start")

    def stop(self):
        """Without a checkpoint, as in a crash."""
        self.process.send_signal(signal.SIGQUIT)
        self.process.wait(PATIENCE)

    @contextlib.contextmanager
    def frozen(self):
        """Its connections stay open, and nothing answers on them."""
        self.process.send_signal(signal.SIGSTOP)
        processes = children_of(self.process.pid)
        try:
            for process in processes:
                os.kill(process, signal.SIGSTOP)
            yield
        finally:
            for process in [*processes, self.process.pid]:
                os.kill(process, signal.SIGCONT)

    def close(self):
        self.stop()
        shutil.rmtree(self.folder)

    def url(self, database):
        return f"postgresql://kith:{self.password}@127.0.0.1:{self.port}/{database}?sslmode=disable"

    def create_database(self):
        """The URL of a new, empty database."""
        name = f"kith{next(self._numbers)}"
        run_sql(self.url("postgres"), f"CREATE DATABASE {name}")
        return self.url(name)


def run_sql(url, statement):
    command = [programs() / "psql", "-XAtq", "-v", "ON_ERROR_STOP=1", "-d", url, "-c", statement]
    return subprocess.run(command, check=True, capture_output=True, text=True).stdout.strip()
