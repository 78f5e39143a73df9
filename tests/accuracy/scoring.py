"""Runs the default method on arrays and files, and scores its labels."""

import os
from pathlib import Path

import numpy as np
import pandas
import pytest

from tests.cli.command import ROOT, cluster
from tests.support.tables import as_npy

DATASETS = Path(os.environ.get("KITH_DATASETS", ROOT.parent / "shared/data"))


def run(table, *flags, command="cluster"):
    """The job for an array, a frame or a path. One thread is enough for these sizes."""
    if isinstance(table, np.ndarray):
        table = as_npy(table)
    elif isinstance(table, pandas.DataFrame):
        table = table.to_csv(index=False)
    return cluster(table, "--threads", 1, *flags, command=command)


def fit(table, *flags):
    return run(table, *flags, command="fit")


def labels_of(job):
    return np.array([-2 if label is None else label for label in job["result"]["labels"]])


def codes(job):
    return [warning["code"] for warning in job["warnings"]]


def ari(truth, labels):
    """The adjusted Rand index over the rows whose true class is not 0."""

    def pairs(*keys):
        counts = np.unique(np.column_stack(keys)[truth != 0], axis=0, return_counts=True)[1]
        return float((counts * (counts - 1)).sum())

    chance = pairs(truth) * pairs(labels) / pairs(truth != 0)
    return (pairs(truth, labels) - chance) / ((pairs(truth) + pairs(labels)) / 2 - chance)


def classes(truth):
    return len(set(truth) - {0})


def score(table, truth, given, *flags, command="cluster"):
    clusters = classes(truth) if given else "auto"
    return ari(truth, labels_of(run(table, "--clusters", clusters, *flags, command=command)))


def shared_files(pattern):
    """The files that match, or a skip that names them."""
    paths = sorted(DATASETS.glob(pattern))
    if not paths:
        pytest.skip(f"{DATASETS}/{pattern} is not there")
    return paths


def published(pattern):
    """The points and classes of each set of shapes that matches."""
    tables = [pandas.read_csv(path).to_numpy(float) for path in shared_files(f"{pattern}.csv")]
    return [(table[:, :-1], table[:, -1].astype(int)) for table in tables]
