"""The groups of labelled sets that are scored."""

import warnings
from pathlib import Path

import numpy as np
import rdata
from sklearn.datasets import load_digits

from bench.accuracy.families import generated
from bench.accuracy.sentences import sentences
from bench.common import data
from bench.common.data import LabeledSet

REAL_IN_PAPER = ("iris", "wine", "imageseg", "satellite", "pendigits")
# The method's settings were chosen on seeds under 200, and the tests use 200 and 201.
FRESH_SEEDS = range(300, 305)
FASHION_ROWS = 5000

MLBENCH = Path("/usr/lib/R/site-library/mlbench/data")
MLBENCH_ROWS = 4000
# Each table's class column, and then any column that is no measurement.
MLBENCH_TABLES = {
    "BreastCancer": ["Class", "Id"],
    "DNA": ["Class"],
    "HouseVotes84": ["Class"],
    "LetterRecognition": ["lettr"],
    "PimaIndiansDiabetes": ["diabetes"],
    "Shuttle": ["Class"],
    "Soybean": ["Class"],
    "Vehicle": ["Class"],
    "Vowel": ["Class", "V1"],
    "Zoo": ["type"],
}


def mlbench(name: str) -> LabeledSet:
    """The complete rows of a table, or a sample of them, with each factor as its level's number."""
    with warnings.catch_warnings(action="ignore"):
        frame = rdata.read_rda(MLBENCH / f"{name}.rda")[name].dropna()
    frame = frame.sample(min(len(frame), MLBENCH_ROWS), random_state=0)
    truth = frame[MLBENCH_TABLES[name][0]].factorize()[0] + 1
    columns = [
        column.cat.codes if column.dtype == "category" else column
        for _, column in frame.drop(columns=MLBENCH_TABLES[name]).items()
    ]
    return LabeledSet(f"more/{name}", np.column_stack(columns).astype(float), truth)


def groups(cache: Path) -> dict[str, list[LabeledSet]]:
    """A set may stand in two groups."""
    folders = {
        folder: [data.load(name) for name in data.names_in(folder)]
        for folder in ("battery", "noise", "paper", "large")
    }
    real = [one for one in folders["paper"] if Path(one.name).name in REAL_IN_PAPER]
    real += [one for one in folders["battery"] if "/uci_" in one.name]
    pixels, digit = load_digits(return_X_y=True)
    fashion = data.fashion_mnist()
    vectors, section = sentences(cache / "sentences.npz")
    found = folders | {
        "real tables": real,
        "more tables": [*map(mlbench, MLBENCH_TABLES), LabeledSet("more/digits", pixels, digit + 1)],
        "generated": [
            LabeledSet(f"generated/{name}", *drawn) for name, drawn in generated(FRESH_SEEDS).items()
        ],
        "fashion": [
            LabeledSet("fashion", fashion.points[-FASHION_ROWS:].copy(), fashion.truth[-FASHION_ROWS:])
        ],
        "sentences": [LabeledSet("sentences", vectors.astype(float), section)],
    }
    return {name: sets for name, sets in found.items() if sets}
