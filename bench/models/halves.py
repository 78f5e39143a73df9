"""Each table of numeric/, as a model of one random half and a prediction of the other."""

from pathlib import Path

import numpy as np

from bench.common.data import DATASETS
from bench.models.runs import ModelFile

FILES = sorted(DATASETS.glob("numeric/*.csv"))


def verdict(model: ModelFile, path: Path, seed: int) -> str:
    header, *lines = path.read_text().splitlines()
    order = np.random.default_rng(seed).permutation(len(lines))
    fitted, other = ("\n".join([header, *(lines[i] for i in order[s::2]), ""]) for s in (0, 1))
    model.fit(fitted, truth="label")
    return model.predict(other)["drift"]["verdict"]


def confidence(model: ModelFile, path: Path) -> tuple[float, float]:
    """The mean for the fitted rows, and for them moved by 1/1000 of each column's spread."""
    header, *lines = path.read_text().splitlines()
    table = path.read_text()
    fitted = model.run(table, "fit", truth="label", model=model.path, format="csv").splitlines()
    column = fitted[0].split(",").index("confidence")
    rows = np.genfromtxt(lines, delimiter=",")
    is_label = np.array(header.split(",")) == "label"
    noise = np.random.default_rng(0).normal(size=rows.shape)
    moved = rows + np.where(is_label, 0, np.nanstd(rows, axis=0) / 1000) * noise
    text = "\n".join([header, *(",".join(f"{value:.9g}" for value in row) for row in moved), ""])
    return (
        float(np.mean([float(line.split(",")[column]) for line in fitted[1:]])),
        float(np.mean(model.predict(text)["confidence"])),
    )
