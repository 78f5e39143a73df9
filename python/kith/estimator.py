"""The scikit-learn estimator."""

import json
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np
from sklearn.base import BaseEstimator, ClusterMixin
from sklearn.utils import Tags
from sklearn.utils.validation import check_is_fitted, validate_data

from kith._fitted import Fitted
from kith._library import Call
from kith._parameters import names_json
from kith._tables import is_array, is_frame, table_of
from kith.errors import warn_of
from kith.model import Model
from kith.views import Labels, Prediction, Views

Columns = str | Sequence[str | int] | None
SEEDS = 2**31


class Kith(Views, ClusterMixin, BaseEstimator):
    """Finds the clusters of an array, a data frame, a sparse matrix, a list of texts or a file.

    The parameters are those of `kith fit`, and None asks for its default. `options` holds any that
    are not listed here. A column is a name, or a number from 1. `previous` is a Model whose
    clusters, numbers and names the fit starts from. `n_jobs` is the number of threads, which never
    changes the result. `verbose` shows progress: by default on a terminal or in a notebook.

    After `fit` it has `labels_`, `confidence_`, `n_clusters_`, `names_`, `structure_`, `levels_`,
    `model_`, and `job_`, the job's document. An outlier and a row that was left out have the label
    -1. An array of floats is not copied, so profiles and plots show later changes to it.
    """

    def __init__(
        self,
        n_clusters: int | None = None,
        *,
        method: str | None = None,
        goal: str | None = None,
        max_clusters: int | None = None,
        min_size: int | None = None,
        max_size: int | None = None,
        reduce: str | None = None,
        scale: str | None = None,
        metric: str | None = None,
        noise: str | None = None,
        features: str | None = None,
        columns: Columns = None,
        ignore: Columns = None,
        categorical: Columns = None,
        text: Columns = None,
        importance: Mapping[str, float] | str | None = None,
        weight: str | None = None,
        input: str | None = None,
        missing: str | None = None,
        previous: Model | None = None,
        options: Mapping[str, Any] | None = None,
        random_state: int | np.random.RandomState | None = None,
        n_jobs: int | None = None,
        verbose: bool | None = None,
    ) -> None:
        self.n_clusters = n_clusters
        self.method = method
        self.goal = goal
        self.max_clusters = max_clusters
        self.min_size = min_size
        self.max_size = max_size
        self.reduce = reduce
        self.scale = scale
        self.metric = metric
        self.noise = noise
        self.features = features
        self.columns = columns
        self.ignore = ignore
        self.categorical = categorical
        self.text = text
        self.importance = importance
        self.weight = weight
        self.input = input
        self.missing = missing
        self.previous = previous
        self.options = options
        self.random_state = random_state
        self.n_jobs = n_jobs
        self.verbose = verbose

    def __sklearn_tags__(self) -> Tags:
        tags = super().__sklearn_tags__()
        tags.input_tags.allow_nan = self.missing != "error"
        tags.input_tags.sparse = True
        return tags

    def _threads(self) -> int | None:
        return self.n_jobs if self.n_jobs and self.n_jobs > 0 else None

    def _parameters(self) -> dict[str, Any]:
        """Those of the job."""
        parameters = self.get_params(deep=False)
        for own in ("previous", "options", "n_jobs", "verbose"):
            del parameters[own]
        if isinstance(self.random_state, np.random.RandomState):
            parameters["random_state"] = self.random_state.randint(SEEDS)
        return dict(parameters) | dict(self.options or {})

    def _checked(self, X: Any, reset: bool) -> Any:
        """A frame's columns are matched by name, so a new one may lack some."""
        if is_array(X):
            types = [np.float64, np.float32]
            return validate_data(
                self, X, reset=reset, dtype=types, accept_sparse="csr", ensure_all_finite=False
            )
        if reset:
            self.__dict__.pop("n_features_in_", None)
            self.__dict__.pop("feature_names_in_", None)
        if reset and is_frame(X) and len(getattr(X, "shape", ())) == 2:
            names = list(getattr(X, "column_names", None) or X.columns)
            self.n_features_in_ = len(names)
            if all(isinstance(name, str) for name in names):
                self.feature_names_in_ = np.array(names, object)
        return X

    def fit(self, X: Any, y: None = None, sample_weight: Any = None) -> "Kith":
        if sample_weight is not None and not np.any(np.asarray(sample_weight)):
            raise ValueError("sample_weight is zero for every row.")
        call = Call(self._parameters() | {"threads": self._threads()}, self.verbose)
        table = table_of(call, self._checked(X, reset=True), sample_weight)
        previous = self.previous and self.previous._handle
        self._fitted = Fitted(
            call.run("fit", table, previous, makes="result"), table, self._threads()
        )
        self.labels_, self.confidence_ = self._fitted.labels()
        self._read_job()
        warn_of(self.job_["warnings"])
        return self

    def _read_job(self) -> None:
        self.job_: dict[str, Any] = json.loads(self._fitted.view("job"))
        result = self.job_["result"]
        self.n_clusters_: int = result["clusters"]
        self.names_: list[str | None] = result["names"]
        self.levels_: list[dict[str, Any]] = result["levels"]
        self.structure_: dict[str, Any] | None = result.get("structure")

    @property
    def model_(self) -> Model:
        check_is_fitted(self)
        return self._fitted.model()

    @property
    def ids_(self) -> list[str]:
        """The nodes of a graph, or the cells of the `id` column."""
        return list(json.loads(self._view("ids", None)))

    def assess(self, X: Any, n_clusters: int | None = None) -> Prediction:
        """The labels of new rows, with their confidence and how far they have drifted."""
        model = self.model_
        return model.assess(self._checked(X, reset=False), n_clusters, threads=self._threads())

    def predict(self, X: Any, n_clusters: int | None = None) -> Labels:
        return self.assess(X, n_clusters).labels

    def cut(self, n_clusters: int) -> Labels:
        """The fitted rows' labels at another cut of the tree."""
        check_is_fitted(self)
        return self._fitted.labels(n_clusters)[0]

    def rename(
        self,
        names: Mapping[int, str | None] | Iterable[str | None] | None,
        n_clusters: int | None = None,
    ) -> "Kith":
        """Gives clusters your own names. None gives Kith's back."""
        check_is_fitted(self)
        self._fitted.rename(names_json(names), n_clusters)
        self._read_job()
        return self

    def _view(self, view: str, n_clusters: int | None) -> bytes:
        check_is_fitted(self)
        return self._fitted.view(view, n_clusters)
