"""Leaves out each step of the default method in turn, and rewrites its table in docs/accuracy.md.

KITH_BINARY must be a build with -DKITH_ABLATION."""

import os
import re
from concurrent.futures import ThreadPoolExecutor
from statistics import mean

from bench.accuracy import sets
from bench.accuracy.problem import Problem, solve
from bench.common import data, page

GROUPS = ("battery", "noise", "numeric", "text", "graphs", "generated", "hard")
SEEDS = sets.FRESH_SEEDS[:2]


def steps() -> list[str]:
    sources = "".join(path.read_text() for path in sorted(data.ROOT.glob("core/*/*.c")))
    return list(dict.fromkeys(re.findall(r'step_runs\("([^"]+)"\)', sources)))


def score(problems: list[Problem]) -> float:
    with ThreadPoolExecutor(page.CORES) as pool:
        return mean(pool.map(lambda problem: solve(problem, threads=1).ari, problems))


def main() -> None:
    groups = {name: found for name in GROUPS if (found := sets.group(name, SEEDS))}
    whole = {name: score(problems) for name, problems in groups.items()}
    rows = [["Nothing", *map(page.figure, whole.values())]]
    for step in steps():
        os.environ["KITH_WITHOUT"] = step
        rows.append([step, *(page.figure(score(groups[name]) - whole[name]) for name in groups)])
        print(*rows[-1], flush=True)
    if len(groups) == len(GROUPS):
        table = page.table(["left out", *groups], rows)
        page.rewrite(data.ROOT / "docs/accuracy.md", {"ablation": table})


if __name__ == "__main__":
    main()
