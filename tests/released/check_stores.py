"""Today's daemon on a store that the release wrote. KITH_RELEASED_BINARY names the release."""

import os

import pytest

from tests.support.daemon import BINARY, Daemon
from tests.support.stores import PostgresStore, SqliteStore
from tests.support.tables import SMALL, SMALL_LABELS

HEADER, *ROWS = SMALL.decode().splitlines()
TABLE = "\n".join(
    [f"key,{HEADER},city", "gap,,,Oslo"]
    + [f"k{row},{cells},{'Oslo' if row % 3 else 'Lyon'}" for row, cells in enumerate(ROWS)]
)
JOBS = [
    {"id": "key", "name": "naïve"},
    {"categorical": "city", "missing": "median", "noise": "mark"},
    {"method": "paper", "clusters": 3, "metric": "cosine"},
    {"method": "asc", "clusters": 3, "scale": "robust"},
]
UNCHANGED = ["", "/labels", "/labels?format=csv", "/graph", "/embedding", "/rows?rows=1,2,3"]
RETRY = {"Idempotency-Key": "once"}


def holds(today, released):
    """Whether a reply has all that it had. Objects may have gained members."""
    if isinstance(released, dict):
        return all(holds(today[name], value) for name, value in released.items())
    if isinstance(released, list):
        return len(today) == len(released) and all(map(holds, today, released))
    return today == released


def views(kith, job):
    replies = {ending: kith.get(f"/v1/jobs/{job}{ending}") for ending in UNCHANGED}
    assert {reply.status_code for reply in replies.values()} == {200}
    seen = {
        ending: reply.json() if "json" in reply.headers["Content-Type"] else reply.text
        for ending, reply in replies.items()
    }
    profile = kith.get(f"/v1/jobs/{job}/profile").json()
    seen["profile"] = [profile["columns"], [c["size"] for c in profile["clusters"]]]
    seen["predicted"] = kith.post(f"/v1/jobs/{job}/predict", TABLE).json()["labels"]
    return seen


@pytest.fixture(scope="module", params=["sqlite", "postgres"])
def upgraded(request, tmp_path_factory):
    """Today's daemon, what the release said of each job, and the ids of two other jobs."""
    folder = tmp_path_factory.mktemp("upgrade")
    is_sqlite = request.param == "sqlite"
    store = (
        SqliteStore(folder / "store")
        if is_sqlite
        else PostgresStore(request.getfixturevalue("postgres"))
    )
    kith = Daemon(folder, "--workers", 1, *store.flags, binary=os.environ["KITH_RELEASED_BINARY"])
    try:
        jobs = [kith.cluster(TABLE, **params)["id"] for params in JOBS]
        said = {job: views(kith, job) for job in jobs}
        keyed = kith.post("/v1/cluster", SMALL, headers=RETRY).json()["id"]
        busy = kith.occupy()
        # Training networks is never small, so this job waits for the worker.
        queued = kith.submit(TABLE, method="spectralnet", clusters=3)
        assert kith.job(queued)["status"] == "queued"
        kith.stop()
        kith.binary = BINARY
        kith.start()
        kith.cancel(busy)
        yield kith, said, {"keyed": keyed, "queued": queued}
    finally:
        kith.stop()


def test_finished_jobs_say_what_they_said(upgraded):
    kith, said, _ = upgraded
    for job, before in said.items():
        now = views(kith, job)
        for ending, reply in before.items():
            assert holds(now[ending], reply), (before[""]["given"], ending)
        assert kith.get(f"/v2/jobs/{job}/plot.svg").status_code == 200


def test_they_say_that_they_have_no_tree(upgraded):
    kith, said, _ = upgraded
    for ending in ("tree", "labels?clusters=2"):
        reply = kith.get(f"/v2/jobs/{next(iter(said))}/{ending}")
        assert (reply.status_code, reply.json()["code"]) == (409, "no_tree")


def test_a_queued_job_runs_with_the_first_defaults(upgraded):
    kith, _, ids = upgraded
    job = kith.wait(ids["queued"])
    assert (job["status"], job["input"]["columns"]) == ("succeeded", ["x1", "x2"])
    assert job["result"]["labels"][0] is None and job["result"]["clusters"] == 3


def test_each_can_be_made_a_model_and_be_refitted(upgraded):
    kith, said, _ = upgraded
    for job, before in said.items():
        assert kith.request("PUT", "/v2/models/old", json={"job": job}).status_code == 201
        assert kith.post("/v2/models/old/predict", TABLE).json()["labels"] == before["predicted"]
        refit = kith.post("/v2/cluster?previous=old", TABLE).json()["result"]
        assert refit["changes"]["kept"] == list(range(before[""]["result"]["clusters"]))


def test_an_idempotency_key_still_finds_its_job(upgraded):
    kith, _, ids = upgraded
    assert kith.post("/v1/cluster", SMALL, headers=RETRY).json()["id"] == ids["keyed"]
    assert kith.post("/v2/cluster", SMALL, headers=RETRY).status_code == 409


def test_they_can_be_named_and_be_a_source(upgraded):
    kith, _, ids = upgraded
    named = kith.request("PATCH", f"/v2/jobs/{ids['keyed']}", json={"names": {"1": "Mine"}}).json()
    assert named["result"]["names"] == ["Cluster 0", "Mine", "Cluster 2"]
    inner = kith.post("/v2/cluster", params={"source": ids["keyed"], "within": 1}).json()
    assert [label is not None for label in inner["result"]["labels"]] == [
        label == 1 for label in SMALL_LABELS
    ]
