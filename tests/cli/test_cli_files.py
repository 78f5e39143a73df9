"""The plot, the profile, the graph and the embedding."""

from collections import Counter
from xml.etree import ElementTree

import numpy as np
import pandas as pd
import pytest

from tests.cli.command import CUSTOMERS, RINGS, as_csv, blobs, cluster, strict_json

SVG = "{http://www.w3.org/2000/svg}"


def plot_of(tmp_path, table, *flags):
    job = cluster(table, "--plot", tmp_path / "plot.svg", *flags)
    return job, ElementTree.parse(tmp_path / "plot.svg").getroot()


def marks_of(svg):
    """The marks of each cluster, in order."""
    return svg.findall(f"{SVG}g[@fill-opacity]")[1:]


def test_two_columns_are_drawn_as_they_are(tmp_path):
    job, svg = plot_of(tmp_path, RINGS)
    table = pd.read_csv(RINGS).to_numpy()[np.argsort(job["result"]["labels"], kind="stable")]
    drawn = np.array([[float(m.get("cx")), float(m.get("cy"))] for g in marks_of(svg) for m in g])
    (across, left), (down, top) = (np.polyfit(table[:, i], drawn[:, i], 1) for i in (0, 1))
    assert np.abs(table * [across, down] + [left, top] - drawn).max() < 0.1
    assert across == pytest.approx(-down, 1e-3) and across > 0
    ticks = [t for t in svg.find(f"{SVG}g[@font-size='12']").iter(f"{SVG}text")]
    on_x = [t for t in ticks if t.get("text-anchor") == "middle"]
    assert len(on_x) >= 3
    for tick in on_x:
        assert float(tick.get("x")) == pytest.approx(left + across * float(tick.text), abs=0.2)


def test_a_large_table_is_sampled_without_losing_a_small_cluster(tmp_path):
    _, svg = plot_of(tmp_path, as_csv(blobs((15000, 25))[0].round(3)), "--clusters=2")
    assert [len(group) for group in marks_of(svg)] == [11975, 25]
    assert "A sample of 12,000" in "".join(svg.itertext())


def test_markup_and_control_characters_stay_text(tmp_path):
    markup = "<script>alert(1)</script>&amp;]]>"
    table = as_csv(blobs()[0], [markup, "b\x01\\ell"])
    job, svg = plot_of(tmp_path, table, "--name", f'"{markup}"\x07')
    assert job["name"] == f'"{markup}"\x07' and job["input"]["columns"][0] == markup
    assert {markup, f'"{markup}" '} < {text.text for text in svg.iter(f"{SVG}text")}
    tags = Counter(element.tag.removeprefix(SVG) for element in svg.iter())
    assert set(tags) <= {"svg", "title", "rect", "g", "text", "path", "circle"}
    assert not any("style" in element.attrib for element in svg.iter())


def test_the_profile_matches_pandas(tmp_path):
    everything = pd.read_csv(CUSTOMERS).dropna(ignore_index=True)
    job = cluster(
        everything.to_csv(index=False), "--id=customer_id", "--profile", tmp_path / "profile.json"
    )
    profile = strict_json((tmp_path / "profile.json").read_bytes())
    table, labels = everything[profile["columns"]], np.array(job["result"]["labels"])
    assert profile["overall"]["sd"] == pytest.approx(table.std(ddof=0).tolist(), 1e-5)
    assert len(profile["clusters"]) == 4
    for found in profile["clusters"]:
        own, others = table[labels == found["cluster"]], table[labels != found["cluster"]]
        assert found["size"] == len(own) and found["mean"] == pytest.approx(own.mean().tolist())
        effects = (own.mean() - others.mean()) / table.std(ddof=0)
        strong = effects[effects.abs() >= 0.3].sort_values(key=abs, ascending=False)
        assert [trait["column"] for trait in found["distinctive"]] == strong.index.tolist()
        for trait in found["distinctive"]:
            column = trait["column"]
            assert trait["effect"] == pytest.approx(effects[column], 1e-5)
            assert trait["direction"] == ("higher" if effects[column] > 0 else "lower")
            assert trait["others_mean"] == pytest.approx(others[column].mean())
            assert trait["median"] == own[column].quantile(0.5, "lower")
            assert trait["overall"]["low"] == table[column].quantile(0.1, "lower")
        nearest = (((own - own.mean()) / table.std()) ** 2).sum(axis=1).nsmallest(3).index
        assert [(row["row"], row["id"], row["values"]) for row in found["typical_rows"]] == [
            (i + 1, everything.customer_id[i], table.loc[i].tolist()) for i in nearest
        ]


def test_a_category_is_profiled_as_a_share(tmp_path):
    points, truth = blobs()
    rows = [[*point, "north" if truth[i] else "south"] for i, point in enumerate(points)]
    flags = ["--categorical=side", "--clusters=3", "--profile", tmp_path / "profile.json"]
    cluster(as_csv(rows, ["x", "y", "side"]), *flags)
    first = strict_json((tmp_path / "profile.json").read_bytes())["clusters"][0]
    traits = {trait["column"]: trait for trait in first["distinctive"]}
    south = traits["side=south"]
    assert (south["category"], south["mean"], south["others_mean"]) == (True, 1, 0)
    assert not traits["x"]["category"]


def test_the_graph_and_embedding_count_the_users_rows(tmp_path):
    points, truth = blobs()
    order = np.random.default_rng(0).permutation(len(points))
    rows, truth = [["NA", 1], *points[order].tolist()], np.array([-1, *np.take(truth, order)])
    flags = [as_csv(rows), "--method=paper", "--clusters=3", "--graph"]
    job = cluster(*flags, tmp_path / "g.csv", "--embedding", tmp_path / "e.csv")
    edges = pd.read_csv(tmp_path / "g.csv")
    assert len(edges.drop_duplicates(["source", "target"])) == job["result"]["graph"]["edges"]
    assert (edges.source < edges.target).all() and edges.source.is_monotonic_increasing
    assert (truth[edges.source - 1] == truth[edges.target - 1]).all()
    assert edges.weight.between(0, 1, "right").all()

    cluster(*flags, tmp_path / "g.mtx")
    banner, shape, *entries = (tmp_path / "g.mtx").read_text().splitlines()
    assert banner == "%%MatrixMarket matrix coordinate real symmetric"
    assert shape == f"121 121 {len(edges)}"
    assert np.array_equal(np.loadtxt(entries), edges[["target", "source", "weight"]])

    embedding = pd.read_csv(tmp_path / "e.csv", index_col="row")
    assert embedding.index.tolist() == list(range(1, 122)) and embedding.loc[1].isna().all()
    assert list(embedding) == ["v1", "v2", "v3"]
    assert np.abs(embedding.groupby(truth).median().loc[0:].to_numpy()) == pytest.approx(np.eye(3))
