"""`kith fit --previous`: numbers and names stay, and `changes` says what happened."""

import os
from collections import Counter
from pathlib import Path

import numpy as np
import pytest

from bench.models.groups import centres, week
from tests.cli.command import ROOT, as_csv, fit, refusal

DATA = Path(os.environ.get("KITH_DATASETS", ROOT.parent / "shared/data"))
RFM = DATA / "business/rfm_weeks.csv"
NO_CHANGE = {"new": [], "gone": [], "split": [], "joined": []}


class Stream:
    """Fits each week from the one before."""

    def __init__(self, folder, groups, *flags):
        self.flags = ["--model", folder / "model.kith", *flags]
        self.seed = 0
        self.advance(groups)
        self.flags += ["--previous", folder / "model.kith"]

    def advance(self, groups):
        """What changed. `numbers` then has the number that most rows of each group got."""
        self.seed += 1
        rows, names = week(groups, self.seed)
        self.result = fit(as_csv(rows), *self.flags)["result"]
        labels = np.array(self.result["labels"])
        self.numbers = {
            name: Counter(labels[names == name]).most_common(1)[0][0] for name in groups
        }
        assert np.mean(labels == [self.numbers[name] for name in names]) > 0.97
        return {kind: self.result.get("changes", {}).get(kind) for kind in NO_CHANGE}


@pytest.mark.parametrize("columns", [2, 5, 20])
def test_groups_that_appear_vanish_and_split_are_told_as_that(tmp_path, columns):
    a, b, c, d, e = centres(5, columns, seed=columns)
    groups = {"a": (a, 300), "b": (b, 200), "c": (c, 100)}
    stream = Stream(tmp_path, groups)
    names = stream.result["names"]
    assert stream.numbers == {"a": 0, "b": 1, "c": 2}

    groups |= {"a": (a + 0.5, 100), "c": (c, 300)}
    assert stream.advance(groups) == NO_CHANGE
    groups["d"] = (d, 400)
    assert stream.advance(groups) == NO_CHANGE | {"new": [3]}
    assert stream.result["names"][:3] == names and stream.result["names"][3] not in names
    del groups["d"], groups["b"]
    assert stream.advance(groups) == NO_CHANGE | {"gone": [1, 3]}
    assert (stream.result["sizes"], stream.result["names"][1]) == ([100, 0, 300], None)
    groups["e"] = (e, 40)
    assert stream.advance(groups) == NO_CHANGE | {"new": [4]}

    step = np.full(columns, 3.5 / np.sqrt(columns))
    groups |= {"c": (c - step, 200), "f": (c + step, 100)}
    assert stream.advance(groups) == NO_CHANGE | {"split": [{"from": 2, "into": [2, 5]}]}
    assert stream.numbers == {"a": 0, "c": 2, "e": 4, "f": 5}
    del groups["f"]
    groups["c"] = (c, 300)
    assert stream.advance(groups)["joined"] in ([{"from": [2, 5], "into": n}] for n in (2, 5))
    assert (stream.numbers["a"], stream.numbers["e"], stream.result["clusters"]) == (0, 4, 3)


def test_a_group_that_parts_slowly_splits_once(tmp_path):
    a, b, c = centres(3, 4, seed=1, apart=20)
    others = {"b": (b, 400), "c": (c, 400)}
    stream = Stream(tmp_path, others | {"a": (a, 600)})
    splits = []
    for apart in range(1, 8):
        step = np.full(4, apart / 4)
        rows, _ = week(others | {"a": (a - step, 300), "d": (a + step, 300)}, apart)
        changes = fit(as_csv(rows), *stream.flags)["result"]["changes"]
        assert changes["new"] == changes["gone"] == changes["joined"] == []
        splits += changes["split"]
    assert splits == [{"from": 0, "into": [0, 3]}]


@pytest.mark.parametrize("method", ["paper", "asc", "spectralnet"])
def test_the_other_methods_keep_numbers_too(tmp_path, method):
    a, b, c = centres(3, 2, seed=0)
    stream = Stream(
        tmp_path, {"a": (a, 180), "b": (b, 120), "c": (c, 60)}, "--method", method, "--clusters", 3
    )
    for _ in range(2):
        assert stream.advance({"a": (a, 60), "b": (b, 120), "c": (c, 180)}) == NO_CHANGE
        assert stream.numbers == {"a": 0, "b": 1, "c": 2}


@pytest.mark.parametrize("clusters", [2, 7])
def test_the_same_rows_change_nothing(tmp_path, clusters):
    """Neither number is the one that a fresh fit would choose."""
    table = as_csv(week({i: (place, 150) for i, place in enumerate(centres(4, 3, 0))}, 0)[0])
    first = fit(table, "--clusters", clusters, "--model", tmp_path / "model")["result"]
    again = fit(table, "--previous", tmp_path / "model")["result"]
    assert (again["labels"], again["names"]) == (first["labels"], first["names"])
    assert again["changes"]["rows"] == {"kept": 600, "moved": 0, "new": 0}


def test_a_new_number_of_clusters_splits_and_joins(tmp_path):
    table = as_csv(week({i: (place, 150) for i, place in enumerate(centres(4, 3, 0))}, 0)[0])
    model = ["--model", tmp_path / "model"]
    fit(table, "--clusters", 3, *model)
    finer = fit(table, "--clusters", 4, "--previous", model[1], *model)["result"]["changes"]
    assert (finer["kept"], finer["split"]) == ([0, 1, 2], [{"from": 0, "into": [0, 3]}])
    coarser = fit(table, "--clusters", 3, "--previous", model[1])["result"]["changes"]
    assert len(coarser["kept"]) == 3 and len(coarser["joined"]) == 1 and not coarser["gone"]


def test_a_refit_takes_new_categories_and_refuses_other_tables(tmp_path):
    rows, _ = week({i: (place, 50) for i, place in enumerate(centres(3, 2, 0))}, 0)
    model, header = tmp_path / "model", ["x", "y", "plan"]
    fit(as_csv([[*row, "abc"[i // 50]] for i, row in enumerate(rows)], header), "--model", model)
    table = as_csv([[*row, "abcd"[i // 45]] for i, row in enumerate(rows)], header)
    job = fit(table, "--previous", model, "--scale", "robust", "--profile", tmp_path / "profile")
    assert job["result"]["changes"]["kept"] == [0, 1, 2]
    assert "previous_overrules" in {warning["code"] for warning in job["warnings"]}
    assert '"x"' in refusal("p,q\n1,2\n3,4\n", "--previous", model, command="fit")
    assert "not a model" in refusal(table, "--previous", tmp_path / "profile", command="fit")


def explained(values, labels):
    """The share of the variance of the logged, standardised columns that the clusters explain."""
    logged = np.log1p(np.maximum(values, 0))
    logged = (logged - logged.mean(0)) / logged.std(0)
    parts = [logged[np.equal(labels, label)] for label in set(labels)]
    return 1 - sum(part.var(0).sum() * len(part) for part in parts) / logged.size


@pytest.mark.skipif(not RFM.exists(), reason="needs ../shared/data/business")
@pytest.mark.parametrize("given", [(), ("--clusters", 4)])
def test_customers_keep_their_numbers_for_ten_weeks(tmp_path, given):
    everything = np.loadtxt(RFM, delimiter=",", skiprows=1)
    header = ["customer_id", "recency", "frequency", "monetary"]
    flags = ["--id", "customer_id", *given]
    model = tmp_path / "model"
    results = []
    for number in range(1, 11):
        rows = everything[everything[:, 0] == number, 1:]
        previous = ["--previous", model] if results else []
        results.append(fit(as_csv(rows, header), *flags, *previous, "--model", model)["result"])
    assert len({result["clusters"] for result in results}) == 1
    numbers = [dict(zip(result["ids"], result["labels"], strict=True)) for result in results]
    for before, after in zip(numbers, numbers[1:], strict=False):
        assert (
            np.mean([after[name] == before[name] for name in before.keys() & after.keys()]) >= 0.9
        )
    fresh = fit(as_csv(rows, header), *flags)["result"]["labels"]
    assert explained(rows[:, 1:], results[-1]["labels"]) >= 0.95 * explained(rows[:, 1:], fresh)
