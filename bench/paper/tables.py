"""The paper's synthetic and real tables: its own method, and the six ASC variants."""

from collections.abc import Sequence

import numpy as np
from scipy.optimize import linear_sum_assignment
from sklearn.metrics.cluster import contingency_matrix

from bench.common import data, kith
from bench.common.page import figure, table
from bench.common.scores import ari
from bench.paper.common import ASC_VARIANTS, Outcome, mean, over_seeds, spread
from bench.paper.published import LARGE, REAL, SYNTHETIC, Published

ASC_TOLERANCE = 0.10


def scored(acc_percent: float, rand_index: float) -> str:
    return f"{acc_percent:.2f} / {figure(rand_index)}"


def method_row(published: Published) -> list[str]:
    name = f"paper/{published.name}"
    params = {"method": "paper", "truth": "label", "baseline": published.baseline}
    given, unknown = (
        kith.cluster_file(data.path_of(name), (), clusters=clusters, **params).result
        for clusters in (data.load(name).classes, None)
    )
    return [
        published.name,
        scored(*published.given),
        scored(100 * given["scores"]["acc"], given["scores"]["ari"]),
        scored(*published.unknown),
        scored(100 * unknown["scores"]["acc"], unknown["scores"]["ari"]),
        f"{unknown['clusters']} of {given['clusters']}",
        f"{published.edge_percent:.2f}" if published.edge_percent else "",
        f"{given['edge_percent']:.2f}",
    ]


def method() -> Outcome:
    header = ["set", "C given: paper", "Kith", "C unknown: paper", "Kith", "C found"]
    rows = map(method_row, SYNTHETIC + REAL + LARGE)
    return Outcome({"method": table([*header, "E%: paper", "Kith"], rows)})


def asc_rows(published: Published, seeds: int) -> tuple[list[list[str]], float, str]:
    """A row for each variant, and the best mean ARI with C given with its variant."""
    dataset = data.load(f"paper/{published.name}")
    rows = []
    means: dict[str, float] = {}
    for variant in ASC_VARIANTS:
        label = " + ".join(variant.values())
        row = [published.name, label]
        params = {"method": "asc", "prototypes": published.prototypes, **variant}
        for runs in over_seeds(dataset, seeds, [{**params, "clusters": dataset.classes}, params]):
            accuracies = [100 * accuracy(dataset.truth, run.labels) for run in runs]
            indices = [ari(dataset.truth, run.labels) for run in runs]
            row += [f"{mean(accuracies):.1f} ± {np.std(accuracies, ddof=1):.1f}", spread(indices)]
            means.setdefault(label, mean(indices))
        rows.append([*row, f"{mean(run.result['edge_percent'] for run in runs):.2g}"])
    best = max(means, key=lambda label: means[label])
    return rows, means[best], best


def accuracy(truth: np.ndarray, labels: np.ndarray) -> float:
    """The share of rows that match under the best one-to-one map of clusters to classes."""
    counts = contingency_matrix(truth, labels)
    return counts[linear_sum_assignment(counts, maximize=True)].sum() / len(truth)


def asc(section: str, sets: Sequence[Published], seeds: int) -> Outcome:
    outcome = Outcome()
    summary, details = [], []
    for published in sets:
        rows, best, variant = asc_rows(published, seeds)
        details += rows
        row = [published.name, str(published.prototypes), figure(published.best_asc)]
        summary.append([*row, figure(best), variant])
        if published in SYNTHETIC:
            met = best >= published.best_asc - ASC_TOLERANCE
            outcome.expect(met, f"ASC on {published.name}")
    header = ["set", "prototypes", "best ARI: paper", "Kith", "by"]
    every = ["set", "variant", "C given: ACC", "ARI", "C unknown: ACC", "ARI", "E%"]
    outcome.sections[section] = (
        f"{table(header, summary)}\n\n"
        f"<details><summary>Each variant: mean ± deviation over {seeds} seeds</summary>\n\n"
        f"{table(every, details)}\n\n</details>"
    )
    return outcome


def asc_synthetic() -> Outcome:
    return asc("asc_synthetic", SYNTHETIC, seeds=10)


def asc_real() -> Outcome:
    return asc("asc_real", REAL, seeds=5)


def asc_large() -> Outcome:
    return asc("asc_large", LARGE, seeds=3)
