"""Scores Kith beside its peers, prints the tables and rewrites docs/accuracy.md."""

import sys
from importlib.metadata import version
from pathlib import Path
from statistics import mean

from bench.accuracy import peers, sets
from bench.accuracy.example import draw_example
from bench.accuracy.measure import Score, score_kith, score_peers
from bench.accuracy.problem import Problem
from bench.accuracy.trust import trust_table
from bench.common import data, page

PAGE = data.ROOT / "docs/accuracy.md"
PACKAGES = "scikit-learn igraph genieclust lumbermark fast_hdbscan umap-learn evoc kmodes stepmix"
# A peer that is this much better on a set is marked there.
LOSS = 0.02

Groups = dict[str, list[Problem]]
Scores = dict[str, dict[str, Score]]  # by set, then by method


def means(group: list[Problem], scores: Scores) -> dict[str, float]:
    """Of the methods that ran on every set of the group."""
    ran = [scores[one.name] for one in group]
    names = [name for name in ran[0] if all(name in each for each in ran)]
    return {name: mean(each[name].ari for each in ran) for name in names}


def means_table(groups: Groups, scores: Scores, methods: list[str]) -> str:
    """The best of each column is bold."""
    columns = [means(group, scores) for group in groups.values()]

    def cell(column: dict[str, float], name: str) -> str:
        text = page.figure(column[name]) if name in column else ""
        return f"**{text}**" if text == page.figure(max(column.values())) else text

    rows = [[name, *(cell(column, name) for column in columns)] for name in methods]
    return page.table(["", *(f"{name} ({len(group)})" for name, group in groups.items())], rows)


def against_best(scores: dict[str, Score]) -> list[str]:
    best = max(list(scores)[1:], key=lambda name: scores[name].ari)
    theirs = f"{page.figure(scores[best].ari)} {best}"
    lost = scores[best].ari > scores["Kith"].ari + LOSS
    return [page.figure(scores["Kith"].ari), f"**{theirs}**" if lost else theirs]


def sets_table(problems: list[Problem], given: Scores, unknown: Scores) -> str:
    header = ["set", "C", "Kith, C given", "best peer", "C found", "Kith, C unknown", "best peer"]
    rows = [
        [
            one.name,
            one.classes,
            *against_best(given[one.name]),
            unknown[one.name]["Kith"].clusters,
            *against_best(unknown[one.name]),
        ]
        for one in problems
        if not one.name.startswith(("generated/", "hard/", "noise/"))
    ]
    return page.table(header, rows)


def score_all(problems: list[Problem], given: bool, cache: Path) -> Scores:
    scores = {}
    for one in problems:
        print(one.name, file=sys.stderr, flush=True)
        scores[one.name] = {"Kith": score_kith(one, given)} | score_peers(one, given, cache)
    return scores


def main() -> None:
    cache = Path(sys.argv[1])
    cache.mkdir(parents=True, exist_ok=True)
    groups = {name: found for name in sets.GROUPS if (found := sets.group(name))}
    problems = [one for group in groups.values() for one in group]
    given, unknown = score_all(problems, True, cache), score_all(problems, False, cache)
    versions = ", ".join(f"{name} {version(name)}" for name in PACKAGES.split())
    sections = {
        "versions": f"Peers: {versions}.",
        "given": means_table(groups, given, ["Kith", *peers.GIVEN]),
        "unknown": means_table(groups, unknown, ["Kith", *peers.UNKNOWN]),
        "sets": sets_table(problems, given, unknown),
    }
    if len(groups) == len(sets.GROUPS):
        sections["trust"] = trust_table(groups)
        page.rewrite(PAGE, sections)
        draw_example()
    else:
        print(f"Some published sets are not in {data.DATASETS}, so the page is left as it is.\n")
    print(*sections.values(), sep="\n\n")


if __name__ == "__main__":
    main()
