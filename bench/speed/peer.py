"""A child process that times one peer: `python -m bench.speed.peer NAME INPUT CLUSTERS RUNS OUT`.

It warms up on a few rows, says "ready", and then prints one line of JSON a run, so that its
parent can stop it at any time.
"""

import json
import re
import sys
import time
import warnings
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
from scipy import sparse

NEIGHBORS = 10
WARM_UP_ROWS = 2000


def kmeans(starts: int, points: np.ndarray, clusters: int) -> np.ndarray:
    from sklearn.cluster import KMeans

    return KMeans(clusters, n_init=starts, random_state=0).fit_predict(points)


def sklearn_spectral(solver: str, points: np.ndarray, clusters: int) -> np.ndarray:
    from sklearn.cluster import SpectralClustering

    return SpectralClustering(
        clusters,
        affinity="nearest_neighbors",
        n_neighbors=NEIGHBORS,
        eigen_solver=solver,
        assign_labels="cluster_qr",
        # Handing out the work costs more than a small search does.
        n_jobs=-1 if len(points) > WARM_UP_ROWS else None,
        random_state=0,
    ).fit_predict(points)


def genie(points: np.ndarray, clusters: int) -> np.ndarray:
    from genieclust import Genie

    return Genie(n_clusters=clusters).fit_predict(points)


def evoc(points: np.ndarray, _clusters: int) -> np.ndarray:
    """With its defaults; it chooses the number of clusters."""
    from evoc import EVoC

    return EVoC().fit_predict(points)


def read_csv(path: Path, _clusters: int) -> None:
    import pandas

    pandas.read_csv(path)


def read_parquet(path: Path, _clusters: int) -> None:
    from pyarrow import parquet

    parquet.read_table(path)


def leiden(graph: Any, _clusters: int) -> np.ndarray:
    """By modularity, with its default of two passes; it chooses the number of clusters."""
    return np.array(graph.community_leiden("modularity").membership)


def reduced_kmeans(counts: Any, clusters: int) -> np.ndarray:
    """Latent semantic analysis, as in scikit-learn's guide to clustering text."""
    from sklearn.decomposition import TruncatedSVD
    from sklearn.feature_extraction.text import TfidfTransformer
    from sklearn.preprocessing import normalize

    axes = TruncatedSVD(100, random_state=0).fit_transform(TfidfTransformer().fit_transform(counts))
    return kmeans(1, normalize(axes), clusters)


PEERS: dict[str, Callable[[Any, int], Any]] = {
    "k-means, 1 start": partial(kmeans, 1),
    "k-means, 10 starts": partial(kmeans, 10),
    "scikit-learn AMG": partial(sklearn_spectral, "amg"),
    "scikit-learn LOBPCG": partial(sklearn_spectral, "lobpcg"),
    "scikit-learn ARPACK": partial(sklearn_spectral, "arpack"),
    "genieclust": genie,
    "EVoC": evoc,
    "pandas.read_csv": read_csv,
    "pyarrow": read_parquet,
    "igraph's Leiden": leiden,
    "SVD and k-means": reduced_kmeans,
}


def load_graph(path: Path) -> tuple[Any, Any]:
    import pandas
    from igraph import Graph

    return Graph(edges=pandas.read_parquet(path).to_numpy()), Graph.Ring(WARM_UP_ROWS)


def load(path: Path) -> tuple[Any, Any]:
    """The input, and a small one of the same kind to warm up on."""
    if path.stem == "edges":
        return load_graph(path)
    if path.suffix in (".csv", ".parquet"):
        return path, path
    points = sparse.load_npz(path) if path.suffix == ".npz" else np.load(path)
    return points, points[:WARM_UP_ROWS].copy()


def peak_megabytes() -> float:
    """Unlike getrusage, this leaves out what the parent held when it started the child."""
    found = re.search(r"VmHWM:\s*(\d+) kB", Path("/proc/self/status").read_text())
    assert found
    return int(found[1]) * 1024 / 1e6


def main(name: str, source: str, clusters: str, runs: str, output: str) -> None:
    warnings.simplefilter("ignore")
    given, small = load(Path(source))
    PEERS[name](small, 2)
    print("ready", flush=True)
    for run in range(int(runs)):
        began = time.perf_counter()
        answer = PEERS[name](given, int(clusters))
        report = {"seconds": time.perf_counter() - began, "megabytes": peak_megabytes()}
        if run == 0 and answer is not None:
            np.save(output, answer)
        print(json.dumps(report), flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
