"""The generated tables that only the speed benchmark uses."""

import numpy as np
import pandas
from scipy import sparse
from scipy.spatial.distance import pdist

from bench.common.data import LabeledSet

SEPARATE, TOUCHING = 10, 4.5  # the least distance between two centres, in deviations
CHUNK_ROWS = 50_000


def gaussians(rows: int, cols: int, classes: int, gap: float, small: int = 0) -> LabeledSet:
    """Unit Gaussians of equal weight in single precision, and one more of `small` rows."""
    random = np.random.default_rng(0)
    centers = random.standard_normal((classes + (small > 0), cols), dtype=np.float32)
    centers *= gap / pdist(centers).min()
    truth = random.integers(classes, size=rows, dtype=np.int32)
    truth[random.choice(rows, small, replace=False)] = classes
    points = random.standard_normal((rows, cols), dtype=np.float32)
    points += centers[truth]
    return LabeledSet(f"{rows:,} × {cols}", points, truth + 1)


def mixed(rows: int) -> tuple[pandas.DataFrame, LabeledSet]:
    """Ten numbers and ten categories of five values; and the same as k-means takes them."""
    classes, levels = 10, np.array(["ash", "beech", "cedar", "elm", "fir"])
    numbers = gaussians(rows, 10, classes, TOUCHING)
    random = np.random.default_rng(1)
    frame = pandas.DataFrame(numbers.points.round(4)).add_prefix("x")
    for col in range(10):
        usual = random.integers(len(levels), size=classes + 1)[numbers.truth]
        chance = random.integers(len(levels), size=rows)
        frame[f"c{col}"] = levels[np.where(random.random(rows) < 0.6, usual, chance)]
    standard = (numbers.points - numbers.points.mean(axis=0)) / numbers.points.std(axis=0)
    ones = pandas.get_dummies(frame.iloc[:, 10:]).to_numpy(np.float32)
    name = f"{rows:,} × 10 numbers and 10 categories"
    return frame, LabeledSet(name, np.hstack([standard, ones]), numbers.truth)


def embeddings(rows: int) -> LabeledSet:
    """Unit vectors: 40 topics in 24 dimensions, turned into 384 and with noise in all of those."""
    topics, cols = gaussians(rows, 24, 40, 7), 384
    random = np.random.default_rng(1)
    turn = np.linalg.qr(random.standard_normal((cols, 24)))[0].T.astype(np.float32)
    points = np.empty((rows, cols), dtype=np.float32)
    for first in range(0, rows, CHUNK_ROWS):
        chunk = topics.points[first : first + CHUNK_ROWS] @ turn
        chunk += 0.35 * random.standard_normal(chunk.shape, dtype=np.float32)
        points[first : first + CHUNK_ROWS] = chunk / np.linalg.norm(chunk, axis=1, keepdims=True)
    return LabeledSet(f"{rows:,} × {cols}", points, topics.truth)


def noise(rows: int, cols: int) -> LabeledSet:
    points = np.random.default_rng(0).standard_normal((rows, cols), dtype=np.float32)
    return LabeledSet(f"noise, {rows:,} × {cols:,}", points, np.ones(rows, dtype=np.int32))


def near_copies(rows: int) -> LabeledSet:
    """A hundred points, and around each its copies, which differ in the sixth digit."""
    originals = gaussians(100, 20, 5, SEPARATE)
    random = np.random.default_rng(1)
    drawn = random.integers(100, size=rows)
    points = originals.points[drawn] + random.normal(scale=1e-5, size=(rows, 20))
    return LabeledSet(f"near copies, {rows:,} × 20", points, originals.truth[drawn])


def planted_graph(edges: int) -> tuple[pandas.DataFrame, LabeledSet]:
    """Fifty groups, and 20 edges at a node, of which 30% lead anywhere. The set has no columns."""
    nodes, classes = edges // 10, 50
    random = np.random.default_rng(0)
    source, anywhere = random.integers(nodes, size=(2, edges))
    within = anywhere // classes * classes + source % classes
    target = np.where(random.random(edges) < 0.3, anywhere, within)
    name = f"{edges:,} edges on {nodes:,} nodes"
    groups = LabeledSet(name, np.empty((nodes, 0)), np.arange(nodes) % classes + 1)
    return pandas.DataFrame({"source": source, "target": target}), groups


def word_counts(rows: int, cols: int) -> tuple[sparse.csr_array, LabeledSet]:
    """A hundred words a row, by Zipf's law. Each of 20 topics ranks a third of them its own way."""
    classes, words = 20, 100
    random = np.random.default_rng(0)
    truth = random.integers(classes, size=rows)
    chances = 1 / np.arange(1, cols + 1)
    ranks = random.choice(cols, size=(rows, words), p=chances / chances.sum())
    orders = np.array([random.permutation(cols) for _ in range(classes)])
    drawn = np.where(random.random(ranks.shape) < 1 / 3, orders[truth[:, None], ranks], ranks)
    places = np.repeat(np.arange(rows, dtype=np.int32), words), drawn.ravel().astype(np.int32)
    counts = sparse.csr_array((np.ones(drawn.size, np.float32), places), shape=(rows, cols))
    return counts, LabeledSet(f"{rows:,} × {cols:,}, sparse", np.empty((rows, 0)), truth + 1)
