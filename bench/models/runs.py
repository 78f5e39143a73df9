"""Fits and predictions through the command line, with the model kept in a file."""

import json
import subprocess
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from bench.common import kith


def as_csv(rows: np.ndarray, header: list[str] | None = None) -> str:
    header = header or [f"x{column + 1}" for column in range(rows.shape[1])]
    return "".join(",".join(map(str, row)) + "\n" for row in [header, *rows])


@dataclass(frozen=True)
class ModelFile:
    path: Path

    def run(self, table: str, *words: str, **params: object) -> str:
        command = [str(kith.BINARY), *words, "-", *kith.flags(params)]
        done = subprocess.run(command, input=table, capture_output=True, text=True, check=False)
        if done.returncode != 0:
            raise kith.KithError(done.stderr)
        return done.stdout

    def fit(self, table: str, **params: object) -> dict[str, Any]:
        """The job's result."""
        return json.loads(self.run(table, "fit", model=self.path, **params))["result"]

    def refit(self, table: str, **params: object) -> dict[str, Any]:
        return self.fit(table, previous=self.path, **params)

    def predict(self, table: str) -> dict[str, Any]:
        return json.loads(self.run(table, "predict", str(self.path)))
