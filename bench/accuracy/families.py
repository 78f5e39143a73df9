"""Generated families of labelled sets, which guard against fitting the published ones.

Each function draws its own sizes, shapes and number of columns, so every seed is a new problem.
Classes count from 1, and 0 marks noise.
"""

from collections.abc import Callable

import numpy as np
from numpy.random import Generator

Labelled = tuple[np.ndarray, np.ndarray]


def stack(groups: list[np.ndarray]) -> Labelled:
    return np.vstack(groups), np.repeat(np.arange(len(groups)) + 1, [len(g) for g in groups])


def centres(rng: Generator, radii: np.ndarray, columns: int, gap: float) -> np.ndarray:
    """Places each centre beside an earlier one, `gap` mean radii from it and from all others."""
    placed = [np.zeros(columns)]
    while len(placed) < len(radii):
        count = len(placed)
        needed = gap * (radii[:count] + radii[count]) / 2
        beside = rng.integers(count)
        direction = rng.normal(size=columns)
        step = direction / np.linalg.norm(direction) * needed[beside] * rng.uniform(1, 1.3)
        if (np.linalg.norm(np.array(placed) - placed[beside] - step, axis=1) >= needed).all():
            placed.append(placed[beside] + step)
    return np.array(placed)


def blobs(
    rng: Generator, sizes: np.ndarray, radii: np.ndarray, columns: int, gap: float
) -> Labelled:
    places = zip(centres(rng, radii, columns, gap), radii, sizes, strict=True)
    return stack([at + radius * rng.normal(size=(size, columns)) for at, radius, size in places])


def even_blobs(rng: Generator, count: int, columns: int, gap: float) -> Labelled:
    return blobs(rng, np.full(count, rng.integers(50, 250)), np.ones(count), columns, gap)


def rotation(rng: Generator, columns: int) -> np.ndarray:
    return np.linalg.qr(rng.normal(size=(columns, columns)))[0]


def touching(rng: Generator) -> Labelled:
    return even_blobs(rng, rng.integers(2, 16), rng.integers(2, 5), rng.uniform(3.6, 4.8))


def unequal_sizes(rng: Generator) -> Labelled:
    count = rng.integers(3, 8)
    sizes = np.geomspace(rng.integers(20, 50), rng.integers(400, 1200), count).astype(int)
    return blobs(rng, rng.permutation(sizes), np.ones(count), rng.integers(2, 7), 5.5)


def unequal_densities(rng: Generator) -> Labelled:
    count = rng.integers(3, 7)
    radii = rng.permutation(np.geomspace(1, rng.uniform(3, 8), count))
    return blobs(rng, rng.integers(100, 300, count), radii, rng.integers(2, 7), 5.5)


def stretched(rng: Generator) -> Labelled:
    """Blobs that share one slanted, uneven covariance, as correlated measurements do."""
    columns = rng.integers(2, 9)
    points, classes = even_blobs(rng, rng.integers(2, 7), columns, 5.5)
    return points * np.geomspace(1, 4, columns) @ rotation(rng, columns), classes


def thin_shapes(rng: Generator) -> Labelled:
    """Rings, spiral arms or waves, one unit apart, sometimes in a haze of noise."""
    count, kind, groups = rng.integers(2, 5), rng.integers(3), []
    for index in range(count):
        along = rng.uniform(size=rng.integers(300, 700))
        if kind == 0:
            curve = (index + 1) * np.exp(2j * np.pi * along)
        elif kind == 1:
            turns = np.sqrt(0.1 + along)
            curve = count * turns * np.exp(2j * np.pi * (turns + index / count))
        else:
            curve = 10 * along + 1j * (np.sin(10 * along) + 1.4 * index)
        jitter = rng.normal(scale=rng.uniform(0.04, 0.12), size=(len(along), 2))
        groups.append(np.column_stack([curve.real, curve.imag]) + jitter)
    points, classes = stack(groups)
    extra = len(points) // 10 * rng.integers(2)
    haze = rng.uniform(points.min(0), points.max(0), size=(extra, 2))
    return np.vstack([points, haze]), np.concatenate([classes, np.zeros(extra, int)])


def wide(rng: Generator) -> Labelled:
    columns = rng.choice([10, 30, 100, 500])
    return even_blobs(rng, rng.integers(3, 11), columns, 4 + np.log2(columns) / 2)


def irrelevant_columns(rng: Generator) -> Labelled:
    points, classes = even_blobs(rng, rng.integers(2, 7), rng.integers(2, 5), 6)
    extra = rng.normal(scale=rng.uniform(1, 2.5), size=(len(points), rng.integers(2, 20)))
    return np.hstack([points, extra]), classes


def mixed_units(rng: Generator) -> Labelled:
    columns = rng.integers(2, 11)
    points, classes = even_blobs(rng, rng.integers(2, 7), columns, 6)
    return points * rng.permutation(np.geomspace(1, 10 ** rng.uniform(1.5, 4), columns)), classes


def heavy_tails(rng: Generator) -> Labelled:
    count, columns = rng.integers(2, 7), rng.integers(3, 13)
    groups = []
    for at in centres(rng, np.ones(count), columns, 7):
        size = rng.integers(80, 300)
        spread = np.sqrt(3 / rng.chisquare(3, size=(size, 1)))
        groups.append(at + spread * rng.normal(size=(size, columns)))
    return stack(groups)


def in_a_row(rng: Generator) -> Labelled:
    """Blobs along one column, which is wide because of them and not because of its unit."""
    points, classes = stack([rng.normal(size=(150, 3)) for _ in range(rng.integers(2, 8))])
    points[:, 0] += classes * rng.uniform(5, 30)
    return points[:, : rng.integers(2, 4)], classes


def rounded(rng: Generator) -> Labelled:
    """Blobs in which some columns hold whole numbers, at times beside an irrelevant count."""
    count, columns = rng.integers(2, 7), rng.integers(2, 6)
    sizes = np.full(count, int(np.exp(rng.uniform(np.log(100), np.log(1500)))))
    points, classes = blobs(rng, sizes, np.ones(count), columns, 6)
    for column in range(rng.integers(1, columns)):
        step = rng.uniform(0.3, 2)
        points[:, column] = step * np.round(points[:, column] / step)
    extra = rng.poisson(rng.uniform(0.5, 3), size=(len(points), rng.integers(2)))
    return np.hstack([points, extra]), classes


FAMILIES: list[Callable[[Generator], Labelled]] = [
    touching,
    unequal_sizes,
    unequal_densities,
    stretched,
    thin_shapes,
    wide,
    irrelevant_columns,
    mixed_units,
    heavy_tails,
    in_a_row,
    rounded,
]


def generated(
    seeds: range, families: list[Callable[[Generator], Labelled]] = FAMILIES, first_stream: int = 0
) -> dict[str, Labelled]:
    return {
        f"{family.__name__}_{seed}": family(np.random.default_rng([seed, index]))
        for index, family in enumerate(families, first_stream)
        for seed in seeds
    }
