"""`make test-wheel`: installs from a clone of the last commit, and deletes the clone."""

import shutil
import sys

import pytest

from tests.ship.installed import roots, run
from tests.support.daemon import ROOT

PIP = [sys.executable, "-m", "pip", "--quiet"]
USE = """
import kith, pandas
sizes = [row % 2 * 99 + row / 9 for row in range(60)]
frame = pandas.DataFrame({"kind": list("ab") * 30, "size": sizes})
fitted = kith.Kith(2).fit(frame)
print(*fitted.labels_[:4], *fitted.predict(frame[1:3]), len(fitted.profile()))
"""
PRINTED = "0 1 0 1 1 0 3\n"


@pytest.fixture(autouse=True)
def library(monkeypatch):
    """In place of the fixture that points at the checkout."""
    monkeypatch.delenv("PYTHONPATH", raising=False)


@pytest.fixture
def clone(tmp_path):
    run("git", "clone", "--quiet", ROOT.as_uri(), tmp_path / "clone")
    return tmp_path / "clone"


def test_an_install_from_a_git_url(clone, tmp_path):
    python = tmp_path / "venv/bin/python"
    run(sys.executable, "-m", "venv", tmp_path / "venv")
    # pip 23 takes a named requirement only if its URL has a host.
    wanted = f"kith-cluster[pandas] @ git+file://localhost{clone}#subdirectory=python"
    run(python, *PIP[1:], "install", "--no-compile", wanted)
    shutil.rmtree(clone)
    assert run(python, "-c", USE, cwd=tmp_path) == PRINTED


def test_the_wheel_in_a_debian_that_has_only_python(clone, tmp_path):
    root = tmp_path / "root"
    inside = [ROOT / "tests/ship/debian-root", "run", root]
    apt = [*inside, "env", "DEBIAN_FRONTEND=noninteractive", "apt-get", "-qqy"]
    run(*PIP, "wheel", "--no-deps", "--wheel-dir", tmp_path, clone / "python")
    shutil.rmtree(clone)
    [wheel] = tmp_path.glob("kith_cluster-*-py3-none-manylinux*.whl")
    print(wheel.name, wheel.stat().st_size)

    run("cp", "-a", roots() / "base", root)
    run(*apt, "update")
    run(*apt, "install", "--no-install-recommends", "python3")
    version = run(*inside, "python3", "-V").split()[1]
    target = ["--target", root / "opt/site", "--python-version", version, "--only-binary=:all:"]
    run(*PIP, "install", "--no-compile", *target, f"{wheel}[pandas]")
    assert run(*inside, "env", "PYTHONPATH=/opt/site", "python3", "-c", USE) == PRINTED
