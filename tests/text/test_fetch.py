"""`kith fetch-encoder` against a mirror on loopback."""

import threading
from http.server import BaseHTTPRequestHandler, HTTPServer

import pytest

from tests.support.daemon import run_kith
from tests.text.encoders import DEFAULT, needs_default


class Mirror(BaseHTTPRequestHandler):
    def do_GET(self):
        name = self.path.split("/", 5)[5]
        self.server.asked.append(name)
        body = self.server.answer(name)
        self.send_response(404 if body is None else 200)
        self.end_headers()
        self.wfile.write(body or b"")

    def log_message(self, *arguments):
        pass


@pytest.fixture
def mirror(tmp_path):
    with HTTPServer(("127.0.0.1", 0), Mirror) as server:
        server.asked = []
        server.env = {
            "HF_ENDPOINT": f"http://127.0.0.1:{server.server_port}",
            "XDG_CACHE_HOME": str(tmp_path),
            "KITH_ENCODER": "",
            "no_proxy": "127.0.0.1",
        }
        threading.Thread(target=server.serve_forever, args=[0.01]).start()
        yield server
        server.shutdown()


@pytest.mark.parametrize(("body", "words"), [(b"{}", "hash"), (None, "cannot be downloaded")])
def test_nothing_is_kept_of_a_wrong_or_missing_file(mirror, tmp_path, body, words):
    mirror.answer = lambda name: body
    done = run_kith("fetch-encoder", env=mirror.env)
    assert done.returncode == 1 and words in done.stderr
    assert not any(path.is_file() for path in tmp_path.rglob("*"))


@needs_default
def test_the_fetched_encoder_is_found_and_damage_to_it_is_mended(mirror, tmp_path):
    def fit():
        return run_kith("fit", "-", "--text", "t", input="n,t\n1,lost card\n", env=mirror.env)

    mirror.answer = lambda name: (DEFAULT / name).read_bytes()
    assert "kith fetch-encoder" in fit().stdout
    assert run_kith("fetch-encoder", env=mirror.env).returncode == 0
    assert "all-MiniLM-L6-v2" in fit().stdout

    with (tmp_path / "kith/encoder/model.safetensors").open("r+b") as weights:
        weights.seek(1_000_000)
        weights.write(bytes(8))
    assert "`kith fetch-encoder` fetches it again" in fit().stderr
    mirror.asked.clear()
    assert run_kith("fetch-encoder", env=mirror.env).returncode == 0
    assert mirror.asked == ["model.safetensors"]
