"""Clusters a Spark data frame that is larger than any one machine."""

import math
import warnings
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import pyarrow
from pyspark.sql import Column, DataFrame, functions, types

from kith._summaries import FAN_IN, WEIGHT, Reducer, split_weights
from kith.errors import KithError, KithWarning
from kith.estimator import Kith
from kith.model import Model

SUMMARY_ROWS = 16_000
LABEL = "_kith_label"


def _column(field: types.StructField) -> Column:
    """MLlib's vectors become arrays."""
    column = functions.col("`" + field.name.replace("`", "``") + "`")
    if isinstance(field.dataType, types.UserDefinedType):
        from pyspark.ml.functions import vector_to_array

        column = vector_to_array(column)
    return column.alias(field.name)


def _free_name(name: str, taken: list[str]) -> str:
    return _free_name(f"kith_{name}", taken) if name in map(str.lower, taken) else name


def transform(model: Model, dataframe: DataFrame, n_clusters: int | None = None) -> DataFrame:
    """Adds the columns `cluster` and `confidence`, which the workers compute when they are asked.

    Where the frame has one of those names, `kith_` goes before the new column's."""
    file = dataframe.sparkSession.sparkContext.broadcast(model.file)

    def label(batches: Iterator[pyarrow.Array]) -> Iterator[pyarrow.Array]:
        loaded = Model(file.value)
        for batch in batches:
            # Neighbouring rows of a sorted table differ from the whole without any drift.
            with warnings.catch_warnings():
                warnings.simplefilter("ignore", KithWarning)
                found = loaded.assess(pyarrow.Table.from_struct_array(batch), n_clusters)
            yield pyarrow.StructArray.from_arrays(
                [found.labels, found.confidence], ["cluster", "confidence"]
            )

    labeler = functions.arrow_udf(label, "cluster int, confidence float")
    row = functions.struct(*map(_column, dataframe.schema))
    added = {
        _free_name(name, dataframe.columns): functions.col(f"{LABEL}.{name}")
        for name in ("cluster", "confidence")
    }
    return dataframe.withColumn(LABEL, labeler(row)).withColumns(added).drop(LABEL)


@dataclass(frozen=True)
class Fit:
    """`predictions` is the frame with its clusters. `estimator` is the Kith that was fitted to the
    summary, for the names, the tree, the profile and the plot."""

    estimator: Kith
    predictions: DataFrame

    @property
    def model_(self) -> Model:
        return self.estimator.model_

    @property
    def n_clusters_(self) -> int:
        return self.estimator.n_clusters_

    def transform(self, dataframe: DataFrame, n_clusters: int | None = None) -> DataFrame:
        return transform(self.model_, dataframe, n_clusters)


def _rows(dataframe: DataFrame, weight: str | None) -> DataFrame:
    if weight is not None and weight not in dataframe.columns:
        raise KithError(f'`weight` names no column: "{weight}".', "unknown_column", 400)
    return dataframe.select(
        *(
            _column(field).cast("double").alias(WEIGHT) if field.name == weight else _column(field)
            for field in dataframe.schema
        )
    )


def _ignore_identifiers(estimator: Kith, rows: DataFrame, size: int) -> None:
    """Reading the first rows also finds a wrong parameter before the workers start."""
    first_rows = rows.limit(size).toArrow()
    found = Reducer(estimator._parameters(), size).identifiers(first_rows)
    given = estimator.ignore or []
    estimator.ignore = [*(given.split(",") if isinstance(given, str) else given), *found] or None


def _summarize(rows: DataFrame, reducer: Reducer) -> pyarrow.Table:
    """The workers merge their summaries until few are left for the driver."""
    names = [name for name in rows.columns if name != WEIGHT]
    # mapInArrow takes no name with a dot, so the columns travel under their numbers.
    numbers = [str(place) for place in range(len(names))]
    to_number = dict(zip(names, numbers, strict=True))
    to_name = dict(zip(numbers, names, strict=True))

    def renamed(batch: Any, new: dict[str, str]) -> Any:
        return batch.rename_columns([new.get(name, name) for name in batch.column_names])

    def reduce(batches: Iterator[pyarrow.RecordBatch]) -> Iterator[pyarrow.RecordBatch]:
        for batch in reducer(renamed(batch, to_name) for batch in batches):
            yield renamed(batch, to_number)

    summaries = rows.toDF(*(to_number.get(name, name) for name in rows.columns))
    fields = [field for field in summaries.schema if field.name != WEIGHT]
    schema = types.StructType([*fields, types.StructField(WEIGHT, types.DoubleType())])
    parts = rows.rdd.getNumPartitions()
    summaries = summaries.mapInArrow(reduce, schema)
    while parts > FAN_IN:
        parts = math.ceil(parts / FAN_IN)
        summaries = summaries.repartition(parts).mapInArrow(reduce, schema)
    return renamed(summaries.toArrow(), to_name)


def fit(
    dataframe: DataFrame,
    n_clusters: int | None = None,
    *,
    weight: str | None = None,
    summary_rows: int = SUMMARY_ROWS,
    **parameters: Any,
) -> Fit:
    """Reduces each partition to about `summary_rows` weighted rows, and clusters their union on the
    driver. The other parameters are those of Kith."""
    estimator = Kith(n_clusters, **parameters)
    rows = _rows(dataframe, weight)
    _ignore_identifiers(estimator, rows, summary_rows)
    summary, weights = split_weights(
        _summarize(rows, Reducer(estimator._parameters(), summary_rows))
    )
    estimator.fit(summary, sample_weight=weights)
    return Fit(estimator, transform(estimator.model_, dataframe))
