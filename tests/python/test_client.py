"""kith.Client against the real daemon, and through a proxy that loses answers."""

import http.server
import threading

import kith
import pandas
import pytest
import requests

from tests.cli import command
from tests.support.tables import SMALL_LABELS, blobs, endless

X = blobs()


def test_the_estimator_the_client_and_kith_fit_agree(daemon):
    frame = pandas.read_csv(command.CUSTOMERS, float_precision="round_trip")
    expected = command.fit(command.CUSTOMERS)["result"]
    estimator, job = kith.Kith().fit(frame), kith.Client(daemon.url).fit(frame)
    for fitted in (estimator, job):
        assert fitted.labels_.tolist() == expected["labels"]
        assert (fitted.names_, fitted.levels_) == (expected["names"], expected["levels"])
    assert (estimator.tree(), estimator.names(2)) == (job.tree(), job.names(2))
    assert (estimator.cut(2) == job.cut(2)).all()
    assert estimator.profile().equals(job.profile())
    assert estimator.plot() == job.plot()
    assert (estimator.predict(frame) == job.predict(frame)).all()


def test_models_go_both_ways(daemon):
    client = kith.Client(daemon.url)
    client.put_model("from-python", kith.Kith().fit(X).model_)
    assert client.predict("from-python", X).tolist() == SMALL_LABELS
    job = client.fit(X).rename({0: "Near"})
    assert job.names_[0] == "Near"
    assert job.model_.predict(X).tolist() == SMALL_LABELS


def test_a_problem_is_raised_with_its_detail(start_daemon):
    url = start_daemon(env={"KITH_API_KEYS": "secret"}, key="secret").url
    with pytest.raises(kith.KithError) as caught:
        kith.Client(url).fit(X)
    assert caught.value.status == 401
    client = kith.Client(url, "secret")
    with pytest.raises(kith.KithError, match="91 clusters cannot be made from 90 rows"):
        client.fit(X, n_clusters=91)

    job = client.submit(**endless())
    with pytest.raises(TimeoutError):
        job.wait(timeout=0)
    job.cancel()
    with pytest.raises(kith.KithError, match="canceled"):
        client.job(job.id).wait()


def test_a_lost_answer_makes_no_second_job(start_daemon):
    daemon, faults = start_daemon(), ["lose", "refuse"]

    class Proxy(http.server.BaseHTTPRequestHandler):
        def do_POST(self):
            body = self.rfile.read(int(self.headers["Content-Length"]))
            fault = faults.pop() if faults else None
            if fault == "refuse":
                return self.send_error(503)
            headers = {"Idempotency-Key": self.headers["Idempotency-Key"]}
            reply = requests.post(daemon.url + self.path, body, headers=headers)
            if fault != "lose":
                self.send_response(reply.status_code)
                self.end_headers()
                self.wfile.write(reply.content)

    with http.server.HTTPServer(("127.0.0.1", 0), Proxy) as proxy:
        threading.Thread(target=proxy.serve_forever, args=[0.01], daemon=True).start()
        try:
            job = kith.Client(f"http://127.0.0.1:{proxy.server_port}").submit(X)
        finally:
            proxy.shutdown()
    assert not faults
    assert [each.id for each in kith.Client(daemon.url).jobs()] == [job.id]
