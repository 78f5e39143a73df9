"""Finds the clusters in a table: in this process, on a Kith daemon, or on Spark."""

import importlib
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from kith import spark
    from kith.client import Client, Job
    from kith.errors import KithError, KithWarning
    from kith.estimator import Kith
    from kith.model import Model
    from kith.views import Picture, Prediction

__version__ = "0.2.0"
__all__ = [
    "Client",
    "Job",
    "Kith",
    "KithError",
    "KithWarning",
    "Model",
    "Picture",
    "Prediction",
    "spark",
]

_HOMES = {
    "Client": "client",
    "Job": "client",
    "Kith": "estimator",
    "KithError": "errors",
    "KithWarning": "errors",
    "Model": "model",
    "Picture": "views",
    "Prediction": "views",
}


def __getattr__(name: str) -> Any:
    """Each part is imported at its first use, since scikit-learn alone takes a second."""
    if name == "spark":
        return importlib.import_module("kith.spark")
    if name in _HOMES:
        return getattr(importlib.import_module(f"kith.{_HOMES[name]}"), name)
    raise AttributeError(f"module 'kith' has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
