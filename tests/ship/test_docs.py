"""Runs the commands in the manual's `sh` blocks, a page at a time, on a daemon of its own."""

import gzip
import os
import re
import shlex
import shutil
import subprocess
import sys

import pandas
import pytest

from tests.ship.installed import expect_job_and_dashboard, serving
from tests.support.daemon import BINARY, PATIENCE, ROOT, environment

PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
KEY = "a-key-for-the-manual"

# These build, install, or need an engine or a cluster. The slow checks cover what can be covered.
NOT_RUN = re.compile(r"(\w+=\S+ )*(sudo|make|cc|pip|git|cd|docker|kubectl|export|\.ci/run)\b")
STARTS_A_DAEMON = re.compile(r"(\w+=\S+ )*(build/)?kith serve\b")
DOCUMENTED_ADDRESS = re.compile(r"(http://)?(localhost|127\.0\.0\.1):8080")
DOCUMENTED_DATABASE = re.compile(r"postgresql://\S+")

# A refusal must fail the command, and only the test's own daemon may be called.
PRELUDE = """
set -euo pipefail
curl() { command curl --fail-with-body --no-progress-meter --noproxy '*' "$@"; }
"""


def commands_of(page):
    """Each command with its continuation lines, and without its comment."""
    text = page.read_text() if page.exists() else ""
    blocks = "".join(re.findall(r"^```(?:sh|bash)\n(.*?)^```", text, re.M | re.S))
    commands, pending = [], ""
    for line in blocks.replace("\\\n", "").splitlines():
        pending += re.sub(r"(^|\s+)# .*", "", line) + "\n"
        if pending.count("'") % 2 == 0 and not pending.endswith("|\n"):
            commands.append(pending.strip())
            pending = ""
    assert not pending, f"{page.name} has a command without an end: {pending}"
    return [command for command in commands if command]


def client_commands(page):
    return [c for c in commands_of(page) if not NOT_RUN.match(c) and not STARTS_A_DAEMON.match(c)]


@pytest.fixture
def checkout(tmp_path):
    """Looks like a built checkout, with the files that the manual makes up."""
    folder = tmp_path / "checkout"
    shutil.copytree(ROOT / "examples", folder / "examples")
    (folder / "build").mkdir()
    (folder / "build/kith").symlink_to(BINARY)
    (folder / "build/python3").symlink_to(sys.executable)
    sales = pandas.read_csv(folder / "examples/rings.csv").assign(year=2020)
    sales.to_excel(folder / "sales.xlsx", index=False)
    for name in ("sales.csv.gz", "big.csv.gz"):
        (folder / name).write_bytes(gzip.compress(sales.to_csv(index=False).encode()))
    return folder


@pytest.mark.parametrize("page", [*filter(client_commands, PAGES)], ids=lambda page: page.name)
def test_the_commands_of_a_page_succeed(page, checkout, start_daemon):
    daemon = start_daemon()
    (checkout / "kith-data").symlink_to(daemon.data)
    script = "\n".join(client_commands(page))
    for command in client_commands(page):
        assert not re.search(r"\bcurl\b", command) or DOCUMENTED_ADDRESS.search(command), command
    variables = {
        "PATH": f"{checkout / 'build'}:{os.environ['PATH']}",
        "ID": daemon.cluster((checkout / "examples/rings.csv").read_bytes())["id"],
        "KEY": KEY,
        "KITH_URL": daemon.url,
        "KITH_LISTEN": f"127.0.0.1:{daemon.port}",
    }
    done = subprocess.run(
        ["bash", "-xc", PRELUDE + DOCUMENTED_ADDRESS.sub(daemon.url, script)],
        cwd=checkout,
        env=environment(variables),
        capture_output=True,
        errors="replace",
        timeout=PATIENCE,
    )
    assert done.returncode == 0, f"{done.stderr[-1500:]}\n{done.stdout[-500:]}"
    assert all(job["status"] != "failed" for job in daemon.get("/v1/jobs").json()["jobs"])


@pytest.mark.parametrize(
    "command", sorted({c for page in PAGES for c in commands_of(page) if STARTS_A_DAEMON.match(c)})
)
def test_a_documented_daemon_starts(command, tmp_path, request):
    """As written, but for its address, its folder and its database, which become the test's."""
    if DOCUMENTED_DATABASE.search(command):
        database = request.getfixturevalue("postgres").create_database()
        command = DOCUMENTED_DATABASE.sub(shlex.quote(database), command)
    command = re.sub(r" --(listen|data) \S+| &$", "", command)
    words = [BINARY if word in ("kith", "build/kith") else word for word in shlex.split(command)]
    with serving(["env", *words, "--listen", "127.0.0.1:0"], tmp_path / "log") as (_, url):
        expect_job_and_dashboard(url)


def test_every_make_target_in_the_manual_exists():
    commands = [shlex.split(c.removeprefix("sudo ")) for page in PAGES for c in commands_of(page)]
    words = {word for command in commands if command[0] == "make" for word in command[1:]}
    rules = "".join(file.read_text() for file in [ROOT / "Makefile", *ROOT.glob("mk/*.mk")])
    targets = "|".join(re.findall(r"^([a-z][\w%-]*):", rules, re.M)).replace("%", ".+")
    named = {word for word in words if re.fullmatch(r"[a-z][a-z-]*", word)}
    assert named and not {name for name in named if not re.fullmatch(targets, name)}
