"""Containers on this machine's Docker engine. mk/docker.mk makes the images and names them."""

import contextlib
import json
import os
import secrets
import subprocess

import requests

from tests.support.daemon import Client, until
from tests.support.postgres import free_port


def docker(*arguments):
    """What it prints. It must succeed."""
    done = subprocess.run(["docker", *map(str, arguments)], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return done.stdout.strip()


def image(role):
    """BASE, POSTGRES, REPLICA or RELEASED."""
    return os.environ[f"{role}_IMAGE"]


def fresh_name():
    return f"kith-test-{secrets.token_hex(4)}"


def state_of(container):
    return json.loads(docker("inspect", container))[0]["State"]


def is_ready(client):
    with contextlib.suppress(requests.ConnectionError):
        return client.get("/readyz").status_code == 200


def await_ready(client):
    until(lambda: is_ready(client), f"{client.url} to be ready")


@contextlib.contextmanager
def volume():
    name = fresh_name()
    try:
        yield name
    finally:
        docker("volume", "rm", "--force", name)


class Container(Client):
    """A daemon on a loopback port, with the keys ann and bob. Use it in a `with`."""

    def __init__(self, *options, role="REPLICA"):
        self.name, self.port = fresh_name(), free_port()
        super().__init__(f"http://127.0.0.1:{self.port}", "ann")
        self.options = [*options, image(role)]

    def __enter__(self):
        own = f"--name {self.name} -p 127.0.0.1:{self.port}:8080 -e KITH_API_KEYS=ann,bob"
        docker("run", "-d", *own.split(), *self.options)
        with contextlib.ExitStack() as cleanup:
            cleanup.push(self)
            await_ready(self)
            cleanup.pop_all()
        return self

    def __exit__(self, *_):
        docker("rm", "--force", "--volumes", self.name)

    def shell(self, script):
        return docker("exec", self.name, "sh", "-c", script)

    def memory_kills(self):
        """By the kernel, of any process in it, under either version of control groups."""
        files = "/sys/fs/cgroup/memory.events /sys/fs/cgroup/memory/memory.oom_control"
        return int(self.shell(f"cat {files} 2>/dev/null | sed -n 's/^oom_kill //p'"))
