"""`input=edges`: a list of edges or a matrix becomes a graph, and its nodes get the labels."""

import io
import itertools

import numpy as np
import pandas as pd
import pytest
from scipy import sparse
from scipy.io import mmwrite
from sklearn.metrics import adjusted_rand_score

from tests.input.forms import saved, warnings_of


def communities(sizes, seed=0):
    """Each pair of nodes is joined at random, far more often within a community."""
    random = np.random.default_rng(seed)
    truth = np.repeat(range(len(sizes)), sizes)
    pairs = np.array(list(itertools.combinations(range(len(truth)), 2)))
    inside = truth[pairs[:, 0]] == truth[pairs[:, 1]]
    pairs = pairs[random.random(len(pairs)) < np.where(inside, 0.6, 0.02)]
    edges = pd.DataFrame(pairs, columns=["source", "target"])
    return edges.assign(weight=random.integers(2, 9, len(edges)) / 4), truth


EDGES, TRUTH = communities([20, 24, 28])
NODES = len(TRUTH)
MATRIX = sparse.coo_array((EDGES.weight, (EDGES.source, EDGES.target)), (NODES, NODES))
MATRIX = (MATRIX + MATRIX.T).tocsr()


def nodes_of(fit, data, **params):
    text = fit.labeled(data, input="edges", **params).decode()
    return pd.read_csv(
        io.StringIO(text), sep=None, engine="python", dtype={"node": str}, keep_default_na=False
    )


def plain(edges, **options):
    return edges.to_csv(index=False, **options)


FILES = {
    "csv": plain(EDGES),
    "no header": plain(EDGES, header=False),
    "other names": plain(EDGES.set_axis(["a", "b", "count"], axis=1)),
    "another order": plain(EDGES[["weight", "target", "source"]].rename(columns=str.title)),
    "row labels": EDGES.set_axis(["u", "v", "w"], axis=1).to_csv(),
    "shuffled": plain(EDGES.sample(frac=1, random_state=0)),
    "both ways": plain(
        pd.concat([EDGES, EDGES.rename(columns={"source": "target", "target": "source"})]).assign(
            weight=lambda edges: edges.weight / 2
        )
    ),
    "totals": plain(EDGES) + f"Total,,{EDGES.weight.sum()}\n",
    "floats": plain(EDGES.astype(float)),
    "decimal commas": plain(EDGES, sep=";", decimal=","),
    "spaces": plain(EDGES, sep=" ", header=False),
    "SNAP": "# Undirected graph\n# FromNodeId\tToNodeId\n" + plain(EDGES, sep="\t", header=False),
    "KONECT": "% sym positive\n% 300 72 72\n" + plain(EDGES, sep=" ", header=False),
    "JSON": EDGES.to_json(orient="records"),
    "JSON arrays": EDGES.to_json(orient="values"),
    "xlsx": saved(lambda file: EDGES.to_excel(file, index=False)),
    "Parquet": saved(EDGES.to_parquet),
    "npy": saved(lambda file: np.save(file, EDGES.values)),
    "npz": saved(lambda file: sparse.save_npz(file, MATRIX)),
}


@pytest.mark.parametrize("name", FILES)
def test_every_form_gives_the_same_nodes(fit, name):
    nodes = nodes_of(fit, FILES[name])
    assert list(nodes.node) == list(map(str, range(NODES)))
    assert list(nodes.degree) == list(np.diff(MATRIX.indptr))
    assert list(nodes.strength) == list(MATRIX.sum(axis=1))


def test_matrix_market_counts_its_nodes_from_1(fit):
    nodes = nodes_of(fit, saved(lambda file: mmwrite(file, MATRIX)))
    assert list(nodes.node) == list(map(str, range(1, NODES + 1)))
    assert list(nodes.strength) == list(MATRIX.sum(axis=1))


@pytest.mark.parametrize("header", ["", "person,friend\n", "from,to\n"])
def test_words_as_nodes_keep_their_order_and_their_spelling(fit, header):
    nodes = nodes_of(fit, header + 'Zoë,NA\n"Bo, Jr.",007\n7,Zoë\n007,7\n#tag,7\ntotal,7\n')
    assert list(nodes.node) == ["Zoë", "NA", "Bo, Jr.", "007", "7", "#tag", "total"]
    assert list(nodes.degree) == [2, 1, 1, 2, 4, 1, 1]


def test_group_names_above_the_header_are_no_edge(fit):
    nodes = nodes_of(fit, "Details,,Values\n" + plain(EDGES))
    assert list(nodes.strength) == list(MATRIX.sum(axis=1))


def test_long_identifiers_stay_apart(fit):
    edges = EDGES.assign(source=EDGES.source + 2**60, target=EDGES.target + 2**60)
    for data in plain(edges), saved(edges.to_parquet):
        assert list(nodes_of(fit, data).node) == [str(2**60 + node) for node in range(NODES)]


def test_parameters_name_the_columns(fit):
    data = plain(EDGES.assign(year=2024).set_axis(["a", "b", "kg", "year"], axis=1).iloc[:, ::-1])
    named = nodes_of(fit, data, columns="a,3", weight="KG")
    assert list(named.strength) == list(MATRIX.sum(axis=1))
    job = fit.job(plain(EDGES.rename(columns={"weight": "kg"})), input="edges")
    assert "column 3" in warnings_of(job)["edges_unweighted"]
    assert "strength" not in nodes_of(fit, plain(EDGES), ignore="weight")


def test_loops_and_rows_that_are_no_edges_leave_their_nodes(fit):
    data = plain(EDGES) + "80,80,1\n81,,1\n82,0,\n83,0,0\n"
    nodes = nodes_of(fit, data)
    assert list(nodes.node[-4:]) == ["80", "81", "82", "83"] and not nodes.degree[-4:].any()
    assert {"loops_skipped", "edges_skipped"} <= warnings_of(fit.job(data, input="edges")).keys()
    assert f"line {len(EDGES) + 3}" in fit.refusal(data, input="edges", missing="error")


@pytest.mark.parametrize(
    "data, params, words",
    [
        ("source,target,weight\na,b,1\nb,c,-1\n", {}, '"-1" on line 3'),
        ("source,target,weight\na,b,1\nb,c,heavy\n", {}, '"heavy" on line 3'),
        ("source,target,weight\na,b,\nb,c,\nc,a,\n", {}, "Column 3 holds the edges' weights"),
        ("source,target\n", {}, "no edge"),
        ("a\nb\nc\n", {}, "a source and a target"),
        (FILES["csv"], {"truth": "weight"}, "`truth` does not apply"),
        (FILES["csv"], {"columns": "source"}, "two columns"),
        (FILES["csv"], {"weight": "mass"}, '"mass"'),
        (saved(lambda file: sparse.save_npz(file, MATRIX[:5])), {}, "must be square"),
    ],
    ids=itertools.count(),
)
def test_a_fault_is_named(fit, data, params, words):
    assert words in fit.refusal(data, input="edges", **params)


def test_a_large_graph_without_triangles_gives_its_communities(fit):
    """Merging neighbours mixes them, since three edges in ten lead anywhere."""
    nodes, groups = 60_000, 40
    source, anywhere = np.random.default_rng(0).integers(nodes, size=(2, 8 * nodes))
    stays = np.random.default_rng(1).random(len(source)) > 0.3
    target = np.where(stays, anywhere // groups * groups + source % groups, anywhere)
    edges = saved(lambda file: np.save(file, np.column_stack([source, target])))
    result = fit.job(edges, input="edges")["result"]
    assert (result["clusters"], result["structure"]["verdict"]) == (groups, "clear")
    assert adjusted_rand_score(np.array(result["ids"], int) % groups, result["labels"]) > 0.99
