"""Floors under the default method's scores on the published sets."""

import numpy as np
import pandas
import pytest

from tests.accuracy.scoring import ari, classes, fit, labels_of, published, run, score, shared_files

REAL_TABLES = "iris wine imageseg satellite pendigits".split()
# ARI with C given and with C unknown (Alshammari, Stavrakakis and Takatsuka, 2021).
PAPER = {
    "sparse303": (0.990, 0.990),
    "ring238": (0.976, 0.976),
    "aggregation": (0.978, 0.903),
    "sparse622": (0.931, 0.936),
    "iris": (0.740, 0.558),
    "wine": (0.331, 0.408),
    "imageseg": (0.498, 0.094),
    "satellite": (0.466, 0.080),
    "pendigits": (0.712, 0.049),
    "magic": (0.065, 0.038),
}


# Every method is near chance on magic, and two segments of its learnt space miss the classes.
BELOW_THE_PAPER = {("magic", True)}


@pytest.mark.parametrize(
    ("folder", "given", "floor"),
    [
        ("battery", True, 0.85),
        ("battery", False, 0.81),
        ("noise", True, 0.99),
        ("noise", False, 0.99),
    ],
)
def test_the_mean_of_a_folder_of_shapes(folder, given, floor):
    assert np.mean([score(*one, given, command="fit") for one in published(f"{folder}/*")]) >= floor


@pytest.mark.parametrize(
    ("folder", "given", "floor"),
    [
        ("numeric", True, 0.68),
        ("numeric", False, 0.58),
        ("mixed", True, 0.3),
        ("mixed", False, 0.26),
    ],
)
def test_the_mean_of_a_folder_of_tables(folder, given, floor):
    def score_of(path):
        clusters = pandas.read_csv(path)["label"].nunique() if given else "auto"
        return fit(path, "--truth", "label", "--clusters", clusters)["result"]["scores"]["ari"]

    assert np.mean([score_of(path) for path in shared_files(f"{folder}/*.csv")]) >= floor


@pytest.mark.parametrize(("given", "floor"), [(True, 0.6), (False, 0.55)])
def test_the_mean_of_the_embeddings(given, floor):
    def score_of(path):
        truth = pandas.read_csv(path.with_suffix(".csv"))["label"].factorize()[0] + 1
        return score(path, truth, given, command="fit")

    assert np.mean([score_of(path) for path in shared_files("text/*.npy")]) >= floor


@pytest.mark.parametrize(("given", "floor"), [(True, 0.68), (False, 0.56)])
def test_the_mean_of_the_graphs(given, floor):
    def score_of(path):
        known = pandas.read_csv(str(path).replace(".edges", ".labels"), dtype=str, index_col=0)
        clusters = known["label"].nunique() if given else "auto"
        job = fit(path, "--input", "edges", "--clusters", clusters)
        truth = known["label"][[*map(str, job["result"]["ids"])]].factorize()[0] + 1
        return ari(truth, labels_of(job))

    assert np.mean([score_of(path) for path in shared_files("graphs/*.edges.csv")]) >= floor


def test_the_mean_of_the_real_tables_under_v1():
    tables = published("battery/uci_*") + [published(f"paper/{name}")[0] for name in REAL_TABLES]
    assert len(tables) == 11
    assert np.mean([score(*table, True) for table in tables]) >= 0.48


@pytest.mark.parametrize("given", [True, False])
@pytest.mark.parametrize("name", PAPER)
def test_the_papers_figures_are_reached(name, given, request):
    [table] = published(f"paper/{name}")
    if (name, given) in BELOW_THE_PAPER:
        request.applymarker(pytest.mark.xfail(reason="see docs/accuracy.md", strict=True))
    assert score(*table, given, command="fit") >= PAPER[name][not given] - 0.02


def test_a_hundred_clusters():
    [grid], [wave] = published("large/sipu_birch1"), published("large/sipu_birch2")
    for dropped in (0, 3, 6):
        assert score(grid[0][dropped:], grid[1][dropped:], True) >= 0.95
    assert score(*wave, True) >= 0.99
    job = run(wave[0], "--max-clusters", 150)
    assert abs(job["result"]["clusters"] - 100) <= 5
    assert job["params"]["scale"] == "none"


@pytest.mark.parametrize("name", ["lines_30", "rings_30"])
@pytest.mark.parametrize("given", [True, False])
def test_noise_is_marked(name, given):
    [(points, truth)] = published(f"noise/{name}")
    labels = labels_of(
        run(points, "--noise", "mark", "--clusters", classes(truth) if given else "auto")
    )
    assert np.mean(labels[truth == 0] == -1) >= 0.6
    assert np.mean(labels[truth != 0] == -1) <= 0.05


@pytest.mark.parametrize(
    "name", ["paper/aggregation", "paper/imageseg", "battery/uci_yeast", "battery/sipu_s4"]
)
def test_ties_and_overlap_do_not_let_the_row_order_or_the_unit_in(name):
    [(points, _)] = published(name)
    order = np.random.default_rng(0).permutation(len(points))
    plain = labels_of(run(points)) + 1
    assert ari(plain[order], labels_of(run(points[order]))) >= 0.99
    # Under scale=auto the origin does count: an amount is unskewed from its zero.
    ranged = labels_of(run(points, "--scale", "range")) + 1
    for moved in (points * 37.3 - 1234.5, points * 1e-3 + 50):
        assert ari(ranged, labels_of(run(moved, "--scale", "range"))) >= 0.99
