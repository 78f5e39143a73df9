"""How far an answer holds: under resampling, with idle columns, and at its other levels."""

import json
from dataclasses import replace
from statistics import mean

import numpy as np

from bench.accuracy import hard_families
from bench.accuracy.problem import Kind, Problem, of_points, solve
from bench.common import kith, page
from bench.common.scores import ari

KEPT_SHARE = 0.95
DRAWS = 3
BLOBS = 60


def resampling(problems: list[Problem]) -> list[list[str]]:
    agreements, same, errors = [], [], []
    for problem in problems:
        whole, rows = solve(problem), len(problem.truth)
        for draw in range(DRAWS):
            kept = np.random.default_rng(draw).permutation(rows)[: int(KEPT_SHARE * rows)]
            part = solve(problem.rows(kept))
            agreements.append(ari(whole.labels[kept] + 3, part.labels))
            same.append(part.run.result["clusters"] == whole.run.result["clusters"])
        errors.append(abs(whole.run.result["structure"]["stability"] - mean(agreements[-DRAWS:])))
    return [
        ["numeric: agreement with the answer on 95% of the rows", page.figure(mean(agreements))],
        ["numeric: the same number of clusters on them", f"{mean(same):.0%}"],
        ["numeric: how far `stability` lies from that agreement", page.figure(mean(errors))],
    ]


def best_level(problems: list[Problem]) -> float:
    """Each job is cut at each of its levels."""
    best = []
    with kith.daemon() as connection:
        for problem in problems:
            job = kith.post(connection, "/v2/cluster", problem.encoded)
            scores = []
            for level in job["result"]["levels"]:
                connection.request(
                    "GET", f"/v2/jobs/{job['id']}/labels?clusters={level['clusters']}"
                )
                labels = json.loads(kith.read_reply(connection))["labels"]
                scores.append(ari(problem.truth, np.array(labels)))
            best.append(max(scores))
    return mean(best)


def with_idle_columns(problem: Problem) -> Problem:
    rng, rows = np.random.default_rng(0), len(problem.truth)
    table = problem.table.copy().assign(
        coin=rng.choice(["heads", "tails"], rows),
        shop=[f"shop {number}" for number in rng.integers(50, size=rows)],
        large=rng.uniform(0, 1e6, rows).round(2),
        normal=rng.normal(size=rows).round(4),
        skewed=rng.lognormal(0, 1.5, rows).round(4),
    )
    return replace(problem, table=table)


def idle_cost(problems: list[Problem], given: bool) -> float:
    def score(problem: Problem) -> float:
        return solve(problem, clusters=problem.classes if given else None).ari

    return mean(score(problem) - score(with_idle_columns(problem)) for problem in problems)


def blobs_without_groups() -> int:
    blobs = [hard_families.one_blob(np.random.default_rng([300, seed])) for seed in range(BLOBS)]
    answers = [solve(of_points("blob", Kind.SHAPES, one, np.ones(len(one)))) for one in blobs]
    return sum(answer.run.result["structure"]["verdict"] == "none" for answer in answers)


def trust_table(groups: dict[str, list[Problem]]) -> str:
    rows = resampling(groups["numeric"])
    for name in ("numeric", "text"):
        rows.append([f"{name}: ARI of the best of `levels`", page.figure(best_level(groups[name]))])
    for name in ("numeric", "mixed"):
        costs = " / ".join(page.figure(idle_cost(groups[name], given)) for given in (True, False))
        rows.append([f"{name}: ARI lost to five independent columns, C given / unknown", costs])
    rows.append(["Single blobs with the verdict `none`", f"{blobs_without_groups()} of {BLOBS}"])
    return page.table(["what", "measured"], rows)
