"""One event from a week to the next, and whether a refit tells it as what it is."""

from collections import Counter
from typing import Any

import numpy as np

from bench.models.groups import Groups, centres, week
from bench.models.runs import ModelFile, as_csv

EVENTS = ["nothing", "appears", "vanishes", "splits", "sheds", "joins"]
KINDS = ["new", "gone", "split", "joined"]


def draw(event: str, seed: int) -> tuple[Groups, Groups]:
    """Two weeks of 3 to 6 groups. Each group moves a little and changes its size."""
    random = np.random.default_rng([seed, EVENTS.index(event)])
    columns, count = random.choice([2, 3, 5, 10, 30]), random.integers(3, 7)
    apart = random.uniform(7, 12)
    spare, *places = centres(count + 1, columns, seed, apart)
    before = {
        name: (place, random.integers(100, 400))
        for name, place in zip("abcdef", places, strict=False)
    }
    after = {
        name: (place + random.normal(0, 0.3 / np.sqrt(columns), columns), size)
        for name, (place, size) in before.items()
        for size in [int(size * random.uniform(0.8, 1.25))]
    }
    place, size = before["a"]
    others = np.array(places[1:])
    steps = random.normal(size=(50, columns))
    steps *= 3 / np.linalg.norm(steps, axis=1, keepdims=True)
    ends = place + np.stack([2 * steps, -steps])[:, :, None] - others
    step = steps[np.linalg.norm(ends, axis=3).min(axis=(0, 2)).argmax()]
    halves = {"a": (place - step, size * 3 // 5), "z": (place + step, size * 2 // 5)}
    if event == "appears":
        after["z"] = (spare, random.integers(40, 300))
    elif event == "vanishes":
        del after["a"]
    elif event == "splits":
        after |= halves
    elif event == "sheds":
        after |= {"a": (place, size // 2), "z": (place + 2 * step, size // 2)}
    elif event == "joins":
        before |= halves
    return before, after


def numbers_of(result: dict[str, Any], names: np.ndarray) -> dict[str, int] | None:
    """The number of each group, or None unless the clusters are the groups."""
    labels = np.array(result["labels"])
    numbers = {name: Counter(labels[names == name].tolist()).most_common(1)[0][0] for name in names}
    is_right = np.mean(labels == [numbers[name] for name in names]) > 0.95
    return (
        numbers
        if is_right and len(set(numbers.values())) == result["clusters"] == len(numbers)
        else None
    )


def expected(event: str, before: dict[str, int], after: dict[str, int]) -> dict[str, list]:
    if event == "appears":
        return {"new": [len(before)]}
    if event == "vanishes":
        return {"gone": [before["a"]]}
    if event in ("splits", "sheds"):
        return {"split": [{"from": before["a"], "into": [before["a"], len(before)]}]}
    if event == "joins":
        return {"joined": [{"from": sorted([before["a"], before["z"]]), "into": after["a"]}]}
    return {}


def is_told(model: ModelFile, event: str, seed: int) -> bool | None:
    """None if the first week's fit did not find its groups."""
    (first, first_names), (second, names) = (
        week(groups, 2 * seed + turn) for turn, groups in enumerate(draw(event, seed))
    )
    before = numbers_of(model.fit(as_csv(first), clusters=len(set(first_names))), first_names)
    if not before:
        return None
    result = model.refit(as_csv(second))
    after = numbers_of(result, names)
    told = {kind: result["changes"][kind] for kind in KINDS if result["changes"][kind]}
    return bool(
        after
        and told == expected(event, before, after)
        and all(after[name] == before[name] for name in before.keys() - {"a", "z"})
    )
