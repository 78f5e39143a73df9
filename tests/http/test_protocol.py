"""Uploads, limits, wrong requests, and clients that misbehave."""

import contextlib
import gzip
import json
import select
import signal
import socket
from pathlib import Path

import pytest

from tests.support.daemon import Daemon, until
from tests.support.tables import SMALL, SMALL_LABELS, as_csv, as_npy, blobs
from tests.support.wire import chunk, head, problem_of, read_reply


@pytest.fixture(scope="module")
def strict(tmp_path_factory):
    limits = "--max-bytes 1M --max-rows 100 --max-columns 5 --max-json-depth 4"
    started = Daemon(tmp_path_factory.mktemp("strict"), *limits.split())
    yield started
    started.stop()


def open_files(kith):
    """What the daemon has open, but for its store, whose connections come as they are needed."""
    names = []
    for descriptor in Path(f"/proc/{kith.process.pid}/fd").iterdir():
        with contextlib.suppress(FileNotFoundError):
            names.append(str(descriptor.readlink()))
    return [name for name in names if "kith.db" not in name]


def spools(kith):
    return [name for name in open_files(kith) if name.startswith(f"{kith.data}/")]


@pytest.mark.parametrize("piece", [7, 100_000])
def test_a_chunked_upload_equals_a_plain_one(daemon, piece):
    table = as_npy(blobs(columns=1500)) if piece > 1000 else SMALL
    pieces = (table[start : start + piece] for start in range(0, len(table), piece))
    assert daemon.cluster(pieces, clusters=3)["result"]["labels"] == SMALL_LABELS


def test_expect_gets_its_continue(daemon):
    with daemon.connect() as client:
        client.sendall(
            head("POST /v1/cluster", "Expect: 100-continue", f"Content-Length: {len(SMALL)}")
        )
        assert client.recv(100).startswith(b"HTTP/1.1 100 Continue")
        client.sendall(SMALL)
        assert read_reply(client)[1]["result"]["labels"] == SMALL_LABELS


@pytest.mark.parametrize("expect", [[], ["Expect: 100-continue"]])
def test_a_declared_size_past_the_limit_is_refused_before_any_byte(strict, expect):
    with strict.connect() as client:
        client.sendall(head("POST /v1/jobs", f"Content-Length: {2**20 + 1}", *expect))
        assert client.recv(12, socket.MSG_PEEK | socket.MSG_WAITALL) == b"HTTP/1.1 413"
        assert "--max-bytes" in read_reply(client)[1]["detail"]


def test_a_chunked_upload_is_refused_as_soon_as_it_passes_the_limit(strict):
    with strict.connect() as client:
        client.sendall(head("POST /v1/jobs", "Transfer-Encoding: chunked"))
        client.sendall(chunk(b"1,2\n" * 2**18) + chunk(b"1"))
        assert read_reply(client)[0] == 413


@pytest.mark.parametrize("framing", ["Content-Length: 33554432", "Transfer-Encoding: chunked"])
def test_a_client_that_sends_everything_before_it_listens_still_hears_why(strict, framing):
    with strict.connect() as client:
        client.sendall(head("POST /v1/jobs", framing) + chunk(bytes(2**25)))
        assert read_reply(client)[0] == 413


@pytest.mark.parametrize(
    "body, status, flag",
    [
        (as_csv(blobs(rows=101)), 413, "--max-rows"),
        (as_csv(blobs(columns=6)), 413, "--max-columns"),
        (gzip.compress(b"1,2\n" * 2**19), 413, "--max-bytes"),
        (json.dumps([{"a": [[[[[1]]]]]}]), 400, "--max-json-depth"),
    ],
    ids=["rows", "columns", "unpacked", "depth"],
)
def test_each_limit_names_its_flag(strict, body, status, flag):
    reply = strict.post("/v1/jobs", body)
    assert reply.status_code == status and flag in reply.json()["detail"]


@pytest.mark.parametrize(
    "query, body, status",
    [
        ("", b"", 400),
        ("", b'{"data": [[1, 2], [3', 400),
        ("", b"%PDF-1.7\n\x00\x01\x02\xff", 415),
        ("", b"name,city\nAda,Oslo\nBo,Rome\n", 422),
        ("clusters=91", SMALL, 422),
        ("clusters=many", SMALL, 400),
        ("clustrs=3", SMALL, 400),
        ("name=a%00b", SMALL, 400),
        ("name=%ff", SMALL, 400),
        ("%ff%22=1", SMALL, 400),
    ],
    ids=lambda value: repr(value)[:24],
)
def test_a_bad_submission_is_refused_and_makes_no_job(strict, query, body, status):
    assert problem_of(strict.post(f"/v1/jobs?{query}", body))[0] == status
    assert strict.get("/v1/jobs").json()["jobs"] == []


@pytest.mark.parametrize("query", ["status=done", "limit=1001", "limit=x", "cursor=x", "page=2"])
def test_a_bad_listing_names_its_parameter(daemon, query):
    reply = daemon.get(f"/v1/jobs?{query}")
    assert (reply.status_code, reply.json()["parameter"]) == (400, query.split("=")[0])


def test_unknown_paths_and_methods(daemon):
    for path in ("/v1", "/v1/jobs/", "/v1/jobs/x/nope", "/assets/%2e%2e/Makefile", "/%ff"):
        assert problem_of(daemon.get(path)) == (404, "not_found")
    assert problem_of(daemon.get("/v1/jobs/not-an-id")) == (404, "job_not_found")
    for method, path, allowed in [
        ("GET", "/v1/cluster", "POST, OPTIONS"),
        ("PUT", "/v2/jobs/x", "GET, HEAD, PATCH, DELETE, OPTIONS"),
        ("POST", "/", "GET, HEAD, OPTIONS"),
    ]:
        reply = daemon.request(method, path, data=SMALL)
        assert problem_of(reply) == (405, "method_not_allowed")
        assert reply.headers["Allow"] == allowed


def test_head_is_get_without_the_body(daemon):
    path = f"/v1/jobs/{daemon.cluster(SMALL)['id']}"
    reply = daemon.request("HEAD", path)
    assert (reply.status_code, reply.content) == (200, b"")
    assert int(reply.headers["Content-Length"]) == len(daemon.get(path).content)


def test_pipelined_requests_are_answered_in_order(daemon):
    request = head("POST /v1/cluster", f"Content-Length: {len(SMALL)}") + SMALL
    with daemon.connect() as client:
        client.sendall(request + head("GET /healthz", "Connection: close"))
        replies = b"".join(iter(lambda: client.recv(65536), b""))
    assert 0 < replies.index(b'"labels"') < replies.index(b'"version"')


def test_a_large_upload_goes_to_disk_and_is_gone_when_its_client_is(start_daemon):
    kith = start_daemon("--idle-timeout", "1h")
    with kith.connect() as client:
        client.sendall(head("POST /v1/jobs", "Content-Length: 9000000") + b"1,2\n" * 2**18)
        until(lambda: spools(kith), "the upload to reach the disk")
    until(lambda: not spools(kith), "the upload to be dropped")
    assert kith.get("/v1/jobs").json()["jobs"] == []


@pytest.mark.parametrize("sent", [b"GET /hea", head("POST /v1/jobs", "Content-Length: 9") + b"1"])
def test_a_client_that_leaves_with_its_last_bytes_is_noticed(start_daemon, sent):
    kith = start_daemon("--idle-timeout", "1h")
    kith.process.send_signal(signal.SIGSTOP)
    with kith.connect() as client:
        client.sendall(sent)
    kith.process.send_signal(signal.SIGCONT)
    kith.await_metric("kith_http_connections", 1)


def test_500_waiting_requests_hold_no_thread_and_leave_nothing(start_daemon):
    kith = start_daemon("--workers", 1, "--threads", 1)
    job = kith.occupy()
    threads = Path(f"/proc/{kith.process.pid}/task")
    threads_before = len(list(threads.iterdir()))
    until(lambda: not spools(kith))
    files_before = len(open_files(kith))

    clients = [kith.connect() for _ in range(520)]
    for client in clients[:500]:
        client.sendall(head(f"GET /v1/jobs/{job}", "Prefer: wait=600"))
    for client in clients[500:]:
        client.sendall(head(f"GET /v1/jobs/{job}/events"))
    until(lambda: kith.metrics()["kith_http_waiting_requests"] >= 500)
    assert len(list(threads.iterdir())) == threads_before
    assert kith.cluster(SMALL)["result"]["labels"] == SMALL_LABELS

    for client in clients[250:]:
        client.close()
    kith.await_metric("kith_http_connections", 251)
    kith.cancel(job)
    for client in clients[:250]:
        with client:
            assert read_reply(client)[1]["status"] == "canceled"
    until(lambda: len(open_files(kith)) <= files_before + 1, "the sockets to be closed")
    assert kith.metrics()["kith_http_waiting_requests"] == 0


def test_idle_and_trickling_connections_are_closed_but_waiting_ones_are_not(start_daemon):
    kith = start_daemon("--idle-timeout", "2s", "--threads", 1)
    job = kith.occupy()
    waiting, idle, slow_head, slow_body = (kith.connect() for _ in range(4))
    waiting.sendall(head(f"GET /v1/jobs/{job}", "Prefer: wait=600"))
    slow_head.sendall(b"GET /healthz HTTP/1.1\r\nX-Slow: ")
    slow_body.sendall(head("POST /v1/jobs", "Content-Length: 1000000"))

    def is_closed(client):
        with contextlib.suppress(ConnectionError):
            if client is not idle:
                client.send(b"1")
        return select.select([client], [], [], 0.02)[0]

    until(lambda: all([is_closed(client) for client in (idle, slow_head, slow_body)]))
    with kith.connect() as fresh:
        fresh.sendall(head(f"POST /v1/jobs/{job}/cancel"))
        assert read_reply(fresh)[0] == 200
    assert read_reply(waiting)[1]["status"] == "canceled"
    for client in (waiting, idle, slow_head, slow_body):
        client.close()


@pytest.mark.parametrize("limit", [1, 4])
def test_it_accepts_again_after_every_connection_has_closed_at_the_limit(start_daemon, limit):
    kith = start_daemon("--max-connections", limit)
    for _ in range(5):
        with contextlib.ExitStack() as stack:
            for client in [stack.enter_context(kith.connect()) for _ in range(limit)]:
                client.sendall(head("GET /healthz"))
                assert read_reply(client)[0] == 200


def test_a_second_prefer_line_counts(kith, busy):
    with kith.connect() as client:
        client.sendall(head(f"GET /v1/jobs/{busy}", "Prefer: return=minimal", "Prefer: wait=600"))
        kith.await_metric("kith_http_waiting_requests", 1)


@pytest.mark.parametrize(
    ("accept", "expected"),
    [
        ("text/csv;q=0.5, application/json", "application/json"),
        ("text/csv;Q=0.9, application/json; q=0.1", "text/csv"),
        ("text/csv;q=0.1, */*", "application/json"),
        ("application/json;q=0, */*", "text/csv"),
        ("text/*, application/json;q=0.9", "text/csv"),
        ("text/csv, */*", "text/csv"),
        ("text/csv;freq=0, application/json;q=0.5", "text/csv"),
    ],
)
def test_the_weights_in_accept_choose_the_format(daemon, accept, expected):
    job = daemon.cluster(SMALL)["id"]
    reply = daemon.get(f"/v1/jobs/{job}/labels", headers={"Accept": accept})
    assert reply.headers["Content-Type"].split(";")[0] == expected
