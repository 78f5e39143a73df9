"""Seeded tables for tests of the daemon."""

import functools
import io

import numpy as np


def blobs(rows=90, columns=2, seed=0):
    """Three groups far apart. Row i is in group i % 3."""
    noise = np.random.default_rng(seed).normal(size=(rows, columns))
    return noise + 30 * (np.arange(rows) % 3)[:, None]


def as_csv(values):
    lines = [",".join(f"x{column + 1}" for column in range(values.shape[1]))]
    lines += [",".join(f"{value:.5f}" for value in row) for row in values]
    return ("\n".join(lines) + "\n").encode()


def as_npy(values):
    file = io.BytesIO()
    np.save(file, values)
    return file.getvalue()


def categories(rows, kinds=180):
    """Two numbers, and a column `kind` of so many values."""
    cells = np.random.default_rng(0).integers(0, [1000, 1000, kinds], size=(rows, 3)).tolist()
    return ("x,y,kind\n" + "".join(f"{x},{y},k{kind}\n" for x, y, kind in cells)).encode()


TWO_KEYS = {"KITH_API_KEYS": "ann,bob"}
SMALL = as_csv(blobs())
SMALL_LABELS = [row % 3 for row in range(90)]


@functools.cache
def _endless():
    return as_npy(np.random.default_rng(0).integers(0, 256, size=(150_000, 24), dtype=np.uint8))


def endless():
    """Arguments for a job that keeps a core busy for far longer than any test waits for it."""
    return {"data": _endless(), "neighbors": "exact", "method": "paper"}
