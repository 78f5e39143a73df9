"""Kith's map and UMAP's of one set, and how far their neighbourhoods can be trusted."""

import io
import json
import time
from collections.abc import Iterator
from dataclasses import dataclass
from http.client import HTTPConnection

import numpy as np
import pandas
from sklearn.metrics import pairwise_distances
from sklearn.preprocessing import StandardScaler, normalize
from umap import UMAP

from bench.common import data, kith

NEIGHBORS = 15
ROWS_SCORED = 1000


@dataclass(frozen=True)
class Table:
    group: str
    name: str
    upload: np.ndarray  # as its user has it
    prepared: np.ndarray  # as an analyst gives it to UMAP; both maps are scored against this


@dataclass(frozen=True)
class Outcome:
    trustworthiness: float
    seconds: float


def tables() -> Iterator[Table]:
    for name in data.names_in("numeric"):
        points = pandas.read_csv(data.path_of(name)).drop(columns="label").to_numpy(np.float64)
        yield Table("numeric", name, points, StandardScaler().fit_transform(points))
    for path in sorted((data.DATASETS / "text").glob("*.npy")):
        vectors = np.load(path).astype(np.float32)
        yield Table("text", f"text/{path.stem}", vectors, normalize(vectors))


def trustworthiness(points: np.ndarray, places: np.ndarray) -> float:
    """Venna and Kaski's measure, over a sample of the rows and all of their neighbours."""
    count = len(points)
    rows = np.random.default_rng(0).permutation(count)[:ROWS_SCORED]
    true, drawn = (pairwise_distances(space[rows], space) for space in (points, places))
    for distances in (true, drawn):
        distances[np.arange(len(rows)), rows] = np.inf
    nearest = np.argpartition(drawn, NEIGHBORS, axis=1)[:, :NEIGHBORS]
    gaps = np.take_along_axis(true, nearest, axis=1)
    ranks = np.array([(true < gap[:, None]).sum(axis=1) + 1 for gap in gaps.T])
    worst = len(rows) * NEIGHBORS * (2 * count - 3 * NEIGHBORS - 1) / 2
    return float(1 - np.maximum(ranks - NEIGHBORS, 0).sum() / worst)


def finished_job(connection: HTTPConnection, upload: np.ndarray) -> str:
    body = io.BytesIO()
    np.save(body, upload)
    return str(kith.post(connection, "/v2/cluster", body.getvalue())["id"])


def places_of(reply: bytes) -> np.ndarray:
    length = int.from_bytes(reply[4:8], "little")
    header = json.loads(reply[8 : 8 + length])
    places = np.frombuffer(reply, "<f4", 2 * header["count"], 8 + length).reshape(2, -1).T
    return places.astype(np.float64) * [header["aspect"], 1]


def by_kith(connection: HTTPConnection, table: Table) -> Outcome:
    """The time is that of the request, which searches for the neighbours anew."""
    job = finished_job(connection, table.upload)
    start = time.perf_counter()
    connection.request("GET", f"/v2/jobs/{job}/points")
    reply = connection.getresponse().read()
    seconds = time.perf_counter() - start
    return Outcome(trustworthiness(table.prepared, places_of(reply)), seconds)


def compile_umap() -> None:
    """UMAP compiles its exact and its approximate search when it first needs each."""
    points = np.random.default_rng(0).normal(size=(300, 8))
    for approximate in (False, True):
        UMAP(force_approximation_algorithm=approximate).fit(points)


def by_umap(table: Table) -> Outcome:
    """Without a seed, so that it uses every core."""
    start = time.perf_counter()
    places = UMAP().fit_transform(table.prepared)
    seconds = time.perf_counter() - start
    return Outcome(trustworthiness(table.prepared, places), seconds)
