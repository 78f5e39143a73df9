"""What is timed. Each case makes one table of docs/performance.md."""

import json
import statistics
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from itertools import pairwise
from pathlib import Path

import pandas
from scipy import sparse

from bench.common import data, kith
from bench.speed import searches, sets, timing
from bench.speed.timing import Job, Timing, time_kith, time_peer, time_release

ROUND_TRIPS = 51
PAPER_BASELINE = 50  # what the paper sets for its large real tables
PATIENCE = 12  # a peer may always take this many times as long as Kith
KMEANS = ("k-means, 1 start", "k-means, 10 starts")


@dataclass(frozen=True)
class Setup:
    folder: Path  # for files that last as long as the case
    limit: float  # the seconds that a peer may take
    rows: int  # of the large generated sets

    def save(self, dataset: data.LabeledSet, name: str = "") -> Job:
        return timing.save(replace(dataset, name=name or dataset.name), self.folder)

    def time_peers(self, job: Job, ours: Timing, *names: str) -> list[Timing]:
        return [time_peer(job, name, max(self.limit, PATIENCE * ours.seconds)) for name in names]


def compared(first: Timing, *others: Timing) -> list[Timing]:
    return [first, *(replace(run, ratio=run.seconds / first.seconds) for run in others)]


def growing(steps: list[Timing]) -> list[Timing]:
    return [steps[0], *(compared(before, after)[1] for before, after in pairwise(steps))]


def gaussian_tables(setup: Setup) -> Iterator[Job]:
    kinds = {
        "separate": (sets.SEPARATE, 0),
        "touching": (sets.TOUCHING, 0),
        "one of 300 rows": (sets.SEPARATE, 300),
    }
    for cols in (10, 50):
        for kind, (gap, small) in kinds.items():
            dataset = sets.gaussians(setup.rows, cols, 10, gap, small)
            yield setup.save(dataset, f"{dataset.name}, {kind}")


def tables(setup: Setup) -> Iterator[Timing]:
    for job in gaussian_tables(setup):
        ours = time_kith(job)
        yield from compared(ours, *setup.time_peers(job, ours, *KMEANS))
    frame, encoded = sets.mixed(setup.rows)
    frame.to_csv(setup.folder / "mixed.csv", index=False)
    ours = time_kith(Job(encoded, setup.folder / "mixed.csv"))
    yield from compared(ours, *setup.time_peers(setup.save(encoded), ours, *KMEANS))


def unreduced(setup: Setup) -> Iterator[Timing]:
    for job in gaussian_tables(setup):
        yield from compared(time_kith(job), time_kith(job, "Kith, reduce=none", reduce="none"))


def embeddings(setup: Setup) -> Iterator[Timing]:
    for rows in (setup.rows // 5, setup.rows):
        job = setup.save(sets.embeddings(rows))
        ours = time_kith(job)
        yield from compared(ours, *setup.time_peers(job, ours, "EVoC"))


def fashion(setup: Setup) -> Iterator[Timing]:
    images = data.fashion_mnist()
    job = setup.save(replace(images, points=images.points.astype("float32")), "Fashion-MNIST")
    yield from compared(time_kith(job), time_release(job))
    yield from compared(
        time_kith(job, "Kith, C given", clusters=images.classes),
        time_release(job, "Kith 0.1.0, C given", clusters=images.classes),
    )


def moons(setup: Setup) -> Iterator[Timing]:
    job = setup.save(data.moons(setup.rows), f"two moons, {setup.rows:,} × 2")
    ours, whole = time_kith(job), time_kith(job, "Kith, reduce=none", reduce="none")
    alone = time_kith(job, "Kith, 1 thread", threads=1)
    peers = setup.time_peers(job, ours, "genieclust")
    yield from compared(ours, alone, whole, time_release(job), *peers)


def scaling(setup: Setup) -> Iterator[Timing]:
    sizes = (setup.rows // 10, setup.rows, setup.rows * 10)
    yield from growing(
        [time_kith(setup.save(data.moons(rows), f"two moons, {rows:,} × 2")) for rows in sizes]
    )
    yield from growing(
        [time_kith(setup.save(sets.gaussians(rows, 10, 10, sets.SEPARATE))) for rows in sizes]
    )


def many(setup: Setup) -> Iterator[Timing]:
    for program, given in (("Kith", False), ("Kith, C given", True)):
        steps = []
        for count in (250, 1000):
            dataset = sets.gaussians(20_000, 5, count, sets.SEPARATE)
            job = setup.save(dataset, f"{dataset.name}, {count:,} clusters")
            steps.append(time_kith(job, program, clusters=count if given else None))
        yield from growing(steps)


def awkward(setup: Setup) -> Iterator[Timing]:
    sizes = (setup.rows // 25, 4 * setup.rows // 25)
    for pair in ([sets.noise(rows, 100) for rows in sizes], list(map(sets.near_copies, sizes))):
        for program, reduce in (("Kith", "auto"), ("Kith, reduce=none", "none")):
            yield from growing([time_kith(setup.save(one), program, reduce=reduce) for one in pair])
    yield from growing([time_kith(setup.save(sets.noise(1000, cols))) for cols in (5000, 20_000)])


def predict(setup: Setup) -> Iterator[Timing]:
    job = setup.save(sets.gaussians(setup.rows, 50, 10, sets.TOUCHING))
    model = setup.folder / "model"
    fitting = time_kith(job, "kith fit")
    kith.run_file("fit", job.path, {"model": model})
    words: list[object] = [kith.BINARY, "predict", model, job.path]
    yield from compared(fitting, timing.time_process(job, "kith predict", words)[0])


def recut(setup: Setup) -> Iterator[Timing]:
    """Both times are of a whole request, up to the last byte of a reply with every label."""
    job = setup.save(data.moons(setup.rows), f"two moons, {setup.rows:,} × 2")
    with kith.daemon() as connection:
        began = time.perf_counter()
        connection.request("POST", "/v2/cluster", job.path.read_bytes())
        reply = kith.read_reply(connection)
        fitting = job.timing("POST /v2/cluster", time.perf_counter() - began)
        target, seconds = f"/v2/jobs/{json.loads(reply)['id']}/labels?clusters=", []
        for clusters in range(3, 3 + timing.RUNS):
            began = time.perf_counter()
            connection.request("GET", f"{target}{clusters}")
            kith.read_reply(connection)
            seconds.append(time.perf_counter() - began)
    yield from compared(fitting, job.timing("GET …/labels?clusters=N", statistics.median(seconds)))


def search(setup: Setup) -> Iterator[Timing]:
    rows = setup.rows // 10
    datasets = [sets.gaussians(rows, cols, 10, sets.SEPARATE) for cols in (10, 50)]
    for dataset in (*datasets, sets.embeddings(rows // 2)):
        job = setup.save(dataset)
        params = {"reduce": "none", "neighbors": "approximate", "scale": "none", "clusters": 10}
        result = kith.run_file("fit", job.path, params).result
        graph, seconds = result["graph"], result["timings_ms"]["neighbors"] / 1000
        ours = job.timing("Kith", seconds, figures={"recall": graph["recall"]})
        peers = searches.time_searches(job, round(graph["k"]["mean"]), graph["recall"])
        yield from compared(ours, *peers)


def spectral(setup: Setup) -> Iterator[Timing]:
    for name in ("paper/pendigits", "paper/magic", "large/sipu_worms_2", "large/sipu_birch1"):
        dataset = data.load(name)
        rows, cols = dataset.points.shape
        job = setup.save(dataset, f"{Path(name).name}, {rows:,} × {cols}")
        runs = [time_kith(job, clusters=dataset.classes)]
        if name.startswith("paper/"):
            params = {"clusters": dataset.classes, "method": "paper", "baseline": PAPER_BASELINE}
            runs.append(time_kith(job, "Kith, method=paper", **params))
        yield from compared(*runs, timing.time_best_solver(job, min(setup.limit, 15)))


def time_reading(job: Job, peer: str, limit: float) -> list[Timing]:
    runs = [kith.run_file("fit", job.path, {"clusters": 1}) for _ in range(3)]
    ours = job.timing("Kith", min(run.result["timings_ms"]["read"] for run in runs) / 1000)
    return compared(ours, replace(time_peer(job, peer, limit), figures={}))


def reading(setup: Setup) -> Iterator[Timing]:
    dataset = replace(data.blobs(setup.rows), name=f"{setup.rows:,} × 3 as CSV")
    job = Job(dataset, setup.folder / "points.csv")
    pandas.DataFrame(dataset.points, columns=["x", "y", "z"]).to_csv(job.path, index=False)
    yield from time_reading(job, "pandas.read_csv", setup.limit)
    mixed, encoded = sets.mixed(setup.rows)
    numbers = sets.gaussians(setup.rows, 10, 10, sets.SEPARATE)
    doubles = pandas.DataFrame(numbers.points.astype(float)).add_prefix("x")
    for frame, named in ((doubles, numbers), (mixed, encoded)):
        job = Job(replace(named, name=f"{named.name} as Parquet"), setup.folder / "table.parquet")
        frame.to_parquet(job.path)
        yield from time_reading(job, "pyarrow", setup.limit)


def edges(setup: Setup) -> Iterator[Timing]:
    frame, groups = sets.planted_graph(10 * setup.rows)
    job = Job(groups, setup.folder / "edges.parquet")
    frame.to_parquet(job.path)
    ours = time_kith(job, input="edges")
    yield from compared(ours, *setup.time_peers(job, ours, "igraph's Leiden"))


def sparse_rows(setup: Setup) -> Iterator[Timing]:
    counts, topics = sets.word_counts(setup.rows // 10, 20_000)
    job = Job(topics, setup.folder / "counts.npz")
    sparse.save_npz(job.path, counts)
    ours = time_kith(job)
    yield from compared(ours, *setup.time_peers(job, ours, "SVD and k-means"))


def over_http(setup: Setup) -> Iterator[Timing]:
    """Medians, since a round trip waits for the disk and its best would flatter it."""
    name = "paper/ring238"
    job = setup.save(data.load(name), "ring238, 238 × 2")
    target = f"/v2/cluster?ignore=label&clusters={job.dataset.classes}"
    body, trips = data.path_of(name).read_bytes(), []
    with kith.daemon() as connection:
        for _ in range(ROUND_TRIPS):
            began = time.perf_counter()
            kith.post(connection, target, body)
            trips.append(time.perf_counter() - began)
    solvers = []
    for solver in timing.SOLVERS:
        reports = timing.run_peer(job, solver, setup.limit, ROUND_TRIPS)
        solvers.append(job.timing(solver, statistics.median(run["seconds"] for run in reports)))
    best = min(solvers, key=lambda run: run.seconds)
    yield from compared(job.timing("Kith, over HTTP", statistics.median(trips)), best)


@dataclass(frozen=True)
class Case:
    run: Callable[[Setup], Iterator[Timing]]
    figures: tuple[str, ...] = ("peak MB", "clusters", "ARI")
    ratio: str = "time / Kith's"
    slow: bool = False  # runs only when it is named


STEP = "time / the row above"
CASES = {
    "tables": Case(tables, ("peak MB", "clusters", "smallest", "ARI")),
    "embeddings": Case(embeddings, ("file MB", "peak MB", "clusters", "ARI")),
    "fashion": Case(fashion),
    "moons": Case(moons),
    "scaling": Case(scaling, ("file MB", "peak MB", "ARI"), STEP),
    "many": Case(many, ratio=STEP),
    "awkward": Case(awkward, ("peak MB",), STEP),
    "predict": Case(predict, ("peak MB", "ARI"), STEP),
    "recut": Case(recut, (), STEP),
    "spectral": Case(spectral, ("peak MB", "ARI")),
    "edges": Case(edges),
    "sparse": Case(sparse_rows),
    "reading": Case(reading, ()),
    "http": Case(over_http, ()),
    "search": Case(search, ("recall",), slow=True),
    "unreduced": Case(unreduced, ("peak MB", "clusters", "smallest", "ARI"), slow=True),
}
