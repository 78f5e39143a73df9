"""What any installed kith must do, however it got there."""

import contextlib
import os
import re
import signal
import subprocess
from pathlib import Path

import requests

from tests.support.daemon import PATIENCE, children_of, environment, until


def run(*command, **options):
    """What a command prints. It must succeed, and hears nothing of the make that runs the tests."""
    env = {name: value for name, value in environment().items() if not name.startswith("MAKE")}
    done = subprocess.run(
        list(map(str, command)), env=env, stdout=subprocess.PIPE, text=True, **options
    )
    assert done.returncode == 0, done.stdout
    return done.stdout


@contextlib.contextmanager
def serving(command, log):
    """Runs a command that starts a daemon, until the block ends. Yields its process and URL."""
    with log.open("w") as file:
        process = subprocess.Popen(
            list(map(str, command)), cwd=log.parent, env=environment(), stdout=file, stderr=file
        )

    def announced():
        assert process.poll() is None, log.read_text()
        return re.search(r"(http://\S+)/v1/cluster", log.read_text())

    try:
        yield process, until(announced, "the daemon to start")[1]
    finally:
        # A daemon in a namespace is the child of `unshare`, which passes no signal on.
        for child in children_of(process.pid) if process.poll() is None else ():
            os.kill(child, signal.SIGKILL)
        process.kill()
        process.wait()


def expect_job_and_dashboard(url, key=None):
    """Returns the job."""
    with requests.Session() as session:
        session.trust_env = False
        if key:
            session.headers["Authorization"] = f"Bearer {key}"

        def call(method, path, data=None):
            reply = session.request(method, url + path, data=data, timeout=PATIENCE)
            assert reply.status_code == 200, reply.text
            return reply

        page = call("GET", "/").text
        assert "<title>Kith</title>" in page
        script = re.search(r'<script[^>]* src="/?([^"]+)"', page)[1]
        assert "javascript" in call("GET", f"/{script}").headers["Content-Type"]
        job = call("POST", "/v1/cluster", call("GET", "/examples/rings.csv").content).json()
    assert (job["result"]["clusters"], len(job["result"]["labels"])) == (3, 1100)
    return job


def files_under(folder):
    return sorted(str(path.relative_to(folder)) for path in folder.rglob("*") if path.is_file())


def roots():
    """The folder in which the slow checks' make targets have put their Debian roots."""
    return Path(os.environ["KITH_ROOTS"])
