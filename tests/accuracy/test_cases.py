"""Kinds of table that are easy to get wrong: the shared cases, and fresh draws of each kind."""

import numpy as np
import pandas
import pytest

from bench.accuracy import families, hard_families
from tests.accuracy.scoring import ari, codes, fit, labels_of, score, shared_files


def case(name, *flags):
    [path] = shared_files(f"../cases/clusters/{name}.csv")
    job = fit(path, "--truth", "label", *flags)
    return job, ari(pandas.read_csv(path)["label"].to_numpy(), labels_of(job))


@pytest.mark.parametrize(
    ("name", "flags", "clusters", "least"),
    [
        ("many_faces", (), 120, 0.95),
        ("rings_and_ball", (), 3, 1),
        ("click_seconds", (), 20, 1),
        ("click_seconds", ("--clusters", 20), 20, 1),
        ("tiny_outlier", ("--clusters", 2), 2, 1),
        ("one_more_row", (), 5, 0.8),
        ("mixed_columns", (), 3, 0.95),
        ("raw_counts", (), 4, 0.95),
        ("click_iso", ("--columns", 1), 20, 1),
        ("gps_dateline", (), 4, 1),
        ("price_weights", ("--weight", "quantity"), 4, 1),
    ],
)
def test_a_shared_case(name, flags, clusters, least):
    job, agreement = case(name, *flags)
    assert job["result"]["clusters"] == clusters and agreement >= least


def test_ten_rounds_of_three_to_five_stops():
    [path] = shared_files("../cases/clusters/size_limit.csv")
    job = fit(path, "--ignore", "label", "--clusters", 10, "--min-size", 3, "--max-size", 5)
    assert job["result"]["clusters"] == 10 and set(job["result"]["sizes"]) <= {3, 4, 5}


def test_one_row_less_gives_as_many_clusters():
    [path] = shared_files("../cases/clusters/one_more_row.csv")
    assert fit(pandas.read_csv(path)[:-1], "--truth", "label")["result"]["clusters"] == 5


def test_three_attitudes_are_among_the_levels():
    assert 3 in [level["clusters"] for level in case("likert")[0]["result"]["levels"]]


def test_empty_documents_are_skipped_with_a_warning():
    job, _ = case("zero_vectors", "--metric", "cosine")
    assert None in job["result"]["labels"] and "zero_vectors" in codes(job)


@pytest.mark.parametrize(
    ("family", "least"),
    [
        (hard_families.faces, 0.95),
        (hard_families.bursts, 0.97),
        (hard_families.two_kinds_of_part, 0.99),
        (hard_families.blobs_in_groups, 0.9),
        (hard_families.assorted_shapes, 0.9),
        (hard_families.ratings, 0.75),
    ],
)
def test_fresh_draws_of_a_kind(family, least):
    draws = [family(np.random.default_rng([200, seed])) for seed in range(4)]
    assert np.mean([score(*one, False, command="fit") for one in draws]) >= least


@pytest.mark.parametrize("goal", ["groups", "auto"])
def test_repeated_ratings_count_in_full(goal):
    def agreement(rows):
        points, truth = hard_families.ratings(np.random.default_rng(200), rows, 5, 5)
        return score(points, truth, False, "--goal", goal, command="fit")

    assert agreement(100_000) >= max(agreement(10_000) - 0.03, 0.25)


def test_a_few_far_rows_do_not_bend_the_columns():
    rng = np.random.default_rng(200)
    points, truth = families.blobs(rng, np.full(4, 600), np.ones(4), 10, 7)
    far = points.max(axis=0) + 12 + rng.normal(size=(25, 10))
    job = fit(np.vstack([points, far]))
    assert "asinh" not in [column["transform"] for column in job["input"]["prepared"]]
    assert ari(np.append(truth, [5] * 25), labels_of(job)) >= 0.99


def test_many_separate_groups_are_not_outvoted_by_their_own_merges():
    rng = np.random.default_rng(200)
    centres = 4 * rng.normal(size=(40, 24))
    points, truth = families.stack([at + rng.normal(size=(60, 24)) for at in centres])
    assert score(points, truth, False, command="fit") == 1


@pytest.mark.parametrize("seed", range(8))
def test_two_blobs_that_touch_are_joined_before_a_far_one(seed):
    centres = np.array([(0, 0), (5.5, 0), (2.5, 12)])
    points = centres.repeat(200, axis=0) + np.random.default_rng(seed).normal(size=(600, 2))
    assert score(points, np.repeat([1, 1, 2], 200), True, command="fit") == 1
