"""What an analyst would do to a table before giving it to a peer."""

import random
from functools import cached_property

import igraph
import numpy as np
import pandas
from sklearn.neighbors import kneighbors_graph
from sklearn.preprocessing import StandardScaler, normalize

from bench.accuracy.problem import Kind, Problem

NEIGHBORS = 15  # as Scanpy has it
SHAPE_COLUMNS = 3


class Prepared:
    """Each form is made when a peer first asks for it."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.classes = problem.classes

    @cached_property
    def numbers(self) -> np.ndarray:
        """Standardised, with medians in the gaps."""
        table = self.problem.table.select_dtypes("number")
        filled = table.fillna(table.median()).fillna(0).to_numpy(float)
        return StandardScaler().fit_transform(filled) if filled.size else filled

    @cached_property
    def codes(self) -> np.ndarray:
        """A column for each category. A gap is one more value."""
        table = self.problem.table.select_dtypes(exclude="number")
        return table.apply(lambda column: column.factorize(use_na_sentinel=False)[0]).to_numpy(int)

    @cached_property
    def points(self) -> np.ndarray:
        table, kind = self.problem.table, self.problem.kind
        if kind is Kind.EMBEDDINGS:
            return normalize(table.to_numpy(np.float32))
        if kind is Kind.SHAPES and table.shape[1] <= SHAPE_COLUMNS:
            # Some peers refuse a single column.
            return np.pad(table.to_numpy(float), [(0, 0), (0, int(table.shape[1] == 1))]).copy()
        ones = [pandas.get_dummies(column).to_numpy(float) for column in self.codes.T]
        return np.ascontiguousarray(np.hstack([self.numbers, *ones]))

    @cached_property
    def graph(self) -> igraph.Graph:
        if self.problem.kind is Kind.GRAPH:
            ends = self.problem.table[["source", "target"]].to_numpy().ravel()
            edges = pandas.Index(self.problem.nodes).get_indexer(ends).reshape(-1, 2)
        else:
            edges = np.column_stack(kneighbors_graph(self.points, NEIGHBORS).nonzero())
        return igraph.Graph(len(self.problem.truth), edges).simplify()

    def communities(self, resolution: float) -> np.ndarray:
        random.seed(0)
        return np.array(self.graph.community_leiden("modularity", resolution=resolution).membership)
