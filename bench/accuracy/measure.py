"""Runs one method on one set."""

import hashlib
import json
import warnings
from dataclasses import dataclass
from pathlib import Path

from sklearn.preprocessing import StandardScaler

from bench.accuracy import peers
from bench.common import kith
from bench.common.data import LabeledSet
from bench.common.scores import ari

STANDARDISED = ", standardised"
# The only parameters that Kith is told. The birch sets have as many clusters as the default allows.
HINTS: dict[str, dict[str, object]] = {
    "sentences": {"metric": "cosine"},
    "large/sipu_birch1": {"max_clusters": 150},
    "large/sipu_birch2": {"max_clusters": 150},
}


@dataclass(frozen=True)
class Score:
    ari: float
    clusters: int


def methods(given: bool) -> list[str]:
    names = peers.GIVEN if given else peers.UNKNOWN
    return ["Kith", *(name + variant for name in names for variant in ("", STANDARDISED))]


def score_kith(dataset: LabeledSet, given: bool) -> Score:
    params = HINTS.get(dataset.name, {}) | {"clusters": dataset.classes if given else None}
    run = kith.cluster(dataset.points, **params)
    return Score(ari(dataset.truth, run.labels), run.result["clusters"])


def score_peer(dataset: LabeledSet, method: str, cache: Path) -> Score:
    """The score is kept under the method's name and a digest of the data."""
    digest = hashlib.sha256(dataset.points.tobytes()).hexdigest()[:16]
    kept = cache / f"{method}-{digest}.json"
    if not kept.exists():
        name = method.removesuffix(STANDARDISED)
        points = (
            dataset.points if name == method else StandardScaler().fit_transform(dataset.points)
        )
        with warnings.catch_warnings(action="ignore"):
            labels = (peers.GIVEN | peers.UNKNOWN)[name](points, dataset.classes)
        kept.write_text(json.dumps([ari(dataset.truth, labels), len(set(labels) - {-1})]))
    return Score(*json.loads(kept.read_text()))


def score_all(dataset: LabeledSet, given: bool, cache: Path) -> dict[str, Score]:
    is_large = len(dataset.points) > peers.SPECTRAL_ROWS_MAX
    peer_scores = {
        method: score_peer(dataset, method, cache)
        for method in methods(given)[1:]
        if not (is_large and method.startswith("spectral"))
    }
    return {"Kith": score_kith(dataset, given)} | peer_scores
