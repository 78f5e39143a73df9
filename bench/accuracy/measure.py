"""Scores Kith and its peers on one set."""

import hashlib
import json
import warnings
from dataclasses import dataclass
from pathlib import Path

from pandas.util import hash_pandas_object

from bench.accuracy import peers
from bench.accuracy.prepare import Prepared
from bench.accuracy.problem import Problem, solve
from bench.common.scores import ari


@dataclass(frozen=True)
class Score:
    ari: float
    clusters: int


def score_kith(problem: Problem, given: bool) -> Score:
    answer = solve(problem, clusters=problem.classes if given else None)
    return Score(answer.ari, answer.run.result["clusters"])


def score_peers(problem: Problem, given: bool, cache: Path) -> dict[str, Score]:
    """Each score is kept under the peer's name and a digest of the data."""
    digest = hashlib.sha256(hash_pandas_object(problem.table).to_numpy()).hexdigest()[:16]
    data, scores = Prepared(problem), {}
    for name, peer in (peers.GIVEN if given else peers.UNKNOWN).items():
        if not peer.suits(problem):
            continue
        kept = cache / f"{name}-{digest}.json"
        if not kept.exists():
            with warnings.catch_warnings(action="ignore"):
                labels = peer.run(data)
            kept.write_text(json.dumps([ari(problem.truth, labels), len(set(labels) - {-1})]))
        scores[name] = Score(*json.loads(kept.read_text()))
    return scores
