"""Seeded weekly tables of Gaussian groups, for tests of models and refits."""

import numpy as np


def centres(count, columns, seed, apart=12):
    """Places that lie at least `apart` standard deviations from each other."""
    random = np.random.default_rng(seed)
    places = []
    while len(places) < count:
        place = random.uniform(-1, 1, columns) * apart * count ** (1 / columns)
        if all(np.linalg.norm(place - other) >= apart for other in places):
            places.append(place)
    return places


def week(groups, seed):
    """The rows of {name: (centre, size)}, and the name of each."""
    random = np.random.default_rng(seed)
    rows = [random.normal(size=(size, len(place))) + place for place, size in groups.values()]
    return np.vstack(rows), np.repeat(list(groups), [size for _, size in groups.values()])
