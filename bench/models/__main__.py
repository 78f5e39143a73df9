"""Measures refits, confidence and drift, and rewrites their figures in docs/models.md."""

import argparse
import tempfile
from pathlib import Path

from bench.common import page
from bench.common.data import ROOT
from bench.models import halves, streams, weeks
from bench.models.runs import ModelFile

DRAWS = 20
EVENT_WORDS = {
    "nothing": "No event",
    "appears": "A group appears",
    "vanishes": "A group vanishes",
    "splits": "A group splits in two",
    "sheds": "Half of a group moves away",
    "joins": "Two groups become one",
}


def report_weeks(model: ModelFile, _: int) -> str:
    def row(clusters: int | None) -> list[object]:
        found = weeks.measure(model, clusters)
        return [
            f"`clusters={clusters}`" if clusters else "The defaults",
            ", ".join(map(str, found.clusters)),
            f"{min(found.kept):.1%} to {max(found.kept):.1%}",
            page.figure(found.explained),
            page.figure(found.explained_afresh),
        ]

    header = ["Fit", "Clusters", "Keep their number", "Week 10 explains", "A fresh fit explains"]
    return page.table(header, map(row, (None, 4, 6)))


def report_streams(model: ModelFile, draws: int) -> str:
    def row(event: str) -> list[object]:
        told = [streams.is_told(model, event, seed) for seed in range(draws)]
        return [EVENT_WORDS[event], f"{told.count(True)} of {draws - told.count(None)}"]

    return page.table(["Event", "Told as that"], map(row, streams.EVENTS))


def report_confidence(model: ModelFile, _: int) -> str:
    pairs = {path.stem: halves.confidence(model, path) for path in halves.FILES}
    gaps = {name: abs(fitted - moved) for name, (fitted, moved) in pairs.items()}
    worst = max(gaps, key=gaps.__getitem__)
    return (
        f"On {len(gaps)} public tables of numbers, moving each value by a thousandth of its "
        f"column's standard\ndeviation changes the mean confidence by at most "
        f"{page.figure(gaps[worst])} (`{worst}`)."
    )


def report_drift(model: ModelFile, draws: int) -> str:
    calm = {
        path.stem: [halves.verdict(model, path, seed) for seed in range(draws)].count("none")
        for path in halves.FILES
    }
    return (
        f"On {len(calm)} public tables of numbers, a random half has the drift `none` against a "
        f"model of the other\nhalf in {sum(calm.values())} of {draws * len(calm)} draws, and on "
        f"each table in at least {min(calm.values())} of {draws}."
    )


PARTS = {
    "weeks": report_weeks,
    "streams": report_streams,
    "confidence": report_confidence,
    "drift": report_drift,
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--parts", nargs="+", choices=PARTS, default=list(PARTS))
    parser.add_argument("--draws", type=int, default=DRAWS)
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        for part in arguments.parts:
            text = PARTS[part](ModelFile(Path(folder) / "model.kith"), arguments.draws)
            print(text, flush=True)
            page.rewrite(ROOT / "docs/models.md", {part: text})


if __name__ == "__main__":
    main()
