"""`make install` and `make deb`, from the binary under test. See also check_packages.py."""

import re
import shutil
from pathlib import Path

import pytest
import yaml

from tests.ship.installed import expect_job_and_dashboard, files_under, run, serving
from tests.support.daemon import BINARY, ROOT


@pytest.fixture(scope="module")
def build(tmp_path_factory):
    folder = tmp_path_factory.mktemp("build")
    shutil.copy(BINARY, folder / "kith")
    return folder


def make(build, *arguments):
    """Never compiles: this make and those that it starts take the binary as it is."""
    run("make", "-C", ROOT, "-o", "all", "MAKE=make -o all", f"BUILD={build}", *arguments)


@pytest.fixture(scope="module")
def prefix(build, tmp_path_factory):
    staged = tmp_path_factory.mktemp("with space")
    make(build, "install", f"DESTDIR={staged}", "PREFIX=/opt/kith")
    return staged / "opt/kith"


def test_the_installed_binary_serves_by_itself(prefix, tmp_path):
    command = [prefix / "bin/kith", "serve", "--listen", "127.0.0.1:0"]
    with serving(command, tmp_path / "log") as (_, url):
        expect_job_and_dashboard(url)


def test_the_unit_names_the_prefix_and_not_the_staging_folder(prefix):
    unit = (prefix / "lib/systemd/system/kith.service").read_text()
    assert "\nExecStart=/opt/kith/bin/kith serve\n" in unit


@pytest.mark.parametrize(
    "command", ["fit", "cluster", "predict", "fetch-encoder", "serve", "health"]
)
def test_the_man_page_has_every_word_of_the_help(prefix, command):
    page = run("groff", "-man", "-Tascii", "-P-cbou", prefix / "share/man/man1/kith.1")
    section = re.search(rf"^KITH {command.upper()}\n(.*?)^\S", page, re.M | re.S)[1]
    assert section.split() == run(BINARY, command, "--help").removeprefix("Usage:").split()


def test_uninstall_removes_its_own_files_only(build, tmp_path):
    make(build, "install", f"PREFIX={tmp_path}")
    (tmp_path / "bin/other").touch()
    assert "bin/kith" in files_under(tmp_path)
    make(build, "uninstall", f"PREFIX={tmp_path}")
    assert files_under(tmp_path) == ["bin/other"]


@pytest.mark.skipif(not Path("/etc/debian_version").exists(), reason="a .deb is made on Debian")
def test_the_deb_has_its_files_version_and_dependencies(build):
    make(build, "deb", "DEBFULLNAME=A packager's name", "DEBEMAIL=packager@example.org")
    [deb] = build.glob("kith_*.deb")
    maintainer = run("dpkg-deb", "--field", deb, "Maintainer")
    assert maintainer == "A packager's name <packager@example.org>\n"
    assert run("dpkg-deb", "--field", deb, "Version") == run(BINARY, "--version").split(" ")[1]
    depends = run("dpkg-deb", "--field", deb, "Depends")
    assert (
        "libmicrohttpd" in depends and "libopenblas0-pthread" in depends and "-dev" not in depends
    )
    listing = [line.split() for line in run("dpkg-deb", "--contents", deb).splitlines()]
    modes = {fields[-1]: fields[0] for fields in listing}
    assert modes["./usr/bin/kith"] == "-rwxr-xr-x"
    assert modes["./etc/default/kith"] == "-rw-------"
    assert {"./usr/share/man/man1/kith.1.gz", "./usr/lib/systemd/system/kith.service"} < set(modes)


def test_deployments_use_only_settings_that_exist():
    """The daemon ignores a variable that it does not know, so a misspelt one would go unseen."""
    flags = re.findall(r"--([a-z-]+)", run(BINARY, "serve", "--help"))
    known = {"API_KEYS"} | {flag.upper().replace("-", "_") for flag in flags}
    files = [ROOT / "Dockerfile", *ROOT.glob("docker/**/*.yaml")]
    files += [ROOT / "packaging/kith.service", ROOT / "packaging/debian/default"]
    used = {name for file in files for name in re.findall(r"KITH_([A-Z_]+)", file.read_text())}
    assert used and used <= known


def test_the_deployment_names_this_release_and_probes_that_answer(daemon):
    deployment = yaml.safe_load((ROOT / "docker/kubernetes/deployment.yaml").read_text())
    [container] = deployment["spec"]["template"]["spec"]["containers"]
    assert container["image"].split(":") == run(BINARY, "--version").split()
    for probe in ("startupProbe", "livenessProbe", "readinessProbe"):
        assert daemon.get(container[probe]["httpGet"]["path"]).status_code == 200


def test_a_rollout_at_full_scale_fits_postgresqls_default_connections():
    def spec(name):
        return yaml.safe_load((ROOT / f"docker/kubernetes/{name}.yaml").read_text())["spec"]

    each = int(
        re.search(r"opens up to (\d+) connections", (ROOT / "docs/operating.md").read_text())[1]
    )
    surge = spec("deployment")["strategy"]["rollingUpdate"]["maxSurge"]
    assert (spec("autoscaler")["maxReplicas"] + surge) * each <= 97
