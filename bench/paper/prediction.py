"""Prediction through a daemon on loopback, on fitted and on held-out rows."""

import io
from concurrent.futures import ThreadPoolExecutor
from http.client import HTTPConnection
from typing import Any
from urllib.parse import urlencode

import numpy as np

from bench.common import data, kith
from bench.common.page import CORES, figure, table
from bench.common.scores import ari
from bench.paper.common import Outcome, load, mean, short
from bench.paper.published import SPECTRALNET

FOLDS = 5
VOTED_SETS = ("paper/ring238", "paper/sparse622", "battery/sipu_s1", "paper/pendigits")
TOLERANCE = {"auto": 0.03, "spectralnet": 0.05}
LEAST_RETURNED = 0.99


def post(connection: HTTPConnection, target: str, points: np.ndarray) -> dict[str, Any]:
    body = io.BytesIO()
    np.save(body, points)
    return kith.post(connection, target, body.getvalue())


def score_fold(
    connection: HTTPConnection, dataset: data.LabeledSet, method: str, fold: int
) -> tuple[float, float, float]:
    """ARI on the fitted and on the held-out rows, and the share of fitted labels that come back."""
    held = np.random.default_rng(0).permutation(len(dataset.truth)) % FOLDS == fold
    query = urlencode({"method": method, "clusters": dataset.classes, "seed": fold})
    job = post(connection, f"/v1/cluster?{query}", dataset.points[~held])
    fitted = np.array(job["result"]["labels"])
    labels = np.array(post(connection, f"/v1/jobs/{job['id']}/predict", dataset.points)["labels"])
    return (
        ari(dataset.truth[~held], fitted),
        ari(dataset.truth[held], labels[held]),
        mean(labels[~held] == fitted),
    )


def score_case(case: tuple[str, str]) -> np.ndarray:
    """The means of score_fold for a set and a method."""
    dataset, method = load(case[0]), case[1]
    with kith.daemon() as connection:
        folds = [score_fold(connection, dataset, method, fold) for fold in range(FOLDS)]
    return np.mean(folds, axis=0)


def accuracy() -> Outcome:
    outcome, rows = Outcome(), []
    cases = [(n, "auto") for n in VOTED_SETS] + [(n, "spectralnet") for n in SPECTRALNET]
    with ThreadPoolExecutor(CORES) as pool:
        scores = pool.map(score_case, cases)
    for (name, method), (fitted, held_out, returned) in zip(cases, scores, strict=True):
        met = abs(fitted - held_out) <= TOLERANCE[method] and returned >= LEAST_RETURNED
        outcome.expect(met, f"prediction by {method} on {name}")
        cells = [figure(fitted), figure(held_out), f"{returned:.1%}"]
        rows.append([short(name), method, *cells])
    header = ["set", "method", "ARI, fitted", "ARI, held out", "fitted labels returned"]
    outcome.sections["prediction"] = table(header, rows)
    return outcome
