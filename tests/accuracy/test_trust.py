"""What may not change an answer, and what the verdict and the limits promise."""

import numpy as np
import pytest

from bench.accuracy import families, hard_families
from tests.accuracy.scoring import ari, codes, fit, labels_of
from tests.cli.command import RINGS, as_csv, refusal

KINDS = [
    families.touching,
    families.wide,
    families.mixed_units,
    families.heavy_tails,
    hard_families.ratings,
    lambda rng: (rng.normal(size=(600, 3)), None),
]


@pytest.mark.parametrize("family", KINDS)
def test_the_number_found_a_constant_column_and_the_order_change_nothing(family):
    rng = np.random.default_rng(201)
    points, _ = family(rng)
    job, order = fit(points), rng.permutation(len(points))
    labels = labels_of(job)
    assert np.array_equal(labels, labels_of(fit(points, "--clusters", job["result"]["clusters"])))
    assert np.array_equal(labels, labels_of(fit(np.insert(points, 1, 7, axis=1))))
    assert ari(labels[order] + 1, labels_of(fit(points[order]))) == 1


@pytest.mark.parametrize("columns", [2, 3, 10, 40])
def test_a_gaussian_blob_has_no_groups_but_has_segments(columns):
    points = np.random.default_rng([200, columns]).normal(size=(1500, columns))
    groups, segments = fit(points, "--goal", "groups")["result"], fit(points)["result"]
    assert (groups["clusters"], groups["structure"]["verdict"]) == (1, "none")
    assert segments["structure"]["verdict"] == "none" and 2 <= segments["clusters"] <= 12
    assert max(segments["sizes"]) <= 0.7 * len(points)


def test_the_verdict_is_about_the_answer_given():
    def verdict(*flags):
        return fit(RINGS, *flags)["result"]["structure"]["verdict"]

    assert verdict() == "clear"
    assert verdict("--clusters", 12) == verdict("--max-size", 200) == "weak"


def test_a_few_far_rows_are_a_group_but_no_segment():
    rng = np.random.default_rng(200)
    points = np.vstack([rng.normal(size=(3000, 2)), 12 + rng.normal(size=(20, 2))])
    groups = fit(points, "--goal", "groups")
    assert groups["result"]["sizes"] == [3000, 20] and "dominant_cluster" in codes(groups)
    assert max(fit(points)["result"]["sizes"]) <= 0.7 * len(points)


@pytest.mark.parametrize("seed", range(12))
def test_limits_on_the_sizes_hold(seed):
    rng = np.random.default_rng([200, seed])
    points, _ = [families.unequal_sizes, families.thin_shapes, families.wide][seed % 3](rng)
    points = points[rng.permutation(len(points))[: rng.integers(40, 900)]]
    clusters = rng.integers(2, 12)
    least = int(len(points) // clusters * rng.uniform(0.5, 1))
    most = int(-(-len(points) // clusters) * rng.uniform(1, 1.5))
    given = ["--clusters", clusters] if seed % 2 else []
    sizes = fit(points, "--min-size", least, "--max-size", most, *given)["result"]["sizes"]
    assert least <= min(sizes) and max(sizes) <= most and sum(sizes) == len(points)
    assert not given or len(sizes) == clusters


def test_limits_that_cannot_be_met_are_refused():
    table = as_csv(np.random.default_rng(0).normal(size=(50, 2)))
    assert "max_size" in refusal(table, "--clusters", 4, "--max-size", 12, command="fit")
    assert "min_size" in refusal(table, "--clusters", 4, "--min-size", 13, command="fit")


def test_a_weight_counts_as_that_many_rows():
    rng = np.random.default_rng(200)
    points, _ = families.blobs(rng, np.full(3, 150), np.ones(3), 2, 5)
    weights = rng.integers(1, 5, len(points))
    weighed = labels_of(fit(as_csv(np.column_stack([points, weights])), "--weight", "x3"))
    repeated = labels_of(fit(as_csv(points.repeat(weights, axis=0))))
    assert ari(weighed.repeat(weights) + 1, repeated) == 1
