"""SpectralNet on refined pairs against fixed neighbours, and its speed beside the PyPI package."""

import json
import os
import re
import subprocess

from bench.common import data, kith
from bench.common.page import CORES, machine, table
from bench.common.scores import ari
from bench.paper.common import Outcome, load, mean, over_seeds, short, spread
from bench.paper.published import SPECTRALNET

SEEDS = 5
FIXED_NEIGHBORS = (2, 4)
LEAST_SPEEDUP = 5


def pairs_row(name: str, outcome: Outcome) -> list[str]:
    dataset = load(name)
    published, target = SPECTRALNET[name]
    cells, means = [], []
    counts = (None, *FIXED_NEIGHBORS)
    params = {"method": "spectralnet", "clusters": dataset.classes}
    settings = [{**params, "fixed_neighbors": fixed} for fixed in counts]
    for fixed, runs in zip(counts, over_seeds(dataset, SEEDS, settings), strict=True):
        graph = runs[0].result["graph"]
        pairs = 2 * (fixed * graph["nodes"] if fixed else graph["directed_edges"])
        indices = [ari(dataset.truth, run.labels) for run in runs]
        cells.append(f"{spread(indices)} ({pairs:,})")
        means.append(mean(indices))
    outcome.expect(means[0] >= target, f"SpectralNet on {name}")
    return [short(name), published, *cells]


def pairs() -> Outcome:
    outcome = Outcome()
    fixed = [f"{count} fixed" for count in FIXED_NEIGHBORS]
    header = ["set", "refined: paper", "refined: Kith", *fixed]
    outcome.sections["spectralnet"] = table(header, [pairs_row(n, outcome) for n in SPECTRALNET])
    return outcome


def settings_in(header: str) -> dict[str, int]:
    """The whole numbers that a header of core/learn names, so that the peer gets Kith's sizes."""
    text = (data.ROOT / "core" / "learn" / header).read_text()
    return {name: int(value) for name, value in re.findall(r"(\w+) = (\d+)[, }]", text)}


def time_peer(dataset: data.LabeledSet, sizes: dict[str, dict[str, int]]) -> dict[str, float]:
    request = {"points": dataset.points.tolist(), "cores": CORES, **sizes}
    command = [os.environ["PEER_PYTHON"], str(data.ROOT / "bench" / "paper" / "peer.py")]
    done = subprocess.run(
        command, input=json.dumps(request), stdout=subprocess.PIPE, text=True, check=True
    )
    return json.loads(done.stdout)


def speed() -> Outcome:
    outcome, dataset = Outcome(), load("cc")
    siamese, spectral = settings_in("siamese.h"), settings_in("spectral_network.h")
    siamese["outputs"] = siamese["SIAMESE_OUTPUTS"]
    spectral["outputs"] = dataset.classes - 1 + spectral["SPARE_OUTPUTS"]
    spectral["neighbors"] = siamese["AFFINITY_NEIGHBORS"]
    step = time_peer(dataset, {"siamese": siamese, "spectral": spectral})
    theirs = step["siamese"] * siamese["steps"] + step["spectral"] * spectral["steps"]
    runs = [kith.cluster(dataset.points, method="spectralnet", clusters=2) for _ in range(2)]
    ours = min(run.result["timings_ms"]["train"] for run in runs) / 1000
    row = [
        f"{step['siamese'] * 1000:.2f} ms × {siamese['steps']:,}",
        f"{step['spectral'] * 1000:.2f} ms × {spectral['steps']:,}",
        f"{theirs:.2f} s",
        f"{ours:.2f} s",
        f"{theirs / ours:.1f}",
    ]
    outcome.expect(theirs >= LEAST_SPEEDUP * ours, "training speed")
    header = ["peer: Siamese steps", "peer: spectral steps", "peer in all", "Kith", "ratio"]
    outcome.sections["speed"] = f"{table(header, [row])}\n\nMeasured on {machine()}."
    return outcome
