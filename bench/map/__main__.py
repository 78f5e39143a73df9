"""Compares the map with UMAP, and rewrites the table in docs/profiles.md.

With words as arguments, it runs only the sets whose names hold one, and rewrites nothing.
"""

import sys
from collections import defaultdict

import numpy as np

from bench.common import data, kith, page
from bench.map import measure
from bench.map.measure import Outcome

HEADER = (
    *("data", "sets", "trustworthiness: Kith", "UMAP", "worst set, Kith less UMAP"),
    *("seconds: Kith", "UMAP", "ratio"),
)


def summary(group: str, pairs: list[tuple[Outcome, Outcome]]) -> list[object]:
    trust = np.array([[outcome.trustworthiness for outcome in pair] for pair in pairs])
    ours, theirs = np.array([[outcome.seconds for outcome in pair] for pair in pairs]).sum(axis=0)
    return [
        *(group, len(pairs), *map(page.figure, trust.mean(axis=0))),
        page.figure((trust[:, 0] - trust[:, 1]).min()),
        *(f"{ours:.1f}", f"{theirs:.1f}", f"{ours / theirs:.2f}"),
    ]


def main() -> None:
    words = sys.argv[1:]
    groups = defaultdict(list)
    measure.compile_umap()
    with kith.daemon() as connection:
        for table in measure.tables():
            if words and not any(word in table.name for word in words):
                continue
            connection.close()  # The daemon drops a connection that was idle while UMAP ran.
            pair = measure.by_kith(connection, table), measure.by_umap(table)
            groups[table.group].append(pair)
            print(table.name, *summary("", [pair])[2:], flush=True)
    figures = page.table(HEADER, (summary(*group) for group in groups.items()))
    print(figures)
    if not words:
        text = f"{figures}\n\nMeasured on {page.machine()}."
        page.rewrite(data.ROOT / "docs/profiles.md", {"map": text})


if __name__ == "__main__":
    main()
