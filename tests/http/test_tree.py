"""The tree of a job: its other cuts, the names in it, and clustering within one cluster."""

import json
from collections import Counter

import numpy as np
import pytest

from tests.cli.command import fit
from tests.support.tables import SMALL, as_csv

SIZES = [90, 70, 50, 40]
# Two pairs of blobs, with the pairs far apart.
CENTRES = np.array([[0, 0], [14, 0], [200, 0], [200, 14]])
GROUPS = np.repeat(np.arange(4), SIZES)
TABLE = as_csv(CENTRES[GROUPS] + np.random.default_rng(0).normal(size=(len(GROUPS), 2)))


def run(daemon, data=TABLE, **params):
    reply = daemon.post("/v2/cluster", data, params={"scale": "none"} | params)
    assert reply.status_code == 200, reply.text
    return reply.headers["Location"], reply.json()


def view(daemon, path, **params):
    reply = daemon.get(path, params=params)
    assert reply.status_code == 200, reply.text
    return reply.json()


def rename(daemon, path, body, status=200, **params):
    reply = daemon.request("PATCH", path, json=body, params=params)
    assert reply.status_code == status, reply.text
    return reply.json()


def test_the_tree_adds_up_and_holds_the_answer(daemon):
    path, job = run(daemon, clusters=4)
    nodes = view(daemon, f"{path}/tree")["nodes"]
    assert [node["id"] for node in nodes] == list(range(len(nodes)))
    assert (nodes[0]["parent"], nodes[0]["size"]) == (None, len(GROUPS))
    below = Counter()
    for node in nodes[1:]:
        below[node["parent"]] += node["size"]
    assert all(nodes[parent]["size"] == size for parent, size in below.items())
    answer = {n["cluster"]: (n["size"], n["name"]) for n in nodes if n["cluster"] is not None}
    assert answer == dict(enumerate(zip(SIZES, job["result"]["names"], strict=True)))
    levels = [level["clusters"] for level in job["result"]["levels"]]
    assert 4 in levels and levels == sorted(set(levels))


def test_a_finer_cut_lies_within_a_coarser_one(daemon):
    path, job = run(daemon, clusters=4)
    cuts = [view(daemon, f"{path}/labels", clusters=count) for count in range(1, 5)]
    assert [len(set(cut["labels"])) for cut in cuts] == [len(cut["names"]) for cut in cuts]
    assert [len(cut["names"]) for cut in cuts] == [1, 2, 3, 4]
    for coarse, fine in zip(cuts, cuts[1:], strict=False):
        assert len(set(zip(coarse["labels"], fine["labels"], strict=True))) == len(fine["names"])
    assert cuts[-1]["labels"] == job["result"]["labels"]


def test_every_view_takes_the_cut(daemon):
    path, _ = run(daemon, clusters=4)
    labels = view(daemon, f"{path}/labels", clusters=2)["labels"]
    profile = view(daemon, f"{path}/profile", clusters=2)
    assert [cluster["size"] for cluster in profile["clusters"]] == np.bincount(labels).tolist()
    rows = view(daemon, f"{path}/rows", rows="1,250", clusters=2)["rows"]
    assert [row["cluster"] for row in rows] == [labels[0], labels[-1]]
    assert "2 clusters" in daemon.get(f"{path}/plot.svg?clusters=2").text
    table = daemon.get(f"{path}/labels?clusters=2&format=csv").text.splitlines()[1:]
    assert [int(line.split(",")[2]) for line in table] == labels
    points = daemon.get(f"{path}/points?clusters=2").content
    start = 8 + int.from_bytes(points[4:8], "little") + 12 * len(labels)
    assert np.frombuffer(points, "<i4", len(labels), start).tolist() == labels


def test_a_cut_that_is_not_there_says_why(daemon):
    path, _ = run(daemon)
    too_fine = daemon.get(f"{path}/labels?clusters=251")
    assert (too_fine.status_code, too_fine.json()["code"]) == (422, "too_many_clusters")
    assert daemon.get(f"{path}/labels?clusters=0").status_code == 400
    path, job = run(daemon, method="paper", clusters=4)
    assert job["result"]["levels"] == [{"clusters": 4, "score": 1}]
    for ending in ("tree", "labels?clusters=2"):
        reply = daemon.get(f"{path}/{ending}")
        assert (reply.status_code, reply.json()["code"]) == (409, "no_tree")


def test_the_command_line_writes_the_same_tree(daemon, tmp_path):
    path, job = run(daemon)
    printed = fit(TABLE, "--scale=none", "--tree", tmp_path / "tree.json")
    assert json.loads((tmp_path / "tree.json").read_text()) == view(daemon, f"{path}/tree")
    assert (printed["params"], printed["result"]["names"]) == (
        job["params"],
        job["result"]["names"],
    )


def test_own_names_show_everywhere_and_can_be_taken_back(kith):
    path, job = run(kith, clusters=4)
    found, odd = job["result"]["names"], 'a "b", {c}: [d]\\ <é>'
    renamed = rename(kith, path, {"name": "May", "names": {"1": odd}})
    expected = [found[0], odd, *found[2:]]
    assert (renamed["name"], renamed["result"]["names"]) == ("May", expected)
    assert view(kith, path)["result"] == job["result"] | {"names": expected}
    listed = {job["id"]: job for job in view(kith, "/v1/jobs")["jobs"]}[job["id"]]
    assert listed["result"]["names"] == expected
    assert [n["cluster"] for n in view(kith, f"{path}/tree")["nodes"] if n["name"] == odd] == [1]

    again = rename(kith, path, {"names": ["A", None, "C", ""]})
    assert (again["name"], again["result"]["names"]) == ("May", ["A", found[1], "C", found[3]])
    cleared = rename(kith, path, {"name": None, "names": None})
    assert (cleared["name"], cleared["result"]["names"]) == (None, found)


def test_a_cluster_has_one_name_in_every_cut(daemon):
    path, _ = run(daemon, clusters=4)
    job = rename(daemon, path, {"names": ["A", "B", "C"]}, clusters=3)
    assert view(daemon, f"{path}/labels", clusters=3)["names"] == ["A", "B", "C"]
    assert len({"A", "B", "C"} & set(job["result"]["names"])) == 2


@pytest.mark.parametrize(
    ("body", "message"),
    [
        ({"names": ["one"]}, "needs 3"),
        ({"names": {"3": "x"}}, "no cluster 3"),
        ({"names": {"-1": "x"}}, "cluster's number"),
        ({"names": {"0": 7}}, "null or a text"),
        ({"names": {"0": "x" * 201}}, "200 bytes"),
        ({"names": "x"}, "must be an array"),
        ({"name": 5}, "must be a text"),
        ({"name": "x", "labels": []}, '"labels"'),
        (["x"], "must be JSON"),
    ],
)
def test_wrong_names_change_nothing(daemon, body, message):
    path, job = run(daemon, SMALL, clusters=3)
    assert message in rename(daemon, path, body, status=400)["detail"]
    assert view(daemon, path) == job


def test_cells_are_escaped_unless_asked_not_to(daemon):
    header, *rows = SMALL.decode().splitlines()
    table = "\n".join([f"{header},phone", *(f"{row},+44 20 7946" for row in rows)])
    path, _ = run(daemon, table, ignore="phone")
    assert ",'+44 20 7946," in daemon.get(f"{path}/labels?format=csv").text
    assert ",+44 20 7946," in daemon.get(f"{path}/labels?format=csv&escape=false").text


def test_within_clusters_only_the_rows_of_one_cluster(daemon):
    path, job = run(daemon, clusters=2)
    inner_path, inner = run(daemon, None, source=job["id"], within=1, clusters=2)
    expected = [None if group < 2 else int(group) - 2 for group in GROUPS]
    assert inner["result"]["labels"] == expected
    assert (inner["given"]["source"], inner["given"]["within"]) == (job["id"], 1)

    daemon.delete(path)
    _, again = run(daemon, None, source=inner["id"], clusters=2)
    assert again["result"]["labels"] == expected
    table = daemon.get(f"{inner_path}/labels?format=csv").text.splitlines()[1:]
    assert [line.split(",")[2] for line in table] == [str(k).replace("None", "") for k in expected]


def test_within_may_name_a_cluster_of_another_cut(daemon):
    _, job = run(daemon, clusters=4)
    _, inner = run(daemon, None, source=job["id"], within=0, source_clusters=2, clusters=2)
    assert inner["result"]["sizes"] == SIZES[:2]
    for params, message in [
        ({"source": job["id"], "within": 4}, "no cluster 4"),
        ({"source": job["id"], "source_clusters": 2}, "`within` too"),
    ]:
        reply = daemon.post("/v2/cluster", params=params)
        assert reply.status_code == 400 and message in reply.json()["detail"]
    assert "`source`" in daemon.post("/v2/cluster?within=0", TABLE).json()["detail"]


def test_the_rows_of_a_cluster_come_in_pages(daemon):
    path, _ = run(daemon, clusters=4)
    page = view(daemon, f"{path}/rows", cluster=1, clusters=2, offset=80, limit=20)
    assert (page["total"], page["next_offset"]) == (90, None)
    assert [row["row"] for row in page["rows"]] == list(range(241, 251))
    for query in ("cluster=4", "cluster=x", "cluster=0&offset=-1", "cluster=0&rows=1"):
        assert daemon.get(f"{path}/rows?{query}").status_code == 400
