"""The methods that a user would pick instead."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from sklearn.cluster import KMeans, SpectralClustering
from sklearn.metrics import silhouette_score
from sklearn.mixture import GaussianMixture

from bench.accuracy.prepare import Prepared
from bench.accuracy.problem import Kind, Problem

# Past this many rows scikit-learn's default solver takes minutes, so its multigrid one stands in.
ARPACK_ROWS = 12_000
# Past this many, the peers that search for C or solve for it take minutes even so.
SEARCH_ROWS_MAX = 50_000
BISECTIONS = 10
SILHOUETTE_ROWS = 2000
SILHOUETTE_COUNTS = (*range(2, 11), 12, 15, 20, 25, 35, 50, 75, 100, 150)
LATENT_CLASSES_MAX = 8


def k_means(data: Prepared) -> np.ndarray:
    return KMeans(data.classes, n_init=3, random_state=0).fit_predict(data.points)


def k_means_by_silhouette(data: Prepared) -> np.ndarray:
    points = data.points
    counts = [count for count in SILHOUETTE_COUNTS if 4 * count <= len(points)]
    tried = [KMeans(count, random_state=0).fit_predict(points) for count in counts]
    return max(
        tried,
        key=lambda labels: silhouette_score(
            points, labels, sample_size=SILHOUETTE_ROWS, random_state=0
        ),
    )


def mixture(data: Prepared) -> np.ndarray:
    shape = "full" if data.points.shape[1] <= 40 else "diag"
    model = GaussianMixture(data.classes, covariance_type=shape, random_state=0)
    return model.fit_predict(data.points.astype(float))


def spectral(data: Prepared) -> np.ndarray:
    if data.problem.kind is Kind.GRAPH:
        adjacency = np.array(data.graph.get_adjacency().data, dtype=float)
        model = SpectralClustering(data.classes, affinity="precomputed", random_state=0)
        return model.fit_predict(adjacency)
    solver = "amg" if len(data.points) > ARPACK_ROWS else None
    return SpectralClustering(
        data.classes, affinity="nearest_neighbors", eigen_solver=solver, random_state=0
    ).fit_predict(data.points)


def leiden_bisected(data: Prepared) -> np.ndarray:
    """The resolution whose number of communities is nearest to C."""
    low, high, tried = 1e-3, 100.0, []
    for _ in range(BISECTIONS):
        resolution = np.sqrt(low * high)
        tried.append(data.communities(resolution))
        found = tried[-1].max() + 1
        if found == data.classes:
            break
        low, high = (resolution, high) if found < data.classes else (low, resolution)
    return min(reversed(tried), key=lambda labels: abs(labels.max() + 1 - data.classes))


def genie(data: Prepared) -> np.ndarray:
    from genieclust import Genie

    return Genie(data.classes).fit_predict(data.points)


def lumbermark(data: Prepared) -> np.ndarray:
    from lumbermark import Lumbermark

    return Lumbermark(data.classes).fit_predict(data.points)


def hdbscan(data: Prepared) -> np.ndarray:
    from fast_hdbscan import HDBSCAN

    return HDBSCAN().fit_predict(data.points)


def umap_hdbscan(data: Prepared) -> np.ndarray:
    """With BERTopic's settings."""
    from fast_hdbscan import HDBSCAN
    from umap import UMAP

    points = UMAP(n_components=5, min_dist=0, metric="cosine").fit_transform(data.points)
    return HDBSCAN(min_cluster_size=10).fit_predict(points)


def evoc(data: Prepared) -> np.ndarray:
    from evoc import EVoC

    return EVoC(random_state=0).fit_predict(data.points)


def k_prototypes(data: Prepared) -> np.ndarray:
    """k-modes where there are no numbers."""
    from kmodes.kmodes import KModes
    from kmodes.kprototypes import KPrototypes

    if data.numbers.size == 0:
        return KModes(data.classes, n_init=1, random_state=0).fit_predict(data.codes)
    table, numbers = np.hstack([data.numbers, data.codes]), data.numbers.shape[1]
    model = KPrototypes(data.classes, n_init=2, random_state=0)
    return model.fit_predict(table, categorical=list(range(numbers, table.shape[1])))


def latent_classes(data: Prepared, counts: range) -> np.ndarray:
    """The best by BIC."""
    from stepmix import StepMix

    parts = {"gaussian_diag": data.numbers, "categorical": data.codes}
    parts = {model: part for model, part in parts.items() if part.size}
    table = np.hstack(list(parts.values()))
    described = {name: {"model": name, "n_columns": part.shape[1]} for name, part in parts.items()}
    settings = {"measurement": described, "max_iter": 100, "abs_tol": 1e-4, "random_state": 0}
    fitted = [StepMix(count, verbose=0, progress_bar=0, **settings).fit(table) for count in counts]
    return min(fitted, key=lambda model: model.bic(table)).predict(table)


@dataclass(frozen=True)
class Peer:
    run: Callable[[Prepared], np.ndarray]
    kinds: frozenset[Kind]
    searches: bool = False

    def suits(self, problem: Problem) -> bool:
        too_large = self.searches and len(problem.truth) > SEARCH_ROWS_MAX
        return problem.kind in self.kinds and not too_large


ALL = frozenset(Kind)
POINTS = ALL - {Kind.GRAPH}
NUMBERS = frozenset({Kind.SHAPES, Kind.NUMBERS})
MIXED, EMBEDDINGS = frozenset({Kind.MIXED}), frozenset({Kind.EMBEDDINGS})

GIVEN = {
    "k-means": Peer(k_means, POINTS),
    "Gaussian mixture": Peer(mixture, POINTS),
    "spectral": Peer(spectral, ALL, searches=True),
    "Leiden, bisected to C": Peer(leiden_bisected, ALL),
    "Genie": Peer(genie, NUMBERS),
    "Lumbermark": Peer(lumbermark, NUMBERS),
    "k-prototypes": Peer(k_prototypes, MIXED),
    "StepMix": Peer(
        lambda data: latent_classes(data, range(data.classes, data.classes + 1)), MIXED
    ),
}
UNKNOWN = {
    "k-means, C by silhouette": Peer(k_means_by_silhouette, POINTS, searches=True),
    "Leiden": Peer(lambda data: data.communities(1), ALL),
    "HDBSCAN": Peer(hdbscan, NUMBERS),
    "UMAP with HDBSCAN": Peer(umap_hdbscan, EMBEDDINGS),
    "EVoC": Peer(evoc, EMBEDDINGS),
    "StepMix, C by BIC": Peer(
        lambda data: latent_classes(data, range(2, LATENT_CLASSES_MAX + 1)), MIXED
    ),
}
