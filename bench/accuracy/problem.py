"""A labelled set as its user would send it, and Kith's answer to it."""

import io
import tempfile
from dataclasses import dataclass, field
from enum import Enum, auto
from functools import cached_property
from pathlib import Path

import numpy as np
import pandas

from bench.common import kith
from bench.common.scores import ari


class Kind(Enum):
    """What the peers are chosen by. Kith is told only that a graph is one."""

    SHAPES = auto()
    NUMBERS = auto()
    MIXED = auto()
    EMBEDDINGS = auto()
    GRAPH = auto()


@dataclass(frozen=True)
class Problem:
    """Classes count from 1, and 0 is not scored. A graph's truth goes by `nodes`."""

    name: str
    kind: Kind
    table: pandas.DataFrame
    truth: np.ndarray
    nodes: list[str] = field(default_factory=list)

    @property
    def classes(self) -> int:
        return len(np.unique(self.truth[self.truth != 0]))

    def rows(self, kept: np.ndarray) -> "Problem":
        return Problem(self.name, self.kind, self.table.iloc[kept], self.truth[kept])

    @cached_property
    def encoded(self) -> bytes:
        """The file that a user would send."""
        if self.kind is not Kind.EMBEDDINGS:
            return self.table.to_csv(index=False).encode()
        file = io.BytesIO()
        np.save(file, self.table.to_numpy(np.float32))
        return file.getvalue()


@dataclass(frozen=True)
class Answer:
    run: kith.Run
    labels: np.ndarray
    ari: float


def of_points(name: str, kind: Kind, points: np.ndarray, truth: np.ndarray) -> Problem:
    columns = [f"x{index + 1}" for index in range(points.shape[1])]
    return Problem(name, kind, pandas.DataFrame(points, columns=columns), truth)


def solve(problem: Problem, **params: object) -> Answer:
    """`kith fit`. Rows without a label are one more cluster."""
    if problem.kind is Kind.GRAPH:
        params["input"] = "edges"
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "table"
        path.write_bytes(problem.encoded)
        run = kith.run_file("fit", path, params)
    labels = np.array([-2 if label is None else label for label in run.result["labels"]])
    if problem.kind is Kind.GRAPH:
        of_node = dict(zip(map(str, run.result["ids"]), labels, strict=True))
        labels = np.array([of_node.get(node, -2) for node in problem.nodes])
    return Answer(run, labels, ari(problem.truth, labels))
