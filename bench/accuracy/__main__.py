"""Scores Kith beside its peers, prints the tables and rewrites docs/accuracy.md."""

import sys
from importlib.metadata import version
from pathlib import Path
from statistics import mean

from bench.accuracy import sets
from bench.accuracy.measure import Score, methods, score_all
from bench.common import data, page
from bench.common.data import LabeledSet

PAGE = data.ROOT / "docs/accuracy.md"
PACKAGES = ("scikit-learn", "genieclust", "lumbermark", "fast_hdbscan", "igraph")
# A peer that is this much better on a set is marked there.
LOSS = 0.02

Groups = dict[str, list[LabeledSet]]
Scores = dict[str, dict[str, Score]]  # by set, then by method


def means_table(groups: Groups, scores: Scores, given: bool) -> str:
    """The best of each column is bold."""
    columns = [
        {name: mean(scores[one.name][name].ari for one in group) for name in scores[group[0].name]}
        for group in groups.values()
    ]

    def cell(column: dict[str, float], name: str) -> str:
        text = page.figure(column[name]) if name in column else "not run"
        return f"**{text}**" if text == page.figure(max(column.values())) else text

    rows = [[name, *(cell(column, name) for column in columns)] for name in methods(given)]
    return page.table(["", *(f"{name} ({len(group)})" for name, group in groups.items())], rows)


def against_best(scores: dict[str, Score]) -> list[str]:
    best = max(list(scores)[1:], key=lambda name: scores[name].ari)
    theirs = f"{page.figure(scores[best].ari)} {best}"
    lost = scores[best].ari > scores["Kith"].ari + LOSS
    return [page.figure(scores["Kith"].ari), f"**{theirs}**" if lost else theirs]


def sets_table(datasets: list[LabeledSet], given: Scores, unknown: Scores) -> str:
    header = ["set", "C", "Kith, C given", "best peer", "C found", "Kith, C unknown", "best peer"]
    rows = [
        [
            one.name,
            one.classes,
            *against_best(given[one.name]),
            unknown[one.name]["Kith"].clusters,
            *against_best(unknown[one.name]),
        ]
        for one in datasets
        if not one.name.startswith("generated/")
    ]
    return page.table(header, rows)


def main() -> None:
    cache = Path(sys.argv[1])
    cache.mkdir(parents=True, exist_ok=True)
    groups = sets.groups(cache)
    datasets = list({one.name: one for group in groups.values() for one in group}.values())
    given, unknown = {}, {}
    for one in datasets:
        print(one.name, file=sys.stderr, flush=True)
        given[one.name] = score_all(one, True, cache)
        unknown[one.name] = score_all(one, False, cache)
    sections = {
        "versions": "Peers: " + ", ".join(f"{name} {version(name)}" for name in PACKAGES) + ".",
        "given": means_table(groups, given, True),
        "unknown": means_table(groups, unknown, False),
        "sets": sets_table(datasets, given, unknown),
    }
    print(*sections.values(), sep="\n\n")
    if "battery" in groups:
        page.rewrite(PAGE, sections)
    else:
        print(f"\nThe published sets are not in {data.DATASETS}, so the page is left as it is.")


if __name__ == "__main__":
    main()
