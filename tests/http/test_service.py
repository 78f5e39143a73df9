"""Starting the daemon, and what it says about itself."""

import shlex
import subprocess

import pytest

from tests.support.daemon import BINARY, ROOT, environment, run_kith
from tests.support.tables import SMALL


def test_the_printed_curl_lines_work(start_daemon):
    kith = start_daemon("--listen", "0.0.0.0:0")
    commands = [shlex.split(line) for line in kith.welcome.splitlines() if "curl" in line]
    assert [command[-1] for command in commands] == [f"{kith.url}/v{n}/cluster" for n in (2, 1)]
    for command in commands:
        done = subprocess.run([*command, "--noproxy", "*"], cwd=ROOT, capture_output=True)
        assert b'"labels"' in done.stdout


def test_it_writes_only_to_its_private_data_folder_and_outlives_an_unread_log(tmp_path, daemon):
    with subprocess.Popen(
        [BINARY, "serve", "--listen", "0"],
        cwd=tmp_path,
        env=environment({"HOME": str(tmp_path), "TMPDIR": str(tmp_path)}),
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
    ) as process:
        try:
            url = process.stdout.readline().split()[-1]
            more_than_a_pipe_holds = ["curl", "-s", "--noproxy", "*", "-m", "60", url + "/[1-999]"]
            replies = subprocess.run(more_than_a_pipe_holds, capture_output=True, text=True).stdout
        finally:
            process.terminate()
        assert process.wait(60) == 0
    assert replies.count("not_found") == 999
    assert [path.name for path in tmp_path.iterdir()] == ["kith-data"]
    assert all(path.stat().st_mode & 0o077 == 0 for path in tmp_path.rglob("*"))


def test_flags_override_variables(start_daemon):
    kith = start_daemon("--workers=3", env={"KITH_WORKERS": "5", "KITH_MEMORY": "1.5GiB"})
    metrics = kith.metrics()
    assert (metrics["kith_workers"], metrics["kith_memory_limit_bytes"]) == (3, 1.5 * 2**30)


@pytest.mark.parametrize(
    "arguments, env, cause",
    [
        ("--wrkers 2", {}, "Did you mean --workers?"),
        ("--workers 0", {}, "--workers takes"),
        ("--workers", {}, "--workers needs a value"),
        ("--memory lots", {}, "--memory takes a size"),
        ("--listen 127.0.0.1:99999", {}, "--listen"),
        ("--tls-key key.pem", {}, "--tls-cert"),
        ("--api-keys-file missing", {}, "Cannot read missing"),
        ("--api-keys secret", {}, "no flag --api-keys"),
        ("--no-auth", {"KITH_API_KEYS": "k"}, "--no-auth"),
        ("", {"KITH_API_KEYS": " , "}, "holds no key"),
        ("", {"KITH_RETENTION": "forever"}, "KITH_RETENTION takes a time"),
    ],
)
def test_a_bad_setting_is_explained(tmp_path, arguments, env, cause):
    refused = run_kith("serve", "--listen", 0, *arguments.split(), env=env, cwd=tmp_path)
    assert refused.returncode == 2 and cause in refused.stderr


def test_a_taken_port_or_an_unusable_folder_is_explained(daemon, tmp_path):
    taken = run_kith("serve", "--listen", daemon.port, cwd=tmp_path)
    assert taken.returncode == 1 and "Cannot listen" in taken.stderr
    (tmp_path / "file").touch()
    unusable = run_kith("serve", "--listen", 0, "--data", "file", cwd=tmp_path)
    assert unusable.returncode == 1 and "--data" in unusable.stderr


def test_the_manual_lists_every_setting():
    lines = run_kith("serve", "--help").stdout.splitlines()
    names = [line.split()[0] for line in lines if line.startswith("  ")]
    manual = (ROOT / "docs/operating.md").read_text()
    assert len(names) > 20 and [name for name in names if f"`{name}`" not in manual] == []


def test_the_health_command_tells_a_live_daemon_from_a_dead_one(start_daemon):
    kith = start_daemon()
    where = {"KITH_LISTEN": f"0.0.0.0:{kith.port}"}
    assert run_kith("health", env=where).returncode == 0
    kith.stop()
    assert run_kith("health", env=where).returncode == 1


def test_each_request_is_counted_and_logged_as_one_line_of_json(start_daemon):
    kith = start_daemon()
    job = kith.cluster(SMALL)["id"]
    kith.get('/a%0A"b%ff')
    kith.await_metric("kith_jobs_succeeded_total", 1)
    metrics = kith.metrics()
    assert metrics['kith_http_requests_total{method="POST",route="/v1/cluster",status="200"}'] == 1
    assert metrics['kith_job_run_seconds_bucket{le="+Inf"}'] == 1
    kith.stop()
    good, bad = [line for line in kith.log() if line.get("path", "/metrics") != "/metrics"]
    assert (good["status"], good["job"], good["bytes_in"]) == (200, job, len(SMALL))
    assert (bad["path"], bad["code"]) == ('/a\n"b\ufffd', "not_found")


@pytest.mark.parametrize("path", ["/", "/docs", "/openapi.yaml", "/examples/rings.csv"])
def test_static_files_come_with_a_strict_policy_and_can_be_revalidated(daemon, path):
    reply = daemon.get(path)
    policy = reply.headers["Content-Security-Policy"]
    assert reply.status_code == 200 and reply.headers["X-Content-Type-Options"] == "nosniff"
    assert "default-src 'none'" in policy and "unsafe" not in policy
    again = daemon.get(path, headers={"If-None-Match": reply.headers["ETag"]})
    assert (again.status_code, again.content) == (304, b"")
