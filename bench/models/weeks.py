"""Ten weeks of a shop's customers, each refitted from the week before."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from bench.common.data import DATASETS
from bench.models.runs import ModelFile, as_csv

FILE = DATASETS / "business/rfm_weeks.csv"
HEADER = ["customer_id", "recency", "frequency", "monetary"]


@dataclass(frozen=True)
class Weeks:
    clusters: list[int]
    kept: list[float]  # The share of the week before's customers that keep their number.
    explained: float  # In the last week.
    explained_afresh: float


def explained(values: np.ndarray, labels: list[int]) -> float:
    """The share of the variance of the logged, standardised columns that the clusters explain."""
    logged = np.log1p(np.maximum(values, 0))
    logged = (logged - logged.mean(0)) / logged.std(0)
    parts = [logged[np.equal(labels, label)] for label in set(labels)]
    return 1 - sum(part.var(0).sum() * len(part) for part in parts) / logged.size


def measure(model: ModelFile, clusters: int | None) -> Weeks:
    everything = np.loadtxt(FILE, delimiter=",", skiprows=1)
    weeks = [everything[everything[:, 0] == week, 1:] for week in np.unique(everything[:, 0])]
    first, *later = (as_csv(rows, HEADER) for rows in weeks)
    params = {"id": HEADER[0], "clusters": clusters}
    results = [model.fit(first, **params), *(model.refit(table, **params) for table in later)]
    numbers = [dict(zip(result["ids"], result["labels"], strict=True)) for result in results]
    return Weeks(
        [result["clusters"] for result in results],
        [
            float(np.mean([now[name] == before[name] for name in before.keys() & now.keys()]))
            for before, now in pairwise(numbers)
        ],
        explained(weeks[-1][:, 1:], results[-1]["labels"]),
        explained(weeks[-1][:, 1:], model.fit(later[-1], **params)["labels"]),
    )
