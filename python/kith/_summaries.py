"""Reduces a stream of Arrow batches to a few weighted rows, in memory that does not grow."""

import json
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import pyarrow

from kith._library import Call, address
from kith._tables import table_of

WEIGHT = "_kith_weight"
CHUNK_BYTES = 32 << 20
FAN_IN = 4  # the summaries that are merged at once


def split_weights(table: pyarrow.Table) -> tuple[pyarrow.Table, Any]:
    if WEIGHT not in table.column_names:
        return table, None
    return table.drop_columns(WEIGHT), table[WEIGHT].to_numpy()


@dataclass(frozen=True)
class Reducer:
    """A summary is about `size` of the rows, and in WEIGHT how many each stands for."""

    parameters: Mapping[str, Any]
    size: int

    def _weigh(self, rows: pyarrow.Table, weights: Any) -> tuple[Any, dict[str, Any]]:
        call, picked = Call(self.parameters, progress=False), np.empty(len(rows))
        call.run("reduce", table_of(call, rows, weights), self.size, address(picked), len(rows))
        return picked, json.loads(call.output())

    def identifiers(self, first_rows: pyarrow.Table) -> list[str]:
        """A column that counts the rows cannot be told from a summary, whose rows lie apart."""
        _, read = self._weigh(*split_weights(first_rows))
        return [left["name"] for left in read["ignored_columns"] if left["reason"] == "identifier"]

    def summary(self, tables: Iterable[pyarrow.Table]) -> pyarrow.Table:
        rows, weights = split_weights(pyarrow.concat_tables(tables))
        if len(rows) > self.size and (weights is None or weights.any()):
            weights, _ = self._weigh(rows, weights)
        elif weights is None:
            weights = np.ones(len(rows))
        # A weight that is missing or negative stays, for the fit to refuse or skip.
        return rows.append_column(WEIGHT, [weights]).filter(weights != 0)

    def _chunks(self, batches: Iterable[pyarrow.RecordBatch]) -> Iterator[pyarrow.Table]:
        held: list[pyarrow.RecordBatch] = []
        size = 0
        for batch in batches:
            held.append(batch)
            size += batch.nbytes
            if size >= CHUNK_BYTES and sum(map(len, held)) > self.size:
                yield pyarrow.Table.from_batches(held)
                held, size = [], 0
        if held:
            yield pyarrow.Table.from_batches(held)

    def __call__(self, batches: Iterable[pyarrow.RecordBatch]) -> Iterator[pyarrow.RecordBatch]:
        """Merges summaries of equally many chunks, so that early rows count like late ones."""
        levels: list[list[pyarrow.Table]] = []
        for chunk in self._chunks(batches):
            summary = self.summary([chunk])
            for level in levels:
                level.append(summary)
                if len(level) < FAN_IN:
                    break
                summary = self.summary(level)
                level.clear()
            else:
                levels.append([summary])
        if left := [summary for level in levels for summary in level]:
            yield from (left[0] if len(left) == 1 else self.summary(left)).to_batches()
