"""What the experiments share: their outcome, their data, and running many jobs."""

from collections.abc import Iterable, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field

import numpy as np

from bench.common import data, kith
from bench.common.page import CORES, figure

ASC_VARIANTS = [
    {"quantizer": quantizer, "similarity": similarity}
    for quantizer in ("kmeans", "som")
    for similarity in ("local", "conn", "hybrid")
]


@dataclass
class Outcome:
    """Markdown for the page's marked sections, and the targets that were missed."""

    sections: dict[str, str] = field(default_factory=dict)
    misses: list[str] = field(default_factory=list)

    def expect(self, met: bool, target: str) -> None:
        if not met:
            self.misses.append(target)


def load(name: str) -> data.LabeledSet:
    """A published set, or `cc`: two noisy half-circles, as Shaham and others (2018) make them."""
    if name != "cc":
        return data.load(name)
    random = np.random.default_rng(0)
    side = np.arange(1500) % 2
    angle = random.uniform(0, np.pi, len(side))
    points = np.column_stack([np.sin(angle), np.cos(angle)])
    points[side == 1] = np.array([0.5, -1]) - points[side == 1]
    return data.LabeledSet(name, points + random.normal(scale=0.1, size=points.shape), side + 1)


def short(name: str) -> str:
    return name.split("/")[-1]


def over_seeds(
    dataset: data.LabeledSet, seeds: int, settings: Sequence[Mapping[str, object]]
) -> list[list[kith.Run]]:
    """For each setting, one job a seed. They all run side by side, one a core."""

    def run(setting: Mapping[str, object], seed: int) -> kith.Run:
        return kith.cluster(dataset.points, seed=seed, threads=1, **setting)

    with ThreadPoolExecutor(CORES) as pool:
        jobs = [[pool.submit(run, setting, seed) for seed in range(seeds)] for setting in settings]
    return [[job.result() for job in row] for row in jobs]


def spread(values: Sequence[float]) -> str:
    return f"{figure(float(np.mean(values)))} ± {figure(float(np.std(values, ddof=1)))}"


def mean(values: Iterable[float]) -> float:
    return float(np.mean(list(values)))
