"""What the default method promises, on seeded data that needs no files."""

import io

import numpy as np
import pandas
import pytest

from bench.accuracy import families
from tests.accuracy.scoring import ari, codes, labels_of, run, score
from tests.cli.command import kith
from tests.support.tables import as_npy


def blobs_at(centres, sizes=150, spread=1.0):
    rng = np.random.default_rng(0)
    sizes = np.broadcast_to(sizes, len(centres))
    return families.stack(
        [
            at + spread * rng.normal(size=(size, len(at)))
            for at, size in zip(centres, sizes, strict=True)
        ]
    )


@pytest.mark.parametrize("given", [True, False])
def test_the_generated_families(given):
    scores = [score(*one, given) for one in families.generated(range(200, 202)).values()]
    assert np.mean(scores) >= (0.95 if given else 0.9)


@pytest.mark.parametrize("columns", [1, 2, 10])
@pytest.mark.parametrize("shape", ["normal", "uniform"])
def test_one_blob_is_one_cluster(shape, columns):
    job = run(getattr(np.random.default_rng(columns), shape)(size=(2000, columns)))
    assert job["result"]["sizes"] == [2000]
    assert codes(job) == ["no_clusters"]


def test_many_rows_reveal_a_shallow_valley():
    points, truth = families.blobs(np.random.default_rng(5), np.full(5, 10_000), np.ones(5), 2, 2.7)
    assert score(points, truth, False) >= 0.65


def test_tight_groups_of_near_copies_do_not_take_the_clusters():
    rng = np.random.default_rng(1)
    points, truth = blobs_at(5 * np.eye(40)[:5], sizes=250)
    copied = np.repeat(rng.permutation(len(points))[:20], 15)
    copies = points[copied] + 0.5 * rng.normal(size=(len(copied), 40))
    assert score(np.vstack([points, copies]), np.append(truth, truth[copied]), False) >= 0.85


def test_blobs_that_overlap_in_hundreds_of_columns_are_found():
    points, truth = blobs_at(4.5 * np.eye(300)[:4], sizes=400)
    assert score(points, truth, False) >= 0.8


def test_a_ratio_of_whole_numbers_does_not_let_rounding_choose_the_scale():
    rng = np.random.default_rng(0)
    points = np.column_stack([rng.integers(9, size=200), rng.integers(2, size=(200, 5))])
    scales = {run(points * factor + 50.5)["params"]["scale"] for factor in (1, 1e-3, 0.7, 37.3)}
    assert len(scales) == 1 and scales != {"range"}


def test_alternatives_are_ranked_and_max_clusters_holds():
    points, _ = blobs_at([(7 * i, 7 * j) for i in range(4) for j in range(3)])
    result = run(points)["result"]
    scores = [alternative["score"] for alternative in result["alternatives"]]
    assert result["clusters"] == 12
    assert 12 not in [alternative["clusters"] for alternative in result["alternatives"]]
    assert scores and scores == sorted(scores, reverse=True) and scores[0] <= 1
    assert run(points, "--max-clusters", 5)["result"]["clusters"] <= 5


def test_age_counts_beside_income():
    points, truth = blobs_at([(25, 40_000), (60, 40_000), (42, 90_000)], spread=np.array([4, 6000]))
    job = run(points)
    assert job["params"]["scale"] == "range"
    assert ari(truth, labels_of(job)) >= 0.99


def test_clusters_along_one_column_keep_their_geometry():
    points, truth = blobs_at([(0, 0), (40, 0), (80, 0)])
    job = run(points)
    assert job["params"]["scale"] == "none"
    assert ari(truth, labels_of(job)) == 1


def test_pictures_are_grouped_by_shape_and_not_by_brightness():
    rng = np.random.default_rng(0)
    truth = rng.integers(3, size=600)
    shapes = (rng.random((3, 64)) < 0.6) * rng.uniform(0.9, 1.1, (3, 64))
    brightness = rng.choice([30, 300], size=(600, 1))
    pixels = np.minimum(rng.poisson(shapes[truth] * brightness), 255)
    assert score(pixels, truth + 1, False, command="fit") == 1


@pytest.mark.parametrize("top", [10, 100])
def test_ratings_keep_their_level(top):
    rng = np.random.default_rng(0)
    truth = rng.integers(3, size=600)
    answers = np.array([0.1, 0.45, 0.8])[truth, None] + rng.normal(0, 0.2, (600, 20))
    assert score((top * answers.clip(0, 1)).round(), truth + 1, False, command="fit") >= 0.99


def test_cosine_ignores_length():
    points, truth = blobs_at(10 * np.eye(6)[:3])
    lengths = np.random.default_rng(0).lognormal(sigma=2, size=(len(points), 1))
    assert score(points * lengths, truth, False, "--metric", "cosine") == 1


def test_the_baseline_grows_with_the_dimension_and_not_with_the_columns():
    rng = np.random.default_rng(0)
    sheet = rng.uniform(size=(1000, 2)) @ families.rotation(rng, 20)[:2]
    assert run(sheet, "--scale", "none")["params"]["baseline"] in (6, 7)
    assert run(rng.uniform(size=(1000, 20)))["params"]["baseline"] == 16


def test_spare_groups_join_their_nearest():
    points, _ = blobs_at([(0, 0), (200, 0), (30, 0), (260, 0)], sizes=[200, 200, 200, 30])
    job = run(points, "--clusters", 2)
    assert job["result"]["labels"] == [0] * 200 + [1] * 200 + [0] * 200 + [1] * 30
    assert codes(job) == ["more_groups_than_clusters"]


@pytest.mark.parametrize(("columns", "gap", "least"), [(2, 6.5, 0.95), (10, 3.9, 0.85)])
def test_rows_with_a_code_for_missing_do_not_take_a_cluster(columns, gap, least):
    centres = gap * np.array([[0, 0], [1, 0], [0, 1]]) @ np.eye(columns)[:2]
    points, truth = blobs_at(centres, sizes=2000)
    points[::100, 1], truth[::100] = -999, 0
    assert score(points, truth, True) >= least


def test_a_tiny_cluster_stays_if_the_others_have_no_parts():
    points, truth = blobs_at([(0, 0, 0), (12, 0, 0), (0, 30, 0)], sizes=[1000, 1000, 30])
    assert score(points, truth, True) == 1


@pytest.mark.parametrize("given", [True, False])
def test_a_large_blob_is_not_halved_to_even_out_the_sizes(given):
    points, truth = families.unequal_sizes(np.random.default_rng([104, 1]))
    assert score(points, truth, given) >= 0.98


@pytest.mark.parametrize("seed", [101, 102])
def test_chance_gaps_do_not_break_a_ribbon(seed):
    assert score(*families.thin_shapes(np.random.default_rng([seed, 4])), False) >= 0.99


def test_a_handful_of_rows():
    points = np.array([[0, 0], [1, 0], [0, 1], [1, 1.2], [10, 10], [11, 10], [10, 11.5]])
    assert run(points)["result"]["labels"] == [0, 0, 0, 0, 1, 1, 1]
    assert run(np.tile([[0.0, 1], [1, 0]], (30, 1)))["result"]["labels"] == [0, 1] * 30


def test_repeated_rows_count_toward_density():
    """Rounding fills a grid evenly, and only the counts show the two blobs."""
    points, truth = blobs_at([(0, 0), (30, 0)], sizes=20_000, spread=5)
    assert score(points.round(), truth, False) >= 0.97


def customers(size):
    centres = [(25, 30_000), (45, 90_000), (65, 45_000)]
    return blobs_at(centres, sizes=size, spread=np.array([4, 8000]))


def test_whole_years_of_age_are_not_clusters():
    points, truth = customers(7000)
    assert score(points.round(), truth, False) >= 0.99


@pytest.mark.parametrize("given", [True, False])
@pytest.mark.parametrize("kind", ["children", "weekday", "logarithm", "noisy digits"])
def test_an_irrelevant_count_does_not_slice_the_clusters(kind, given):
    points, truth = customers(400)
    rng = np.random.default_rng(0)
    children = rng.poisson(1.2, len(truth))
    counts = {
        "children": children,
        "weekday": rng.integers(7, size=len(truth)),
        "logarithm": np.log1p(children + 2),
        "noisy digits": children + rng.normal(0, 1e-6, len(truth)),
    }[kind]
    assert score(np.column_stack([points, counts]), truth, given) >= 0.99


def test_one_rounded_blob_is_one_cluster():
    points = np.random.default_rng(0).normal(size=(3000, 2))
    points[:, 0] = points[:, 0].round()
    assert run(points)["result"]["clusters"] == 1


def test_a_gap_between_whole_numbers_still_parts_them():
    points, truth = blobs_at([(0, 0), (12, 0)], sizes=2000)
    points[:, 0] = points[:, 0].round()
    assert score(points, truth, False) == 1


@pytest.mark.parametrize("lines", [2, 4])
def test_even_levels_are_the_clusters_if_nothing_else_is(lines):
    truth = np.arange(1200) % lines + 1
    points = np.column_stack([np.random.default_rng(0).uniform(0, 5, len(truth)), truth])
    assert score(points, truth, True) == 1


def test_confidence_is_low_where_labels_are_wrong():
    points, truth = blobs_at([(0, 0), (3.5, 0)], sizes=1000)
    done = kith("cluster", "-", "--clusters", 2, "--format", "csv", stdin=as_npy(points))
    table = pandas.read_csv(io.BytesIO(done.stdout))
    wrong = (table.cluster == table.cluster[truth == 1].mode()[0]) != (truth == 1)
    rates = wrong.groupby(pandas.qcut(table.confidence, 4), observed=True).mean()
    assert rates.iloc[0] > 0.1 and rates.iloc[2:].max() < 0.01


@pytest.mark.parametrize(
    "family", [families.touching, families.mixed_units, families.thin_shapes, families.rounded]
)
def test_row_order_origin_unit_and_threads_do_not_matter(family):
    rng = np.random.default_rng(7)
    points, _ = family(rng)
    order = rng.permutation(len(points))
    plain = labels_of(run(points)) + 1
    assert ari(plain[order], labels_of(run(points[order]))) == 1
    assert ari(plain, labels_of(run(points * 1e-3 + 50))) >= 0.99
    assert np.array_equal(plain, labels_of(run(points, "--threads", 5)) + 1)


def test_the_spreading_of_rounded_values_ignores_order_origin_and_unit():
    points, _ = blobs_at([(0, 0), (3.5, 0)], sizes=1500)
    points[:, 1] = points[:, 1].round()
    order = np.random.default_rng(0).permutation(len(points))
    plain = labels_of(run(points, "--clusters", 2)) + 1
    assert ari(plain[order], labels_of(run(points[order] * 0.37 - 9, "--clusters", 2))) >= 0.99
