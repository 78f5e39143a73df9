"""Labelled data for the benchmarks: the published sets, read in place, and generated ones."""

import gzip
import os
from dataclasses import dataclass
from pathlib import Path

import numpy as np

ROOT = Path(__file__).resolve().parents[2]
DATASETS = Path(os.environ.get("KITH_DATASETS", ROOT.parent / "shared" / "data"))
FASHION_MNIST = Path("/usr/share/datasets/fashion-mnist")


@dataclass(frozen=True)
class LabeledSet:
    """Points with their true classes, which count from 1; 0 marks noise."""

    name: str
    points: np.ndarray
    truth: np.ndarray

    @property
    def classes(self) -> int:
        return len(np.unique(self.truth[self.truth != 0]))


def path_of(name: str) -> Path:
    """The CSV file of a set such as "paper/wine"."""
    path = DATASETS / f"{name}.csv"
    if not path.is_file():
        raise FileNotFoundError(f"{path} is missing. Point KITH_DATASETS at the labelled sets.")
    return path


def names_in(folder: str) -> list[str]:
    """The sets of a folder such as "battery", as names that load() takes."""
    return sorted(f"{folder}/{path.stem}" for path in (DATASETS / folder).glob("*.csv"))


def load(name: str) -> LabeledSet:
    table = np.loadtxt(path_of(name), delimiter=",", skiprows=1, ndmin=2)
    return LabeledSet(name, np.ascontiguousarray(table[:, :-1]), table[:, -1].astype(np.int32))


def fashion_mnist() -> LabeledSet:
    """All 70,000 images of Debian's dataset-fashion-mnist (Xiao, Rasul and Vollgraf, 2017)."""

    def read(kind: str, header_bytes: int) -> np.ndarray:
        files = [FASHION_MNIST / f"{part}-{kind}-ubyte.gz" for part in ("train", "t10k")]
        parts = [gzip.decompress(file.read_bytes())[header_bytes:] for file in files]
        return np.frombuffer(b"".join(parts), dtype=np.uint8)

    points = read("images-idx3", 16).reshape(-1, 784).astype(np.float64)
    return LabeledSet("fashion-mnist", points, read("labels-idx1", 8).astype(np.int32) + 1)


def moons(rows: int, noise: float = 0.05, seed: int = 0) -> LabeledSet:
    """Two interleaved unit half-circles with Gaussian noise, in random row order."""
    random = np.random.default_rng(seed)
    side = random.integers(2, size=rows)
    angle = random.uniform(0, np.pi, rows)
    points = np.column_stack([np.cos(angle), np.sin(angle)])
    points[side == 1] = np.array([1, 0.5]) - points[side == 1]
    points += random.normal(scale=noise, size=points.shape)
    return LabeledSet("moons", points, side.astype(np.int32) + 1)


def blobs(rows: int, cols: int = 3, classes: int = 20, gap: float = 8, seed: int = 0) -> LabeledSet:
    """Unit-variance Gaussian blobs around random centres at least `gap` apart."""
    random = np.random.default_rng(seed)
    side = 2 * gap * classes ** (1 / cols)
    centers: list[np.ndarray] = []
    while len(centers) < classes:
        center = random.uniform(0, side, cols)
        if all(np.linalg.norm(center - other) >= gap for other in centers):
            centers.append(center)
    blob = random.integers(classes, size=rows)
    points = np.array(centers)[blob] + random.normal(size=(rows, cols))
    return LabeledSet("blobs", points, blob.astype(np.int32) + 1)
