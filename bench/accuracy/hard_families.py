"""Generated families on which methods tend to find too few clusters, and tables with none."""

from collections.abc import Callable

import numpy as np
from numpy.random import Generator

from bench.accuracy import families
from bench.accuracy.families import Labelled, blobs, centres, rotation, stack


def plane(curve: np.ndarray) -> np.ndarray:
    return np.column_stack([curve.real, curve.imag])


def figure(rng: Generator, size: int) -> np.ndarray:
    """A ring, an arc, a stroke, a blob or a square that fits the unit circle."""
    along, kind = rng.uniform(size=size), rng.integers(5)
    jitter = rng.normal(scale=rng.uniform(0.02, 0.07), size=(size, 2))
    if kind < 2:
        points = plane(np.exp(2j * np.pi * along * (1 if kind == 0 else 0.5))) + jitter
    elif kind == 2:
        points = plane(2 * along - 1 + 0j) + jitter
    elif kind == 3:
        points = rng.normal(scale=rng.uniform(0.1, 0.35), size=(size, 2))
    else:
        points = rng.uniform(-0.7, 0.7, size=(size, 2))
    return points @ rotation(rng, 2)


def assorted_shapes(rng: Generator) -> Labelled:
    radii = rng.uniform(0.5, 1.5, rng.integers(3, 10))
    places = zip(centres(rng, radii, 2, 2.2), radii, strict=True)
    return stack([at + radius * figure(rng, rng.integers(80, 500)) for at, radius in places])


def touching_strokes(rng: Generator) -> Labelled:
    """Long Gaussians that point at one centre, or cross there."""
    count = rng.integers(2, 6)
    offset = rng.choice([0, 2.3]) if count < 4 else 2.3
    turn = (2 if offset and count > 2 else 1) * np.pi / count
    groups = []
    for index in range(count):
        size = rng.integers(100, 400)
        stroke = offset + rng.normal(size=size) + 1j * rng.normal(0, rng.uniform(0.05, 0.2), size)
        groups.append(plane(stroke * np.exp(1j * turn * index)))
    return stack(groups)


def many_blobs(rng: Generator) -> Labelled:
    count = rng.integers(15, 60)
    sizes = rng.integers(50, 120, count)
    return blobs(rng, sizes, rng.uniform(0.8, 1.2, count), 2, rng.uniform(3.6, 5))


def blobs_in_groups(rng: Generator) -> Labelled:
    """The classes are the blobs, though the gaps between their groups are far wider."""
    columns, groups = rng.integers(2, 6), []
    for at in centres(rng, np.ones(rng.integers(2, 5)), columns, 30):
        for near in centres(rng, np.ones(rng.integers(1, 5)), columns, rng.uniform(4.5, 6)):
            groups.append(at + near + rng.normal(size=(rng.integers(40, 200), columns)))
    return stack(groups)


def few_rows(rng: Generator) -> Labelled:
    count = rng.integers(2, 7)
    return blobs(rng, rng.integers(6, 30, count), np.ones(count), rng.integers(2, 6), 7)


def bursts(rng: Generator) -> Labelled:
    """One column of times: visits of a few clicks each, hours apart."""
    starts = np.cumsum(rng.uniform(3, 40, rng.integers(5, 30))) * 3600
    return stack(
        [at + np.cumsum(rng.exponential(40, (rng.integers(6, 40), 1)), 0) for at in starts]
    )


def faces(rng: Generator) -> Labelled:
    columns = rng.choice([32, 64, 128])
    people = rng.normal(size=(rng.integers(30, 150), columns))
    points, classes = stack(
        [at + 0.4 * rng.normal(size=(rng.integers(3, 8), columns)) for at in people]
    )
    return points / np.linalg.norm(points, axis=1, keepdims=True), classes


def ratings(rng: Generator, rows: int = 0, columns: int = 0, count: int = 0) -> Labelled:
    """Answers from 1 to 5 by people of a few attitudes."""
    attitudes = rng.uniform(
        1.5, 4.5, (count or rng.integers(2, 6), columns or rng.integers(10, 25))
    )
    classes = rng.integers(len(attitudes), size=rows or rng.integers(120, 600))
    answers = attitudes[classes] + rng.normal(0, 0.8, attitudes[classes].shape)
    return answers.round().clip(1, 5), classes + 1


def two_kinds_of_part(rng: Generator) -> Labelled:
    """Thin rings beside a ball of many dimensions."""
    columns, groups = rng.integers(6, 16), []
    for radius in range(1, rng.integers(3, 5)):
        ring = plane(radius * np.exp(2j * np.pi * rng.uniform(size=rng.integers(300, 600))))
        groups.append(np.pad(ring + rng.normal(0, 0.05, ring.shape), [(0, 0), (0, columns - 2)]))
    return stack([*groups, 6 + rng.normal(size=(rng.integers(300, 1500), columns))])


HARD_FAMILIES: list[Callable[[Generator], Labelled]] = [
    assorted_shapes,
    touching_strokes,
    many_blobs,
    blobs_in_groups,
    few_rows,
    bursts,
    faces,
    ratings,
    two_kinds_of_part,
]


def generated(seeds: range) -> dict[str, Labelled]:
    return families.generated(seeds, HARD_FAMILIES, first_stream=100)


def one_blob(rng: Generator) -> np.ndarray:
    """A table without groups: normal, uniform or skewed, and stretched."""
    shape = (
        int(np.exp(rng.uniform(np.log(60), np.log(4000)))),
        rng.choice([1, 2, 2, 3, 5, 10, 40]),
    )
    draw = [rng.normal, rng.normal, rng.uniform, rng.gumbel][rng.integers(4)]
    return draw(size=shape) * np.geomspace(1, rng.uniform(1, 3), shape[1])
