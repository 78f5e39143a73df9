"""Times faiss and usearch at finding every row's neighbours, tuned to reach a given recall."""

import time
from collections.abc import Callable
from functools import partial

import numpy as np

from bench.speed.timing import Job, Timing

EFFORTS = sorted({round(1.15**step) for step in range(60)})
JUDGED_ROWS = 500
TIMED_SHARE = 10  # one row in so many is searched for, and that time is multiplied

# Takes queries, how many neighbours each wants, and an effort; gives their rows.
Search = Callable[[np.ndarray, int, int], np.ndarray]


def faiss_inverted_file(cells_per_root: int, points: np.ndarray) -> Search:
    import faiss

    cells = cells_per_root * int(np.sqrt(len(points)))
    index = faiss.index_factory(points.shape[1], f"IVF{cells},Flat")
    index.cp.niter, index.cp.min_points_per_centroid, index.cp.max_points_per_centroid = 5, 1, 40
    index.train(points)
    index.add(points)

    def search(queries: np.ndarray, count: int, effort: int) -> np.ndarray:
        index.nprobe = effort
        return index.search(queries, count)[1]

    return search


def faiss_graph(points: np.ndarray) -> Search:
    import faiss

    index = faiss.IndexHNSWFlat(points.shape[1], 16)
    index.add(points)

    def search(queries: np.ndarray, count: int, effort: int) -> np.ndarray:
        index.hnsw.efSearch = effort
        return index.search(queries, count)[1]

    return search


def usearch_graph(points: np.ndarray) -> Search:
    from usearch.index import Index

    index = Index(ndim=points.shape[1], metric="l2sq", dtype="f32", expansion_add=40)
    index.add(None, points)

    def search(queries: np.ndarray, count: int, effort: int) -> np.ndarray:
        index.expansion_search = effort
        return index.search(queries, count).keys

    return search


INDEXES: dict[str, Callable[[np.ndarray], Search]] = {
    "faiss IVF, √N cells": partial(faiss_inverted_file, 1),
    "faiss IVF, 4 √N cells": partial(faiss_inverted_file, 4),
    "faiss HNSW": faiss_graph,
    "usearch": usearch_graph,
}


def time_searches(job: Job, neighbors: int, recall: float) -> list[Timing]:
    """The time to build and to search. Finding the least effort that will do is not counted."""
    import faiss

    points = job.dataset.points.astype(np.float32)
    judged, count = points[:JUDGED_ROWS], neighbors + 1
    true = faiss.knn(judged, points, count)[1]
    timings = []
    for name, build in INDEXES.items():
        began = time.perf_counter()
        search = build(points)
        building = time.perf_counter() - began
        for effort in EFFORTS:
            found = search(judged, count, effort).astype(np.int64)
            # A row finds itself, which does not count.
            reached = ((found[:, :, None] == true[:, None, :]).sum() / len(judged) - 1) / neighbors
            if reached >= recall:
                break
        began = time.perf_counter()
        search(points[::TIMED_SHARE].copy(), count, effort)
        seconds = building + TIMED_SHARE * (time.perf_counter() - began)
        timings.append(job.timing(name, seconds, figures={"recall": float(reached)}))
    return timings
