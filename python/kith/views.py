"""What a fit can show, the same in this process and from a daemon."""

import io
import json
import os
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Labels: TypeAlias = NDArray[np.int32]


@dataclass(frozen=True)
class Prediction:
    """A row that was left out has the label -1 and the confidence NaN."""

    labels: Labels
    confidence: NDArray[np.float32]
    drift: dict[str, Any] | None


@dataclass(frozen=True, repr=False)
class Picture:
    """A notebook draws it."""

    svg: str

    def _repr_svg_(self) -> str:
        return self.svg

    def save(self, path: str | os.PathLike[str]) -> None:
        Path(path).write_text(self.svg, encoding="utf-8")


class Views:
    """`n_clusters` picks another cut of the tree, with no new fit."""

    def _view(self, view: str, n_clusters: int | None) -> bytes:
        raise NotImplementedError

    def tree(self, n_clusters: int | None = None) -> list[dict[str, Any]]:
        """Each node's id, parent, size, strength and name, and its cluster in that cut."""
        return list(json.loads(self._view("tree", n_clusters))["nodes"])

    def names(self, n_clusters: int | None = None) -> list[str | None]:
        """The name of each cluster, by its number."""
        return list(json.loads(self._view("names", n_clusters)))

    def profile(self, n_clusters: int | None = None) -> Any:
        """What each cluster is like, as a pandas frame."""
        import pandas

        table = io.BytesIO(self._view("profile.csv", n_clusters))
        return pandas.read_csv(table, keep_default_na=False, na_values=[""])

    def save_report(self, path: str | os.PathLike[str], n_clusters: int | None = None) -> None:
        """Writes one page of HTML to send on."""
        Path(path).write_bytes(self._view("report.html", n_clusters))

    def plot(self, n_clusters: int | None = None) -> Picture:
        return Picture(self._view("plot.svg", n_clusters).decode())
