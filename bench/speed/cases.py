"""What is timed, and the targets that it is held to."""

import statistics
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import partial
from itertools import pairwise
from pathlib import Path

import pandas

from bench.common import data, page
from bench.speed import limits, timing
from bench.speed.timing import Timing

ROUND_TRIPS = 51


@dataclass(frozen=True)
class Setup:
    folder: Path  # for files that last as long as the case
    limit: float  # the seconds that a peer may take
    rows: int  # of the large generated sets


@dataclass
class Check:
    data: str
    what: str
    target: str
    measured: str
    verdict: str


@dataclass
class Outcome:
    timings: list[Timing] = field(default_factory=list)
    checks: list[Check] = field(default_factory=list)
    stages: list[limits.StageLimit] = field(default_factory=list)


def title(run: Timing) -> str:
    return f"{run.data}, {run.rows:,} rows"


def verdict(met: bool) -> str:
    return "met" if met else "missed"


def faster(ours: Timing, theirs: Timing, target: float) -> Check:
    """A peer that was stopped gives only a lower bound, which cannot show a miss."""
    ratio = theirs.seconds / ours.seconds
    peer = "scikit-learn" if theirs.stopped and theirs.program in timing.SOLVERS else theirs.program
    return Check(
        title(ours),
        f"{ours.program}: times faster than {peer}",
        f"≥ {target:g}",
        f"{'> ' if theirs.stopped else ''}{ratio:.1f}",
        "open" if theirs.stopped and ratio < target else verdict(ratio >= target),
    )


def at_most(run: Timing, what: str, value: float, target: float) -> Check:
    return Check(title(run), what, f"≤ {target:g}", f"{value:.3g}", verdict(value <= target))


def accurate(run: Timing, target: float) -> Check:
    ari = run.ari or 0
    return Check(title(run), "ARI", f"≥ {target:.3f}", f"{ari:.3f}", verdict(ari >= target))


def enough_for(setup: Setup, ours: Timing, target: float) -> float:
    """The limit, raised if it would stop a peer before the target can be judged."""
    return max(setup.limit, 1.1 * target * ours.seconds)


def labelled(name: str, with_paper: bool, setup: Setup) -> Outcome:
    job = timing.save(replace(data.load(name), name=Path(name).name), setup.folder)
    ours = timing.time_kith(job)
    solvers = timing.time_solvers(job, enough_for(setup, ours, 10))
    outcome = Outcome([ours, *solvers], [faster(ours, timing.fastest(solvers), 10)])
    if with_paper:
        paper = timing.time_kith(job, "Kith, method=paper", method="paper")
        outcome.timings.insert(1, paper)
        outcome.checks.append(faster(paper, timing.fastest(solvers), 3))
    return outcome


def million(generate: Callable[[int], data.LabeledSet], setup: Setup) -> Outcome:
    job = timing.save(generate(setup.rows), setup.folder)
    programs: dict[str, dict[str, int | str]] = {
        "Kith": {},
        "Kith, C unknown": {"clusters": "auto"},
        "Kith, 1 thread": {"threads": 1},
    }
    if page.CORES != 2:
        programs["Kith, 2 threads"] = {"threads": 2}
    ours, unknown, alone, *on_two = timing.time_in_turns(job, programs)
    pair = on_two[0] if on_two else ours
    shapes = [timing.time_peer(job, name, setup.limit) for name in ("genieclust", "fast_hdbscan")]
    solvers = timing.time_solvers(job, enough_for(setup, ours, 20))
    checks = [
        faster(ours, timing.fastest(solvers), 20),
        faster(ours, timing.fastest(shapes), 1),
        accurate(ours, 0.99),
        at_most(ours, "peak memory, MB", ours.megabytes or 0, 700),
        at_most(
            ours, "time with C unknown over time with C given", unknown.seconds / ours.seconds, 2
        ),
        replace(faster(pair, alone, 1.7), what="times faster on two threads than on one"),
    ]
    return Outcome([ours, unknown, alone, *shapes, *solvers], checks, limits.stage_limits(ours))


def fashion(setup: Setup) -> Outcome:
    job = timing.save(data.fashion_mnist(), setup.folder)
    ours = timing.time_kith(job)
    solvers = timing.time_solvers_on_one_graph(job, setup.limit)
    best = timing.fastest(solvers)
    checks = [faster(ours, best, 8)] + ([accurate(ours, best.ari)] if best.ari is not None else [])
    return Outcome([ours, *solvers], checks, limits.stage_limits(ours))


def scaling(setup: Setup) -> Outcome:
    """Every size gets as many runs. Also times the peers on the small sizes, for the plot."""
    outcome = Outcome()
    ours = []
    for rows in (setup.rows // 100, setup.rows // 10, setup.rows, setup.rows * 10):
        job = timing.save(data.moons(rows), setup.folder)
        ours += timing.time_in_turns(job, {"Kith": {}})
        outcome.timings.append(ours[-1])
        if rows < setup.rows:
            outcome.timings.append(timing.time_peer(job, "genieclust", setup.limit))
            outcome.timings.append(timing.time_peer(job, "fast_hdbscan", setup.limit))
            outcome.timings.append(timing.fastest(timing.time_solvers(job, setup.limit)))
    for small, large in pairwise(ours[1:]):
        growth = (large.megabytes or 0) / (small.megabytes or 1)
        outcome.checks += [
            at_most(
                large, "time over that of a tenth of the rows", large.seconds / small.seconds, 13
            ),
            at_most(large, "memory over that of a tenth of the rows", growth, 11),
        ]
    return outcome


def reading(setup: Setup) -> Outcome:
    dataset = replace(data.blobs(setup.rows), name="blobs as CSV")
    job = timing.Job(dataset, setup.folder / "points.csv")
    pandas.DataFrame(dataset.points, columns=["x", "y", "z"]).to_csv(job.path, index=False)
    ours = job.timing("Kith, reading", timing.time_kith(job).details["least_read_ms"] / 1000)
    theirs = timing.time_peer(job, "pandas.read_csv", setup.limit)
    return Outcome([ours, theirs], [faster(ours, theirs, 1)])


def over_http(setup: Setup) -> Outcome:
    """Medians, since a round trip waits for the disk and its best would flatter it."""
    name = "paper/ring238"
    job = timing.save(replace(data.load(name), name="ring238"), setup.folder)
    target = f"/v1/cluster?ignore=label&clusters={job.dataset.classes}"
    trips = timing.round_trips(target, data.path_of(name).read_bytes(), ROUND_TRIPS, setup.folder)
    ours = job.timing("Kith, over HTTP", statistics.median(trips))
    solvers = []
    for solver in timing.SOLVERS:
        reports = timing.run_peer(job, solver, setup.limit, ROUND_TRIPS)
        solvers.append(job.timing(solver, statistics.median(run["seconds"] for run in reports)))
    return Outcome([ours, *solvers], [faster(ours, timing.fastest(solvers), 5)])


CASES: dict[str, Callable[[Setup], Outcome]] = {
    "pendigits": partial(labelled, "paper/pendigits", True),
    "magic": partial(labelled, "paper/magic", True),
    "worms": partial(labelled, "large/sipu_worms_2", True),
    "birch": partial(labelled, "large/sipu_birch1", False),
    "moons": partial(million, data.moons),
    "blobs": partial(million, data.blobs),
    "fashion": fashion,
    "scaling": scaling,
    "csv": reading,
    "http": over_http,
}
