"""`make test-docker`: the compose file under load, while its replicas come to harm."""

import pytest

from tests.support.daemon import Client, until
from tests.support.docker import await_ready, docker, fresh_name, image
from tests.support.load import PARAMS, TABLES, Load
from tests.support.postgres import free_port


class Stack:
    def __init__(self, manual, shell):
        self.shell = shell
        self.up_command = manual("docker compose")
        self.project = fresh_name()
        ports = free_port(), free_port()
        self.replicas = [Client(f"http://127.0.0.1:{port}", "ann") for port in ports]
        self.variables = {
            "COMPOSE_PROJECT_NAME": self.project,
            "POSTGRES_PASSWORD": shell(f"{manual('export POSTGRES')}; printf $POSTGRES_PASSWORD"),
            "KITH_API_KEYS": "ann",
            "FIRST_PORT": f"127.0.0.1:{ports[0]}",
            "SECOND_PORT": f"127.0.0.1:{ports[1]}",
        }

    def compose(self, arguments):
        command = self.up_command.removesuffix("up") + arguments
        return self.shell(command, **self.variables).strip()

    def up(self, role, services=""):
        self.variables["REPLICA_IMAGE"] = image(role)
        self.compose(f"up --detach {services}")

    def container(self, service):
        return self.compose(f"ps -q {service}")

    def sql(self, statement):
        return docker("exec", self.container("database"), "psql", "-Ukith", "-XAtc", statement)


@pytest.fixture
def stack(manual, shell):
    made = Stack(manual, shell)
    yield made
    made.compose("down --volumes")


def harms(stack):
    """Does one after another, and yields after each."""
    first, second = stack.replicas
    stack.up("REPLICA", "--no-deps kith-1")
    await_ready(first)
    yield
    stack.up("REPLICA", "--no-deps kith-2")
    await_ready(second)
    yield
    victim = stack.container("kith-1")
    docker("kill", victim)
    yield
    docker("start", victim)
    await_ready(first)
    yield
    network, victim = f"{stack.project}_default", stack.container("kith-2")
    docker("network", "disconnect", network, victim)
    try:
        yield
        until(lambda: "503" in probe(victim), "the replica to miss its database")
    finally:
        docker("network", "connect", network, victim)
    await_ready(second)
    yield


def probe(container):
    ask = r"exec 3<>/dev/tcp/127.0.0.1/8080; printf 'GET /readyz HTTP/1.0\r\n\r\n' >&3; head -1 <&3"
    return docker("exec", container, "bash", "-c", ask)


def test_no_acknowledged_job_is_lost_to_an_upgrade_a_kill_or_a_partition(stack):
    stack.up("RELEASED")
    for replica in stack.replicas:
        await_ready(replica)
    expected = [stack.replicas[0].cluster(table, **PARAMS)["result"]["labels"] for table in TABLES]
    load = Load(stack.replicas, seed=1, pause=0.05, timeout=3)
    with load.running():
        load.await_more(10)
        for _ in harms(stack):
            load.await_more(10)
    load.expect_labels(expected)
    succeeded = stack.sql("SELECT count(*) FROM jobs WHERE status = 'succeeded'")
    assert int(succeeded) == len(load.acknowledged) + len(TABLES)
    print(len(load.acknowledged), "jobs")
