"""Turns timings into the tables of docs/performance.md."""

from collections.abc import Callable, Sequence

from bench.common.page import figure, table
from bench.speed.cases import Case
from bench.speed.timing import Timing

LEAST_ARI = 0.01  # a run below this found nothing, and its speed means nothing


def whole(value: float) -> str:
    return f"{value:,.0f}"


FIGURES: dict[str, Callable[[float], str]] = {
    "file MB": whole,
    "peak MB": whole,
    "clusters": whole,
    "smallest": whole,
    "ARI": figure,
    "recall": figure,
}


def duration(seconds: float) -> str:
    return f"{seconds * 1000:.3g} ms" if seconds < 0.9995 else f"{seconds:.3g} s"


def found_nothing(run: Timing) -> bool:
    return run.figures.get("ARI", 1) < LEAST_ARI


def case_table(case: Case, runs: Sequence[Timing]) -> str:
    rows, named, base = [], "", runs[0]
    for run in runs:
        base = run if run.ratio is None else base
        bound = "> " if run.stopped else ""
        void = run.ratio is None or found_nothing(run) or found_nothing(base)
        rows.append(
            [
                run.data if run.data != named else "",
                run.program,
                "found nothing" if found_nothing(run) else bound + duration(run.seconds),
                "" if void else f"{bound}{run.ratio:.{3 if (run.ratio or 0) >= 10 else 2}g}",
                *(
                    FIGURES[key](run.figures[key]) if key in run.figures else ""
                    for key in case.figures
                ),
            ]
        )
        named = run.data
    return table(["data", "program", "time", case.ratio, *case.figures], rows)
