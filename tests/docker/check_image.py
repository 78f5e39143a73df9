"""`make test-docker`: the image, and the manual's commands on it."""

import contextlib
import json
import re

import pytest

from bench.load import mixed
from tests.ship.installed import expect_job_and_dashboard
from tests.support.daemon import Client, until
from tests.support.docker import Container, await_ready, docker, fresh_name, image, state_of, volume
from tests.support.postgres import free_port
from tests.support.tables import SMALL, SMALL_LABELS, as_csv, as_npy, blobs, endless
from tests.support.wire import problem_of


def renamed(command):
    """With the checks' own image, so that the user's `kith` is left alone."""
    return re.sub(r"(?<= )kith(?= |$)", image("REPLICA"), command)


@pytest.fixture
def running(manual, shell):
    """Runs one of the manual's commands in the background, on a free loopback port."""

    @contextlib.contextmanager
    def run(start, data=None):
        name, port = fresh_name(), free_port()
        command = renamed(manual(start)).replace("-v kith:", f"-v {data}:")
        try:
            shell(command.replace("-p 8080:", f"-d --name {name} -p 127.0.0.1:{port}:"))
            client = Client(f"http://127.0.0.1:{port}")
            await_ready(client)
            client.key = until(lambda: re.search(r'Bearer (\S+)"', docker("logs", name)))[1]
            yield name, client
        finally:
            docker("rm", "--force", "--volumes", name)

    return run


def test_the_manual_builds_an_image_without_build_tools(manual, shell):
    shell(renamed(manual("docker build -t")))
    found = "for tool in gcc make curl python3 kith; do command -v $tool; done"
    tools = docker("run", "--rm", "--entrypoint", "sh", image("REPLICA"), "-c", found)
    assert tools == "/usr/local/bin/kith"


def test_the_curl_line_in_the_log_clusters_a_table(running, shell):
    with running("docker run -p") as (name, client):
        line = re.search(r"curl .*", docker("logs", name))[0]
        job = json.loads(shell(re.sub(r"http://\S+:8080", client.url, line)))
        assert job["result"]["clusters"] == 3
        assert client.get("/v2/jobs", key="").status_code == 401
        expect_job_and_dashboard(client.url, client.key)
        until(lambda: state_of(name)["Health"]["Status"] == "healthy")


def test_it_stops_cleanly_and_the_volume_keeps_the_key_and_the_jobs(running):
    with volume() as data:
        with running("docker run -d", data) as (name, first):
            finished, unfinished = first.cluster(SMALL), first.occupy()
            assert docker("exec", name, "id", "-u") == "10001"
            docker("stop", name)
            assert state_of(name)["ExitCode"] == 0
        with running("docker run -d", data) as (_, second):
            assert second.key == first.key and second.job(finished["id"]) == finished
            second.await_status(unfinished, "running")


def test_one_job_runs_without_a_daemon(manual, shell):
    printed = shell(renamed(manual("docker run --rm -i")))
    assert json.loads(printed)["result"]["clusters"] == 3


def test_a_volume_of_the_releases_image_is_upgraded():
    with volume() as data:
        mount = ("-v", f"{data}:/var/lib/kith", "-e", "KITH_WORKERS=1")
        with Container(*mount, role="RELEASED") as old:
            finished = old.cluster(SMALL)
            labelled = f"/v1/jobs/{finished['id']}/labels?format=csv"
            table = old.get(labelled).content
            running = old.occupy()
            queued = old.submit(as_npy(blobs(rows=21_000)), method="paper", clusters=3)
            docker("stop", old.name)
        with Container(*mount) as new:
            assert finished["result"].items() <= new.job(finished["id"])["result"].items()
            assert new.get(labelled).content == table
            predicted = new.post(f"/v2/jobs/{finished['id']}/predict", SMALL)
            assert predicted.json()["labels"] == SMALL_LABELS
            new.await_status(running, "running")
            new.cancel(running)
            assert new.wait(queued)["result"]["sizes"] == [7000] * 3


def test_a_full_disk_gets_the_caches_space_back_and_jobs_stay_readable():
    def free_bytes():
        return int(kith.shell("df -B1 --output=avail /var/lib/kith | tail -1"))

    with Container("--tmpfs", "/var/lib/kith:size=96m,uid=10001") as kith:
        table = as_csv(blobs(rows=30_000))
        jobs = [kith.cluster(table, method="paper", clusters=3) for _ in range(3)]
        kith.shell("cd /var/lib/kith && (cat /dev/zero >other || truncate --size=-1M other)")
        assert problem_of(kith.post("/v1/jobs", endless()["data"])) == (503, "storage_full")
        until(lambda: free_bytes() > 8 * 2**20, "the cache's files to go")
        for job in jobs:
            assert kith.job(job["id"]) == job
            assert kith.get(f"/v1/jobs/{job['id']}/labels?format=csv").status_code == 200
        assert kith.delete(f"/v1/jobs/{jobs[0]['id']}").status_code == 204


def test_mixed_load_in_512_mb_kills_nothing():
    with Container("--memory=512m", "--memory-swap=512m") as kith:
        outcome = mixed.measure(kith.port, seconds=30)
        assert kith.memory_kills() == 0
    assert outcome.small_job_ms and outcome.poll_ms
    ends = {end for _, end in outcome.heavy}
    assert ends <= {"200", "413 memory_limit", "413 body_too_large", "left"}
