"""A result of the library, which can be pickled."""

import json
from typing import Any

import numpy as np
from numpy.typing import NDArray

from kith._library import Call, Handle, address, cut_of, function
from kith.model import Model
from kith.views import Labels


class Fitted:
    """`table` is what the result was fitted to. It does not go into a pickle."""

    def __init__(self, result: Handle, table: Handle | None, threads: int | None) -> None:
        result.borrowed.append(table)
        self._result, self._table, self._threads = result, table, threads
        self._model: Model | None = None

    def __reduce__(self) -> tuple[Any, ...]:
        return _load, (self.view("result"), self._threads)

    def _call(self) -> Call:
        return Call({"threads": self._threads})

    def view(self, view: str, n_clusters: int | None = None) -> bytes:
        call = self._call()
        call.run("write", self._result, self._table, view.encode(), cut_of(n_clusters))
        return call.output()

    def labels(self, n_clusters: int | None = None) -> tuple[Labels, NDArray[np.float32]]:
        rows = function("result_rows")(self._result)
        labels, confidence = np.empty(rows, np.int32), np.empty(rows, np.float32)
        places = address(labels), address(confidence)
        self._call().run("labels", self._result, cut_of(n_clusters), *places)
        return np.maximum(labels, -1, out=labels), confidence

    def rename(self, names: Any, n_clusters: int | None) -> None:
        self._call().quick("rename", self._result, cut_of(n_clusters), json.dumps(names).encode())
        self._model = None

    def model(self) -> Model:
        self._model = self._model or Model(self.view("model"))
        return self._model


def _load(stored: bytes, threads: int | None) -> Fitted:
    return Fitted(Call().run("result_load", stored, len(stored), makes="result"), None, threads)
