"""The example programs, and a client generated from openapi.yaml."""

import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

from tests.support.daemon import PATIENCE, ROOT, Daemon, environment

KEY = "a-key-for-the-examples"
RINGS = ROOT / "examples/rings.csv"
CLIENT_BIN = Path(os.environ.get("KITH_CLIENT_VENV", ROOT / "build/venv/client")) / "bin"

each_example = pytest.mark.parametrize(
    "example",
    [[sys.executable, ROOT / "examples/cluster.py"], ["node", ROOT / "examples/cluster.mjs"]],
    ids=["python", "javascript"],
)


@pytest.fixture(scope="module")
def keyed(tmp_path_factory):
    started = Daemon(tmp_path_factory.mktemp("keyed"), env={"KITH_API_KEYS": KEY}, key=KEY)
    yield started
    started.stop()


def attempt(*command, **variables):
    env = environment(variables)
    return subprocess.run(command, env=env, capture_output=True, text=True, timeout=PATIENCE)


def expect_labels_of_rings(done, daemon, version="v2"):
    assert done.returncode == 0, done.stderr
    job = daemon.post(f"/{version}/cluster", RINGS.read_bytes()).json()
    assert json.loads(done.stdout) == job["result"]["labels"]


def test_the_example_tables_are_what_their_generator_writes(tmp_path):
    assert attempt(sys.executable, ROOT / "examples/generate.py", tmp_path).returncode == 0
    tables = list(tmp_path.iterdir())
    assert len(tables) == 4
    for table in tables:
        assert table.read_bytes() == (ROOT / "examples" / table.name).read_bytes()


@each_example
def test_an_example_prints_the_labels(example, keyed):
    expect_labels_of_rings(attempt(*example, RINGS, KITH_URL=keyed.url, KITH_KEY=KEY), keyed)


@each_example
def test_an_example_shows_why_it_was_refused(example, keyed):
    done = attempt(*example, RINGS, KITH_URL=keyed.url)
    assert (done.returncode, done.stdout) == (1, "")
    assert keyed.post("/v2/cluster", b"1", key="").json()["detail"] in done.stderr


def test_a_generated_client_submits_a_job_and_reads_its_result(keyed, tmp_path):
    (tmp_path / "config.yaml").write_text("post_hooks: []")
    generated = attempt(
        CLIENT_BIN / "openapi-python-client",
        "generate",
        f"--path={ROOT / 'openapi.yaml'}",
        f"--config={tmp_path / 'config.yaml'}",
        f"--output-path={tmp_path / 'kith_client'}",
        "--meta=none",
    )
    assert generated.returncode == 0, generated.stdout + generated.stderr
    program = Path(__file__).with_name("use_generated_client.py")
    done = attempt(CLIENT_BIN / "python", program, keyed.url, KEY, RINGS, PYTHONPATH=str(tmp_path))
    expect_labels_of_rings(done, keyed, "v1")
