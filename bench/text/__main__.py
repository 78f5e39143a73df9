"""Measures Kith on the labelled texts beside its peers, and rewrites the tables of docs/text.md."""

import argparse
import json
import os
import subprocess
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd
from sklearn.metrics import adjusted_rand_score

from bench.common import page
from bench.common.data import ROOT, names_in, path_of
from bench.common.kith import BINARY
from bench.text import peers

WITH_ENCODER = os.environ | {"KITH_ENCODER": str(peers.ENCODER)}
SAMPLE = 600


@dataclass(frozen=True)
class TextSet:
    name: str
    texts: list[str]
    truth: np.ndarray
    reference: np.ndarray


@dataclass(frozen=True)
class Measured:
    """Each dictionary is by the heading of a column."""

    data: TextSet
    least_cosine: float
    scores: dict[str, float]
    seconds: dict[str, float]


def load(name: str, step: int) -> TextSet:
    table = pd.read_csv(path_of(name), keep_default_na=False)[::step]
    reference = np.load(path_of(name).with_suffix(".npy"))[::step]
    return TextSet(Path(name).name, table["text"].tolist(), table["label"].to_numpy(), reference)


def kith_vectors(texts: list[str]) -> tuple[np.ndarray, float]:
    done = subprocess.run(
        [BINARY.with_name("text-probe"), "vectors", str(page.CORES)],
        input=b"".join(text.encode() + b"\xff" for text in texts),
        env=WITH_ENCODER,
        capture_output=True,
        check=True,
    )
    vectors = np.frombuffer(done.stdout, np.float32).reshape(len(texts), -1)
    return vectors, float(done.stderr.split()[0])


def kith_fit(path: Path, *flags: str) -> tuple[np.ndarray, float]:
    """The labels, and the seconds of the whole command."""
    began = time.perf_counter()
    output = subprocess.check_output([str(BINARY), "fit", str(path), *flags], env=WITH_ENCODER)
    seconds = time.perf_counter() - began
    labels = json.loads(output)["result"]["labels"]
    return np.array([-1 if label is None else label for label in labels]), seconds


def measure(data: TextSet, onnx: peers.OnnxEncoder, folder: Path) -> Measured:
    texts, vectors, classes = folder / "texts.csv", folder / "vectors.npy", len(set(data.truth))
    pd.DataFrame({"text": data.texts}).to_csv(texts, index=False)
    np.save(vectors, data.reference)
    ours, our_seconds = kith_vectors(data.texts)
    theirs, onnx_seconds = onnx.timed(data.texts)
    found, fit_seconds = kith_fit(texts)
    topics, assigned, topic_seconds = peers.bertopic(data.texts, theirs)
    labels = {
        "Kith": found,
        "from reference vectors": kith_fit(vectors)[0],
        "BERTopic": topics,
        "its outliers assigned": assigned,
        "Kith, no encoder": kith_fit(texts, "--encoder=none")[0],
        "the same, C given": kith_fit(texts, "--encoder=none", f"--clusters={classes}")[0],
        "TF-IDF, SVD, k-means, C given": peers.lsa_kmeans(data.texts, classes),
    }
    scores = {who: adjusted_rand_score(data.truth, guess) for who, guess in labels.items()}
    seconds = {
        "encoder": our_seconds,
        "onnx": onnx_seconds,
        "fit": fit_seconds,
        "bertopic": onnx_seconds + topic_seconds,
    }
    return Measured(data, float((ours * theirs).sum(axis=1).min()), scores, seconds)


def accuracy_table(results: list[Measured]) -> str:
    scores = np.array([list(result.scores.values()) for result in results])
    rows = [
        [f"`{result.data.name}`", len(set(result.data.truth)), *map(page.figure, own)]
        for result, own in zip(results, scores, strict=True)
    ]
    means = ["**mean**", "", *map(page.figure, scores.mean(axis=0))]
    return page.table(["set", "C", *results[0].scores], [*rows, means])


def speed_row(name: str, results: list[Measured]) -> list[str]:
    texts = sum(len(result.data.texts) for result in results)
    ours, onnx, fit, topics = np.sum([list(result.seconds.values()) for result in results], axis=0)
    return [
        *(name, f"{texts:,}", f"{texts / ours:,.0f}", f"{texts / onnx:,.0f}", f"{onnx / ours:.2f}"),
        *(f"{fit:.1f} s", f"{topics:.1f} s", f"{topics / fit:.1f}"),
    ]


def speed_table(results: list[Measured], onnx: peers.OnnxEncoder) -> str:
    header = ["set", "texts", "Kith, texts a second", "ONNX Runtime", "ratio"]
    header += ["Kith, file to topics", "BERTopic", "ratio"]
    rows = [speed_row(f"`{result.data.name}`", [result]) for result in results]
    cosine = min(result.least_cosine for result in results)
    return (
        f"{page.table(header, [*rows, speed_row('**all**', results)])}\n\n"
        f"On {page.machine()}. ONNX Runtime was fastest with batches of {onnx.batch}, "
        f"{onnx.callers} at a time. The least cosine between its vector of a text and Kith's "
        f"is {cosine:.6f}."
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--step", type=int, default=1, help="take every Nth text, and only print")
    step = parser.parse_args().step
    sets = [load(name, step) for name in names_in("text")]
    texts = [text for data in sets for text in data.texts]
    sample = texts[:: max(len(texts) * step // SAMPLE, 1)]
    onnx = peers.fastest_onnx_encoder(sample)
    # Numba compiles UMAP at its first use, which is not counted.
    peers.bertopic(texts[:SAMPLE], onnx.timed(texts[:SAMPLE])[0])
    with tempfile.TemporaryDirectory() as folder:
        results = [measure(data, onnx, Path(folder)) for data in sets]
    sections = {"accuracy": accuracy_table(results), "speed": speed_table(results, onnx)}
    print(*sections.values(), sep="\n\n")
    if step == 1:
        page.rewrite(ROOT / "docs/text.md", sections)


if __name__ == "__main__":
    main()
