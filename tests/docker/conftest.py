import os
import re
import shutil
import subprocess

import pytest

from tests.support.daemon import ROOT
from tests.support.docker import image


@pytest.fixture(scope="session")
def manual():
    """manual(start) gives the one command in docs/install.md that starts so."""
    blocks = re.findall(r"```sh\n(.*?)```", (ROOT / "docs/install.md").read_text(), re.S)
    lines = [line.partition("  #")[0].strip() for block in blocks for line in block.splitlines()]

    def command(start):
        [found] = [line for line in lines if line.startswith(start)]
        return found

    return command


@pytest.fixture(scope="session")
def shell():
    """Runs a command of the manual in the checkout, and gives what it prints."""
    has_plugin = (
        subprocess.run(["docker", "compose", "version"], capture_output=True).returncode == 0
    )
    assert has_plugin or shutil.which("docker-compose"), "Docker Compose is not installed"

    def run(command, **variables):
        if not has_plugin:
            command = command.replace("docker compose", "docker-compose")
        command = command.replace("docker build", f"docker build --build-arg BASE={image('BASE')}")
        done = subprocess.run(
            ["bash", "-ec", command],
            cwd=ROOT,
            env=os.environ | variables,
            capture_output=True,
            text=True,
        )
        assert done.returncode == 0, done.stdout + done.stderr
        return done.stdout

    return run
