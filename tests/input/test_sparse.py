"""Sparse matrices: a narrow one is the table that it holds, and a wide one is reduced."""

import gzip

import numpy as np
import pytest
from scipy import io, sparse
from sklearn.feature_extraction.text import TfidfTransformer
from sklearn.metrics import adjusted_rand_score

from tests.input.forms import CLEAN, saved, unzipped, warnings_of, zipped


def npz(matrix, **options):
    return saved(lambda file: sparse.save_npz(file, matrix, **options))


def market(matrix, **options):
    return saved(lambda file: io.mmwrite(file, matrix, **options))


def with_long_indexes(matrix):
    matrix = matrix.tocsr(copy=True)
    matrix.indices, matrix.indptr = matrix.indices.astype("i8"), matrix.indptr.astype("i8")
    return matrix


WRITERS = {
    "csr": npz,
    "csc": lambda matrix: npz(matrix.tocsc(), compressed=False),
    "coo": lambda matrix: npz(matrix.tocoo()),
    "long indexes": lambda matrix: npz(with_long_indexes(matrix)),
    "market": market,
    "market from Windows": lambda matrix: b"\xef\xbb\xbf" + market(matrix).replace(b"\n", b"\r\n"),
    "gzipped market": lambda matrix: gzip.compress(market(matrix, comment="two\nlines")),
}


def documents(rows, words=3000, topics=4, seed=0):
    """Counts of words, half of which are common to all topics, in documents of unequal length."""
    random = np.random.default_rng(seed)
    topic = np.arange(rows) % topics
    row = np.repeat(np.arange(rows), random.integers(30, 200, rows))
    own = 100 + topic[row] + topics * random.integers(0, (words - 100) // topics, len(row))
    word = np.where(random.random(len(row)) < 0.5, random.zipf(1.5, len(row)) % 100, own)
    return sparse.csr_array((np.ones(len(row), int), (row, word)), (rows, words)), topic


COUNTS, TOPICS = documents(240)
WEIGHTED = TfidfTransformer(sublinear_tf=True).fit_transform(COUNTS)


@pytest.mark.parametrize("name", WRITERS)
def test_a_narrow_matrix_is_its_table(kith, assert_clean, name):
    assert_clean(kith.job(WRITERS[name](sparse.csr_array(CLEAN.values))))


@pytest.mark.parametrize("name", WRITERS)
def test_a_wide_matrix_is_reduced(fit, name):
    job = fit.job(WRITERS[name](COUNTS))
    assert "3000 columns" in warnings_of(job)["sparse_reduced"]
    assert adjusted_rand_score(TOPICS, job["result"]["labels"]) == 1


@pytest.mark.parametrize(
    "matrix",
    [
        WEIGHTED.astype("f4"),
        COUNTS > 0,
        WEIGHTED.multiply(np.resize([1e20, -1e20, 1e20], 3000)).tocsr(),
        sparse.csr_array((COUNTS.data, COUNTS.indices * 300, COUNTS.indptr), (240, 2**20)),
    ],
    ids=["weighted", "booleans", "signed and large", "hashed"],
)
def test_other_values_and_widths(kith, fit, matrix):
    for command in kith, fit:
        assert adjusted_rand_score(TOPICS, command.job(npz(matrix))["result"]["labels"]) == 1


def test_an_empty_row_has_no_label(fit):
    job = fit.job(npz(sparse.vstack([COUNTS, sparse.csr_array((1, 3000))]).tocsr()))
    assert job["result"]["labels"][-1] is None and "zero_vectors" in warnings_of(job)


@pytest.mark.parametrize("symmetry", ["general", "symmetric", "skew-symmetric"])
@pytest.mark.parametrize("layout", [np.asarray, sparse.coo_array])
def test_market_layouts(kith, symmetry, layout):
    lower = np.tril(np.arange(1.0, 17).reshape(4, 4), -1)
    cells = {
        "general": lower + np.eye(4),
        "symmetric": lower + lower.T + np.eye(4),
        "skew-symmetric": lower - lower.T,
    }[symmetry]
    lines = kith.labeled(market(layout(cells), symmetry=symmetry)).decode().splitlines()
    assert np.array_equal(np.loadtxt(lines[1:], delimiter=",")[:, :4], cells)


def mtx(*lines, kind="coordinate real general"):
    return "\n".join([f"%%MatrixMarket matrix {kind}", *lines, ""])


def changed(data, name, array):
    return zipped({**unzipped(data), f"{name}.npy": saved(lambda file: np.save(file, array))})


FAULTS = {
    "Line 4 of the Matrix Market file names no row": mtx("2 2 2", "1 1 5", "0 1 5"),
    "Line 3 of the Matrix Market file is its last": mtx("2 2 2", "1 1 5"),
    "Line 4 of the Matrix Market file comes after": mtx("2 2 1", "1 1 5", "2 2 5"),
    "does not end in one number": mtx("2 2 1", "1 1 1,5"),
    "not square": mtx("2 3 0", kind="coordinate real symmetric"),
    "complex": mtx("1 1 1", "1 1 1 1", kind="coordinate complex general"),
    "nan in row 2, column 7, counted from 1": mtx("2 200 1", "2 7 nan"),
    "none are alike": npz(sparse.eye_array(200, format="csr")),
    "limit of": mtx("19000000 200 1", "1 1 1"),
    "tocsr": npz(sparse.eye_array(3, format="dia")),
    "outside the shape": changed(npz(COUNTS), "shape", [240, 2000]),
    "do not fit": changed(npz(COUNTS), "indptr", COUNTS.indptr[::-1]),
}


@pytest.mark.parametrize("words", FAULTS)
def test_a_fault_is_named(kith, words):
    assert words in kith.refusal(FAULTS[words])


def test_limits_hold_for_what_is_unpacked(kith):
    data = npz(COUNTS)
    assert "--max-bytes" in kith.refusal(data, max_bytes=2 * len(data))
    assert "--max-rows" in kith.refusal(data, max_rows=239)
