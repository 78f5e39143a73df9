"""Python values as the texts of a job's parameters."""

import json
from collections.abc import Iterable, Mapping
from typing import Any

SYNONYMS = {"n_clusters": "clusters", "random_state": "seed"}


def _plain(value: Any) -> Any:
    """NumPy's scalars as Python's."""
    return value.item() if hasattr(value, "item") else value


def _text(value: Any) -> str:
    if isinstance(value, Mapping):
        value = [f"{column}:{weight}" for column, weight in value.items()]
    if isinstance(value, Iterable) and not isinstance(value, str):
        return json.dumps([_plain(item) for item in value])
    value = _plain(value)
    return str(value).lower() if isinstance(value, bool) else str(value)


def texts(parameters: Mapping[str, Any]) -> dict[str, str]:
    """None asks for the default, so it is left out."""
    return {
        SYNONYMS.get(name, name): _text(value)
        for name, value in parameters.items()
        if value is not None
    }


def names_json(names: Mapping[int, str | None] | Iterable[str | None] | None) -> Any:
    if isinstance(names, Mapping):
        return {str(number): name for number, name in names.items()}
    return None if names is None else list(names)
