"""The groups of labelled sets that are scored."""

import warnings
from collections.abc import Callable
from pathlib import Path

import numpy as np
import pandas

from bench.accuracy import families, hard_families
from bench.accuracy.problem import Kind, Problem, of_points
from bench.common import data

# The method's settings were chosen on seeds under 200, and the tests use 200 and 201.
FRESH_SEEDS = range(300, 303)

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


def classes_of(column: pandas.Series) -> np.ndarray:
    return column.factorize()[0] + 1


def shapes(name: str) -> Problem:
    found = data.load(name)
    return of_points(name, Kind.SHAPES, found.points, found.truth)


def table(name: str) -> Problem:
    frame = pandas.read_csv(data.path_of(name), keep_default_na=False, na_values=[""])
    kind = Kind.MIXED if name.startswith("mixed/") else Kind.NUMBERS
    return Problem(name, kind, frame.drop(columns="label"), classes_of(frame["label"]))


def embeddings(name: str) -> Problem:
    path = data.path_of(name)
    truth = classes_of(pandas.read_csv(path)["label"])
    return of_points(name, Kind.EMBEDDINGS, np.load(path.with_suffix(".npy")), truth)


def graph(name: str) -> Problem:
    stem = name.removesuffix(".edges")
    edges = pandas.read_csv(data.path_of(name), dtype={"source": str, "target": str})
    known = pandas.read_csv(data.path_of(f"{stem}.labels"), dtype=str)
    return Problem(stem, Kind.GRAPH, edges, classes_of(known["label"]), known["node"].tolist())


def mlbench(name: str) -> Problem:
    """A table of Debian's r-cran-mlbench, or a sample of it."""
    import rdata

    with warnings.catch_warnings(action="ignore"):
        frame = rdata.read_rda(MLBENCH / f"{name}.rda")[name]
    frame = frame.sample(min(len(frame), MLBENCH_ROWS), random_state=0).rename(columns=str)
    frame = frame[frame.drop(columns=MLBENCH_TABLES[name]).notna().any(axis=1)]
    columns = frame.drop(columns=MLBENCH_TABLES[name])
    kind = Kind.NUMBERS if all(columns.dtypes == np.float64) else Kind.MIXED
    return Problem(f"mlbench/{name}", kind, columns, classes_of(frame[MLBENCH_TABLES[name][0]]))


def generated(name: str, drawn: dict[str, families.Labelled]) -> list[Problem]:
    return [of_points(f"{name}/{family}", Kind.SHAPES, *one) for family, one in drawn.items()]


FOLDERS: dict[str, Callable[[str], Problem]] = {
    "battery": shapes,
    "noise": shapes,
    "paper": shapes,
    "large": shapes,
    "numeric": table,
    "mixed": table,
    "text": embeddings,
    "graphs": graph,
}
GROUPS = (*FOLDERS, "mlbench", "generated", "hard")


def group(name: str, seeds: range = FRESH_SEEDS) -> list[Problem]:
    """Empty for a folder that is not there."""
    if name in FOLDERS:
        return [FOLDERS[name](one) for one in data.names_in(name) if not one.endswith(".labels")]
    if name == "mlbench":
        return [mlbench(one) for one in MLBENCH_TABLES]
    return generated(name, (families if name == "generated" else hard_families).generated(seeds))
