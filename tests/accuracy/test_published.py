"""Floors under the default method's scores on the published sets."""

import numpy as np
import pytest

from tests.accuracy.scoring import ari, classes, labels_of, published, run, score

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


@pytest.mark.parametrize(
    ("folder", "given", "floor"),
    [
        ("battery", True, 0.85),
        ("battery", False, 0.82),
        ("noise", True, 0.99),
        ("noise", False, 0.99),
    ],
)
def test_the_mean_of_a_folder(folder, given, floor):
    assert np.mean([score(*one, given) for one in published(f"{folder}/*")]) >= floor


def test_the_mean_of_the_real_tables():
    tables = published("battery/uci_*") + [published(f"paper/{name}")[0] for name in REAL_TABLES]
    assert len(tables) == 11
    assert np.mean([score(*table, True) for table in tables]) >= 0.48


@pytest.mark.parametrize("name", PAPER)
def test_the_papers_figures_are_reached(name):
    [table] = published(f"paper/{name}")
    assert score(*table, True) >= PAPER[name][0] - 0.02
    assert score(*table, False) >= PAPER[name][1] - 0.02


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
    assert ari(plain, labels_of(run(points * 37.3 - 1234.5))) >= 0.99
    assert ari(plain, labels_of(run(points * 1e-3 + 50))) >= 0.99
