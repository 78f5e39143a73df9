"""Draws the worked example of docs/methods.md, and rewrites its scores."""

import numpy as np
from matplotlib.figure import Figure

from bench.common import data, kith, page

CENTRES = np.array([(0, 0), (5.5, 0), (2.5, 12)])
COLOURS = np.array(["#0072b2", "#e69f00", "#009e73", "#cc79a7"])
COUNTS = (2, 3, 4)


def draw_example() -> None:
    points = CENTRES.repeat(200, axis=0) + np.random.default_rng(0).normal(size=(600, 2))
    found = kith.fit(points).result
    scores = {one["clusters"]: one["score"] for one in found["alternatives"]}
    scores[found["clusters"]] = 1
    figure, rows = Figure(figsize=(8, 3.6), layout="tight"), []
    for axes, count in zip(figure.subplots(1, len(COUNTS)), COUNTS, strict=True):
        run = kith.fit(points, clusters=count)
        axes.scatter(*points.T, c=COLOURS[run.labels], s=7)
        axes.set(title=f"{count} clusters", aspect="equal", xticks=[], yticks=[])
        rows.append([count, ", ".join(map(str, run.result["sizes"])), f"{scores[count]:.2f}"])
    figure.savefig(data.ROOT / "docs/images/score.png", dpi=90)
    table = page.table(["clusters", "sizes", "score, as a share of the best"], rows)
    page.rewrite(data.ROOT / "docs/methods.md", {"example": table})
