"""The real binary as a daemon on a free loopback port, with a small client."""

import json
import os
import re
import signal
import socket
import subprocess
import threading
import time
from pathlib import Path

import requests

from tests.support import contract
from tests.support.tables import endless

ROOT = Path(__file__).resolve().parents[2]
BINARY = os.environ.get("KITH_BINARY", str(ROOT / "build/kith"))
# A sanitizer keeps freed memory, and much of its own.
IS_SANITIZED = Path(BINARY).exists() and bool(
    re.search(rb"__[at]san_init", Path(BINARY).read_bytes())
)

# Only a failing test waits this long, so it is generous enough for a loaded machine.
PATIENCE = 120
# An older connection is not used again, since the daemon may be closing it as idle at that moment.
CONNECTION_SECONDS = 10


def until(condition, what="the condition"):
    """Polls until `condition()` is true, and returns its value."""
    deadline = time.monotonic() + PATIENCE
    while not (value := condition()):
        assert time.monotonic() < deadline, f"gave up waiting for {what}"
        time.sleep(0.01)
    return value


def children_of(process_id):
    listed = subprocess.run(["ps", "-o", "pid=", "--ppid", str(process_id)], capture_output=True)
    return {int(child) for child in listed.stdout.split()}


def environment(extra=None):
    inherited = {name: value for name, value in os.environ.items() if not name.startswith("KITH_")}
    return inherited | {"KITH_ENCODER": "none"} | (extra or {})


def run_kith(*arguments, env=None, **options):
    """Runs a command that ends by itself."""
    return subprocess.run(
        [BINARY, *map(str, arguments)],
        env=environment(env),
        capture_output=True,
        text=True,
        timeout=PATIENCE,
        **options,
    )


class Client:
    """Calls the daemon at `url`. Every reply is checked against openapi.yaml."""

    def __init__(self, url, key=None):
        self.url = url
        self.key = key
        self._local = threading.local()

    def request(self, method, path, *, key=None, headers=None, timeout=PATIENCE, **options):
        if time.monotonic() > getattr(self._local, "stale_at", 0):
            self._local.stale_at = time.monotonic() + CONNECTION_SECONDS
            self._local.session = requests.Session()
            self._local.session.trust_env = False
        key = self.key if key is None else key
        headers = ({"Authorization": f"Bearer {key}"} if key else {}) | (headers or {})
        reply = self._local.session.request(
            method, self.url + path, headers=headers, timeout=timeout, **options
        )
        if not options.get("stream"):
            contract.check(reply)
        return reply

    def get(self, path, **options):
        return self.request("GET", path, **options)

    def post(self, path, data=None, **options):
        return self.request("POST", path, data=data, **options)

    def delete(self, path, **options):
        return self.request("DELETE", path, **options)

    def cluster(self, data=None, **params):
        """The finished job."""
        reply = self.post("/v1/cluster", data, params=params)
        assert reply.status_code == 200, reply.text
        return reply.json()

    def submit(self, data=None, key=None, **params):
        """The id of the queued job."""
        reply = self.post("/v1/jobs", data, params=params, key=key)
        assert reply.status_code == 202, reply.text
        return reply.json()["id"]

    def job(self, job_id, wait=0, key=None):
        reply = self.get(f"/v1/jobs/{job_id}", headers={"Prefer": f"wait={wait}"}, key=key)
        assert reply.status_code == 200, reply.text
        return reply.json()

    def wait(self, job_id, key=None):
        """The job, once it has ended."""
        return self.job(job_id, PATIENCE - 10, key)

    def await_status(self, job_id, status, key=None):
        until(lambda: self.job(job_id, key=key)["status"] == status, f"the job to be {status}")

    def occupy(self):
        """The id of a large job that is running, and will be until it is stopped."""
        job_id = self.submit(**endless())
        self.await_status(job_id, "running")
        return job_id

    def cancel(self, job_id, key=None):
        reply = self.post(f"/v1/jobs/{job_id}/cancel", key=key)
        assert reply.status_code == 200, reply.text
        return reply.json()

    def metrics(self):
        lines = self.get("/metrics").text.splitlines()
        pairs = (line.rsplit(" ", 1) for line in lines if not line.startswith("#"))
        return {name: float(value) for name, value in pairs}

    def await_metric(self, name, value):
        until(lambda: self.metrics()[name] == value, f"{name} to be {value}")


class Daemon(Client):
    """Keeps its data and its log in `folder`."""

    def __init__(self, folder, *flags, env=None, key=None, binary=BINARY):
        super().__init__(None, key)
        self.data = Path(folder) / "data"
        self.log_file = Path(folder) / "log"
        self.flags = [str(flag) for flag in flags]
        self.env = env
        self.binary = binary
        Path(folder).mkdir(parents=True, exist_ok=True)
        self.start()

    def start(self, *more_flags):
        """Also starts it again, on the same data and a new port."""
        command = [self.binary, "serve", "--listen", "127.0.0.1:0", "--data", str(self.data)]
        with self.log_file.open("a") as log:
            self.process = subprocess.Popen(
                command + self.flags + [str(flag) for flag in more_flags],
                env=environment(self.env),
                stdout=subprocess.PIPE,
                stderr=log,
                text=True,
            )
        self.welcome = ""
        with self.process.stdout as lines:
            for line in lines:
                self.welcome += line
                if found := re.search(r"(https?://\S+:(\d+))/v1/cluster", line):
                    self.url, self.port = found[1], int(found[2])
                    return
        self.process.wait()
        raise RuntimeError(f"the daemon did not start: {self.log_file.read_text()}")

    def stop(self):
        """Stops it in good order. A sanitizer's finding shows as a bad exit status."""
        if self.process.returncode is None:
            self.process.send_signal(signal.SIGCONT)
            self.process.terminate()
            self.process.send_signal(signal.SIGINT)  # Running jobs get no grace.
            self.expect_exit()

    def expect_exit(self):
        status = self.process.wait(PATIENCE)
        assert status == 0, f"exit status {status}:\n{self.log_file.read_text()[-8000:]}"

    def kill(self):
        assert self.process.poll() is None, f"it was dead:\n{self.log_file.read_text()[-8000:]}"
        self.process.kill()
        self.process.wait()

    def job_processes(self):
        return children_of(self.process.pid)

    def peak_resident_bytes(self):
        status = Path(f"/proc/{self.process.pid}/status").read_text()
        return 1024 * int(re.search(r"VmHWM:\s*(\d+)", status)[1])

    def log(self):
        text = self.log_file.read_text()
        return [json.loads(line) for line in text[: text.rfind("\n") + 1].splitlines()]

    def connect(self):
        """A bare socket, for what a well-behaved client would not do."""
        return socket.create_connection(("127.0.0.1", self.port), PATIENCE)
