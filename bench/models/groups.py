"""Seeded weekly tables of Gaussian groups."""

from collections.abc import Mapping

import numpy as np

Groups = Mapping[str, tuple[np.ndarray, int]]  # A name: its centre and its size.


def centres(count: int, columns: int, seed: int, apart: float = 12) -> list[np.ndarray]:
    """Places that lie at least `apart` standard deviations from each other."""
    random = np.random.default_rng(seed)
    places: list[np.ndarray] = []
    reach = apart / np.sqrt(columns)
    while len(places) < count:
        place = random.uniform(-reach, reach, columns)
        if all(np.linalg.norm(place - other) >= apart for other in places):
            places.append(place)
        else:
            reach *= 1.02
    return places


def week(groups: Groups, seed: int) -> tuple[np.ndarray, np.ndarray]:
    """The rows, and the name of each one's group."""
    random = np.random.default_rng(seed)
    rows = [random.normal(size=(size, len(place))) + place for place, size in groups.values()]
    return np.vstack(rows), np.repeat(list(groups), [size for _, size in groups.values()])
