"""Keys, the Host and Origin rules, CORS and TLS."""

import re
import subprocess

import pytest

from tests.support import contract
from tests.support.daemon import run_kith
from tests.support.tables import SMALL, SMALL_LABELS
from tests.support.wire import problem_of

SITE = "https://charts.example"


def api_calls(job):
    for method, path, _ in contract.operations():
        if path.startswith("/v1/"):
            yield method.upper(), path.replace("{id}", job)


def test_every_route_of_the_api_needs_a_key_and_shows_only_that_keys_jobs(start, tmp_path):
    (tmp_path / "keys").write_text("# the team\nbob-secret\n")
    kith = start("--api-keys-file", tmp_path / "keys", env={"KITH_API_KEYS": "ann-secret, x"})
    retry = {"Idempotency-Key": "same"}
    job = kith.post("/v1/cluster", SMALL, key="ann-secret", headers=retry).json()["id"]

    for method, path in api_calls(job):
        for key in (None, "ann-secre", "ann-secrets", "team"):
            reply = kith.request(method, path, key=key, data=SMALL)
            assert problem_of(reply) == (401, "unauthorized")
            assert reply.headers["WWW-Authenticate"] == "Bearer"
        if job in path:
            body = b'{"name": "mine"}' if method == "PATCH" else SMALL
            reply = kith.request(method, path, key="bob-secret", data=body)
            assert problem_of(reply) == (404, "job_not_found")
    assert kith.post(f"/v1/jobs?source={job}", key="bob-secret").status_code == 404
    assert kith.get("/v1/jobs", key="bob-secret").json()["jobs"] == []
    assert kith.post("/v1/jobs", SMALL, key="bob-secret", headers=retry).json()["id"] != job
    assert kith.job(job, key="ann-secret")["result"]["labels"] == SMALL_LABELS
    for path in ("/", "/docs", "/healthz", "/readyz", "/metrics", "/openapi.yaml"):
        assert kith.get(path).status_code == 200

    kith.get("/v1/jobs?key=ann-secret")
    kith.stop()
    assert "secre" not in kith.welcome + kith.log_file.read_text()


def test_on_a_public_address_a_key_is_made_kept_and_printed(start):
    kith = start("--listen", "0.0.0.0:0")
    (key,) = re.findall(r"Bearer ([0-9a-f]{32})", kith.welcome)
    assert kith.url.startswith("http://127.0.0.1:")
    assert kith.post("/v1/jobs", SMALL).status_code == 401
    job = kith.submit(SMALL, key=key)
    kith.stop()
    kith.start()
    assert kith.wait(job, key=key)["status"] == "succeeded"
    assert key in kith.welcome and key not in kith.log_file.read_text()


def test_no_auth_asks_for_no_key_but_still_refuses_foreign_pages(start_daemon):
    kith = start_daemon("--listen", "0.0.0.0:0", "--no-auth")
    assert kith.get("/v1/jobs", headers={"Host": "kith.example"}).status_code == 200
    assert problem_of(kith.get("/v1/jobs", headers={"Origin": SITE})) == (403, "foreign_origin")


@pytest.mark.parametrize("host", ["localhost", "LOCALHOST:1", "127.0.0.1:80", "[::1]:8080"])
def test_loopback_names_are_welcome(daemon, host):
    headers = {"Host": host, "Origin": f"http://{host}"}
    assert daemon.get("/v1/jobs", headers=headers).status_code == 200


@pytest.mark.parametrize(
    "header, value",
    [
        ("Host", "rebound.example"),
        ("Host", "localhost.rebound.example"),
        ("Host", "127.0.0.1.rebound.example"),
        ("Origin", SITE),
        ("Origin", "null"),
        ("Origin", "http://localhost:1"),
    ],
)
def test_without_keys_a_foreign_host_or_origin_is_refused(daemon, header, value):
    reply = daemon.post("/v1/jobs", SMALL, headers={header: value})
    assert problem_of(reply) == (403, f"foreign_{header.lower()}")
    assert "Access-Control-Allow-Origin" not in reply.headers


def test_listed_hosts_and_origins_are_let_in(start_daemon):
    kith = start_daemon("--allowed-hosts", "kith.example", "--cors-origins", f"http://a,{SITE}/")
    assert kith.get("/healthz", headers={"Host": "kith.example:443"}).status_code == 200
    reply = kith.post("/v1/cluster", SMALL, headers={"Origin": SITE})
    assert (reply.status_code, reply.headers["Access-Control-Allow-Origin"]) == (200, SITE)
    assert "Location" in reply.headers["Access-Control-Expose-Headers"]
    assert kith.get("/healthz", headers={"Origin": SITE + ".evil.example"}).status_code == 403


def test_a_preflight_needs_no_key_and_only_listed_origins_pass_it(start_daemon):
    kith = start_daemon(env={"KITH_API_KEYS": "k", "KITH_CORS_ORIGINS": SITE})
    asking = {"Origin": SITE, "Access-Control-Request-Method": "POST"}
    reply = kith.request("OPTIONS", "/v1/jobs", headers=asking)
    assert (reply.status_code, reply.headers["Access-Control-Allow-Origin"]) == (204, SITE)
    for name in ("Authorization", "Prefer", "Idempotency-Key", "Content-Type"):
        assert name in reply.headers["Access-Control-Allow-Headers"]
    refused = kith.get("/v1/jobs", headers={"Origin": SITE})
    assert (refused.status_code, refused.headers["Access-Control-Allow-Origin"]) == (401, SITE)
    other = kith.request("OPTIONS", "/v1/jobs", headers=asking | {"Origin": "https://b.example"})
    assert not any(name.startswith("Access-Control") for name in other.headers)


def test_tls(start_daemon, tmp_path):
    make_certificate = (
        "openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -keyout key.pem"
        " -out cert.pem -subj /CN=kith -addext subjectAltName=IP:127.0.0.1"
    )
    subprocess.run(make_certificate.split(), cwd=tmp_path, check=True, capture_output=True)
    cert, key = str(tmp_path / "cert.pem"), tmp_path / "key.pem"
    kith = start_daemon("--tls-cert", cert, "--tls-key", key)
    assert kith.url.startswith("https://")
    spooled = SMALL + b"\n" * 2**20
    assert kith.post("/v1/cluster", spooled, verify=cert).json()["result"]["labels"] == SMALL_LABELS

    wrong = run_kith("serve", "--listen", 0, "--tls-cert", cert, "--tls-key", cert, cwd=tmp_path)
    assert wrong.returncode == 1 and "--tls-key" in wrong.stderr
