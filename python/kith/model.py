"""A model file: what labels new rows, here, on a daemon and with `kith predict`."""

import ctypes
import json
import os
from pathlib import Path
from typing import Any

import numpy as np

from kith._library import Call, cut_of
from kith._tables import table_of
from kith.errors import warn_of
from kith.views import Labels, Prediction


class Model:
    def __init__(self, file: bytes) -> None:
        self.file = file
        self._handle = Call().run("model_load", file, len(file), makes="model")

    def __reduce__(self) -> tuple[type, tuple[bytes]]:
        return Model, (self.file,)

    @classmethod
    def load(cls, path: str | os.PathLike[str]) -> "Model":
        return cls(Path(path).read_bytes())

    def save(self, path: str | os.PathLike[str]) -> None:
        Path(path).write_bytes(self.file)

    def assess(self, data: Any, n_clusters: int | None = None, **parameters: Any) -> Prediction:
        """Labels, confidence and drift. The parameters say how to read the rows, or `threads`."""
        call = Call(parameters)
        rows = ctypes.c_size_t()
        labels, confidence = ctypes.POINTER(ctypes.c_int32)(), ctypes.POINTER(ctypes.c_float)()
        places = map(ctypes.byref, (rows, labels, confidence))
        call.run("predict", self._handle, table_of(call, data), cut_of(n_clusters), *places)
        reply = json.loads(call.output())
        warn_of(reply["warnings"])
        return Prediction(
            np.maximum(np.ctypeslib.as_array(labels, (rows.value,)), -1),
            np.ctypeslib.as_array(confidence, (rows.value,)).copy(),
            reply.get("drift"),
        )

    def predict(self, data: Any, n_clusters: int | None = None, **parameters: Any) -> Labels:
        return self.assess(data, n_clusters, **parameters).labels
