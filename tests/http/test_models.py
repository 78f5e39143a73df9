"""Named models, predictions and refits over HTTP, in both stores."""

import json

import numpy as np
import pytest

from tests.http.test_upgrade import released  # noqa: F401
from tests.support import contract
from tests.support.daemon import run_kith, until
from tests.support.stores import PostgresStore
from tests.support.tables import SMALL, SMALL_LABELS, as_csv, blobs
from tests.support.wire import problem_of

# Rows between the groups too, whose labels a careless copy of a model would change.
SCATTERED = as_csv(np.random.default_rng(0).uniform(-10, 70, size=(200, 2)))


def fit(kith, table=SMALL, key=None, **params):
    reply = kith.post("/v2/cluster", table, params=params, key=key)
    assert reply.status_code == 200, reply.text
    contract.check(reply, strict=True)
    return reply.json()


def put(kith, name, source, key=None):
    """From a job's id, or from the bytes of a file."""
    body = {"data": source} if isinstance(source, bytes) else {"json": {"job": source}}
    return kith.request("PUT", f"/v2/models/{name}", key=key, **body)


def predict(kith, owner, table=SCATTERED, **params):
    reply = kith.post(f"/v2/{owner}/predict", table, params=params)
    assert reply.status_code == 200, reply.text
    contract.check(reply, strict=True)
    return reply.json()


def with_ids(rows, first=0):
    lines = [f"c{first + i},{x:.4f},{y:.4f}" for i, (x, y) in enumerate(rows)]
    return "\n".join(["name,x1,x2", *lines, ""])


def test_the_job_the_file_the_model_and_the_command_agree_after_a_restart(start, tmp_path):
    kith = start()
    job = fit(kith)["id"]
    expected = predict(kith, f"jobs/{job}")
    coarse = predict(kith, f"jobs/{job}", clusters=2)
    file = kith.get(f"/v2/jobs/{job}/model").content
    assert put(kith, "saved", job).status_code == put(kith, "sent", file).status_code == 201
    kith.stop()
    kith.start()
    for owner in (f"jobs/{job}", "models/saved", "models/sent"):
        assert predict(kith, owner) == expected
        assert predict(kith, owner, clusters=2) == coarse
    assert kith.get("/v2/models/saved?format=binary").content == file
    (tmp_path / "model").write_bytes(file)
    done = run_kith("predict", tmp_path / "model", "-", input=SCATTERED.decode())
    assert json.loads(done.stdout) == expected


def test_versions_are_listed_picked_and_deleted(kith):
    for version, clusters in [(1, 3), (2, 2)]:
        job = fit(kith, clusters=clusters)["id"]
        reply = put(kith, "a.b-c_1", job)
        contract.check(reply, strict=True)
        assert reply.headers["Location"] == f"/v2/models/a.b-c_1?version={version}"
    path = "/v2/models/a.b-c_1"
    model = kith.get(path).json()
    assert (model["version"], model["versions"], model["job"]) == (2, [1, 2], job)
    assert (model["clusters"], model["columns"]) == (2, ["x1", "x2"])
    listed = [each for each in kith.get("/v1/models").json()["models"] if each["job"] == job]
    assert [each | {"versions": [1, 2]} for each in listed] == [model]
    assert predict(kith, "models/a.b-c_1", SMALL, version=1)["labels"] == SMALL_LABELS
    assert kith.delete(f"{path}?version=2").status_code == 204
    assert kith.post(f"{path}/predict", SMALL).headers["Kith-Model-Version"] == "1"
    assert problem_of(kith.get(f"{path}?version=2")) == (404, "model_not_found")
    assert kith.delete(path).status_code == 204
    assert problem_of(kith.post(f"{path}/predict", SMALL)) == (404, "model_not_found")


def test_a_model_outlives_its_job_and_the_retention_time(start):
    kith = start("--retention", "2s")
    job = fit(kith)["id"]
    assert put(kith, "kept", job).status_code == 201
    until(lambda: kith.get(f"/v2/jobs/{job}").status_code == 404)
    kith.stop()
    kith.start()
    assert predict(kith, "models/kept", SMALL)["labels"] == SMALL_LABELS
    assert fit(kith, previous="kept")["result"]["changes"]["basis"] == "model"


def test_models_are_private_to_their_key(start):
    kith = start(env={"KITH_API_KEYS": "one,two"}, key="one")
    job = fit(kith)["id"]
    put(kith, "mine", job)
    predict(kith, "models/mine")
    assert kith.get("/v2/models", key="two").json() == {"models": []}
    for reply in [
        kith.get("/v2/models/mine", key="two"),
        kith.delete("/v2/models/mine", key="two"),
        kith.post("/v2/models/mine/predict", SMALL, key="two"),
        kith.post("/v2/cluster?previous=mine", SMALL, key="two"),
        kith.post(f"/v2/cluster?previous={job}", SMALL, key="two"),
        kith.get(f"/v2/jobs/{job}/model", key="two"),
        put(kith, "stolen", job, key="two"),
    ]:
        assert reply.status_code == 404
    assert "mine" in kith.get("/metrics").text
    assert "mine" not in kith.get("/metrics", key="two").text + kith.get("/metrics", key="").text
    assert put(kith, "mine", fit(kith, key="two")["id"], key="two").json()["version"] == 1


def test_replicas_see_a_new_version_at_once(start_daemon, postgres):
    flags = PostgresStore(postgres).flags
    one, other = start_daemon(*flags), start_daemon(*flags)
    for clusters in (3, 2):
        job = fit(one, clusters=clusters)["id"]
        put(one, "shared", job)
        assert predict(other, "models/shared") == predict(one, f"jobs/{job}")
    one.delete("/v2/models/shared")
    assert other.post("/v2/models/shared/predict", SMALL).status_code == 404


def test_a_job_of_the_first_release_becomes_a_model(released, start):  # noqa: F811
    kith = start()
    job = released["job"]["id"]
    assert put(kith, "old", job).status_code == 201
    assert predict(kith, "models/old")["labels"] == predict(kith, f"jobs/{job}")["labels"]
    assert predict(kith, "models/old", SMALL)["labels"] == SMALL_LABELS
    assert problem_of(kith.post("/v2/models/old/predict?clusters=2", SMALL)) == (409, "no_tree")
    assert fit(kith, previous=job)["result"]["labels"] == SMALL_LABELS


def test_bad_models_and_names_are_refused(daemon):
    job = fit(daemon)["id"]
    file = daemon.get(f"/v2/jobs/{job}/model").content
    for body in (file[:-8], file[:200] + b"\xff" + file[201:]):
        assert problem_of(put(daemon, "bad", body)) == (422, "invalid_model")
    for body in (b"", SMALL, b'{"job": 3}'):
        assert problem_of(put(daemon, "bad", body)) == (400, "invalid_model")
    for name in ("a b", "-a", "x" * 65, job, "%C3%A9"):
        assert problem_of(put(daemon, name, job)) == (400, "invalid_model_name")
    assert daemon.get("/v2/models/bad").status_code == 404
    missing = daemon.post("/v2/cluster?previous=bad", SMALL)
    assert (missing.status_code, missing.json()["parameter"]) == (404, "previous")


def test_drift_is_in_the_reply_its_header_and_the_metrics(start_daemon):
    kith = start_daemon()
    put(kith, "watched", fit(kith)["id"])
    for factor, verdict, level in [(1, "none", 0), (100, "strong", 2)]:
        reply = kith.post("/v2/models/watched/predict?format=csv", as_csv(blobs() * [1, factor]))
        assert reply.text.startswith("x1,x2,cluster,confidence")
        assert reply.headers["Kith-Drift"] == verdict
        assert kith.metrics()['kith_model_drift{model="watched"}'] == level
    assert kith.metrics()['kith_model_rows_total{model="watched"}'] == 180
    kith.delete("/v2/models/watched")
    assert "watched" not in kith.get("/metrics").text


@pytest.mark.parametrize("by_name", [False, True])
def test_a_refit_keeps_the_users_names_and_says_who_moved(kith, by_name):
    first = fit(kith, with_ids(blobs()), id="name")["id"]
    kith.request("PATCH", f"/v2/jobs/{first}", json={"names": {"1": "Middle"}})
    put(kith, "weekly", first)
    rows = blobs(93, seed=1)
    rows[0] += 30
    job = fit(kith, with_ids(rows), previous="weekly" if by_name else first)
    assert job["result"]["names"][1] == "Middle"
    assert job["result"]["changes"] == {
        "kept": [0, 1, 2],
        "new": [],
        "gone": [],
        "split": [],
        "joined": [],
        "basis": "ids",
        "rows": {"kept": 89, "moved": 1, "new": 3},
        "moves": [{"from": 0, "to": 1, "rows": 1, "ids": ["c0"]}],
    }


def test_every_view_shows_the_kept_numbers(daemon):
    rows = blobs()[np.arange(90) % 3 > 0]
    job = fit(daemon, as_csv(rows), previous=fit(daemon)["id"])
    path, labels = f"/v2/jobs/{job['id']}", [1, 2] * 30
    assert job["result"]["labels"] == daemon.get(f"{path}/labels").json()["labels"] == labels
    assert predict(daemon, f"jobs/{job['id']}", as_csv(rows))["labels"] == labels
    assert [each["cluster"] for each in daemon.get(f"{path}/profile").json()["clusters"]] == [1, 2]
    assert daemon.get(f"{path}/rows?cluster=2").json()["rows"][0]["row"] == 2
    assert fit(daemon, previous=job["id"])["result"]["labels"] == [3, 1, 2] * 30


def test_a_queued_refit_survives_its_source_and_a_restart(start):
    kith = start()
    first = fit(kith)["id"]
    busy = kith.occupy()
    refit = kith.post(f"/v2/jobs?previous={first}", as_csv(blobs()[::-1])).json()["id"]
    kith.delete(f"/v2/jobs/{first}")
    kith.stop()
    kith.start()
    kith.delete(f"/v2/jobs/{busy}")
    assert kith.wait(refit)["result"]["labels"] == SMALL_LABELS[::-1]
