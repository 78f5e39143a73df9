"""The job document."""

import json
import subprocess
import sys
from collections import Counter
from datetime import datetime

import pytest

from tests.cli.command import CUSTOMERS, RINGS, ROOT, SENSORS, as_csv, blobs, cluster, fit, kith


@pytest.mark.parametrize(
    ("table", "sizes"),
    [
        (RINGS, [600, 350, 150]),
        (CUSTOMERS, [260, 220, 180, 120]),
        (SENSORS, [190, 160, 130, 110, 90, 70]),
    ],
)
def test_the_examples_give_the_groups_they_were_made_from(table, sizes):
    assert fit(table)["result"]["sizes"] == sizes


def test_the_examples_are_what_their_generator_writes(tmp_path):
    subprocess.run([sys.executable, ROOT / "examples/generate.py", tmp_path], check=True)
    for table in (RINGS, CUSTOMERS, SENSORS):
        assert (tmp_path / table.name).read_bytes() == table.read_bytes()


def test_the_figures_agree_with_each_other():
    job = cluster(RINGS, "--method", "paper", "--clusters", 3)
    result, graph, nodes = job["result"], job["result"]["graph"], job["input"]["rows"]
    assert Counter(result["labels"]) == dict(enumerate(result["sizes"]))
    assert result["edge_percent"] == pytest.approx(200 * graph["edges"] / nodes / (nodes - 1), 1e-5)
    assert (graph["nodes"], graph["neighbors"], graph["recall"]) == (nodes, "exact", 1)
    bins = graph["k"]["histogram"]
    assert sum(b["count"] for b in bins) == nodes and len(bins) <= 40
    assert bins[0]["from"] == graph["k"]["min"] and bins[-1]["from"] <= graph["k"]["max"]
    assert graph["k"]["max"] <= bins[-1]["to"]
    total = result["timings_ms"].pop("total")
    assert total == pytest.approx(sum(result["timings_ms"].values()), abs=0.01) and total > 0
    assert datetime.fromisoformat(job["started_at"]).utcoffset().total_seconds() == 0
    assert "scores" not in result and job["error"] is None


def test_the_input_is_described():
    described = cluster(CUSTOMERS)["input"]
    assert (described["rows"], described["format"]) == (780, "csv")
    assert described["columns"][:2] == ["age", "orders_per_year"]
    assert described["detected"]["delimiter"] == "," and described["detected"]["header"] is True
    reasons = {column["name"]: column["reason"] for column in described["ignored_columns"]}
    assert (reasons["city"], reasons["joined"]) == ("text", "date") and "customer_id" in reasons


def test_skipped_rows_keep_their_place_and_only_labelled_rows_are_scored():
    points, truth = blobs()
    rows = [[f"r{i}", *point, "abc"[truth[i]]] for i, point in enumerate(points)]
    rows[0][1] = ""
    rows[1][3] = ""
    rows[2][3] = "b"
    job = cluster(as_csv(rows, ["key", "x", "y", "kind"]), "--id=key", "--truth=kind")
    assert job["result"]["labels"] == [None, *truth[1:]]
    assert job["result"]["ids"] == [row[0] for row in rows]
    assert job["input"]["skipped_rows"] == 1 and job["warnings"]
    assert job["result"]["scores"]["acc"] == pytest.approx(117 / 118)


@pytest.mark.parametrize(
    "flags",
    [
        [],
        ["--method=paper", "--ignore=age", "--ignore=city"],
        ["--method=asc", "--seed=5"],
        ["--metric=cosine", "--noise=mark", '--columns=["age","basket_eur","orders_per_year"]'],
    ],
)
def test_the_params_repeat_the_run(flags):
    first = cluster(CUSTOMERS, *flags)
    again = cluster(
        CUSTOMERS,
        *(
            f"--{name}={value if isinstance(value, str) else json.dumps(value)}"
            for name, value in first["params"].items()
        ),
    )
    assert again["result"]["labels"] == first["result"]["labels"]
    assert (again["params"], again["warnings"]) == (first["params"], first["warnings"])
    assert set(first["given"]) == {flag[2:].split("=")[0] for flag in flags}


def test_a_parameter_of_another_method_draws_a_warning():
    assert [w["code"] for w in cluster(RINGS, "--quantizer=som")["warnings"]] == [
        "unused_parameter"
    ]


@pytest.mark.parametrize("method", ["auto", "paper"])
@pytest.mark.parametrize("shape", [((3000, 2000, 1000), 2), ((500, 300), 24)])
def test_threads_change_nothing(tmp_path, method, shape):
    points, truth = blobs(*shape)
    table = as_csv((points - [[27 * blob] for blob in truth]).round(4))
    outcomes = []
    for threads in (1, 2, 5):
        plot = tmp_path / f"{threads}.svg"
        result = cluster(table, "--method", method, "--threads", threads, "--plot", plot)["result"]
        del result["timings_ms"]
        outcomes.append((result, plot.read_bytes()))
    assert outcomes[0] == outcomes[1] == outcomes[2]


def test_format_csv_adds_the_clusters_to_the_table():
    done = kith("cluster", CUSTOMERS, "--format", "csv", "--seed=1", "--prototypes=9")
    lines = [line.rsplit(",", 2) for line in done.stdout.decode().splitlines()]
    assert [line[0] for line in lines] == CUSTOMERS.read_text().splitlines()
    assert lines[0][1:] == ["cluster", "confidence"]
    assert [int(line[1]) if line[1] else None for line in lines[1:]] == cluster(CUSTOMERS)[
        "result"
    ]["labels"]
    assert done.stderr.startswith(b"kith: warning: `prototypes` has no effect")
